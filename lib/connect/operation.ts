import { cancelled, SparkError } from "../common/errors.js";
import { pause } from "../platform/network.js";
import type { SessionClient } from "./client.js";
import { hasCondition, UNAVAILABLE } from "./errors.js";
import { EXECUTE, INTERRUPT, REATTACH, RELEASE } from "./methods.js";
import type { ExecutePlanResponse, PlanMessage } from "./protocol/service.js";
import { RECONNECTING, Retries } from "./retries.js";

/** gRPC reads 16 responses ahead, so their size bounds what a slow reader holds. */
const CHUNK_BYTES = 2n ** 19n;
const RELEASE_EVERY_BYTES = 2 ** 21;
/** A stream that ends empty sooner than this counts as a failure, or we could reattach for ever. */
const SHORTEST_STREAM_MS = 1000;
/** An interrupt can overtake the request that it is meant for, so it is repeated after each of these pauses. */
const INTERRUPT_PAUSES_MS = [50, 200, 800];

/**
 * One execution of a plan, whose responses come once each, however often the connection drops. It has an id of our
 * choosing, and the server runs an id once. So a lost stream is picked up after its last response, and the plan is sent
 * again only if the server says that it never arrived.
 */
export class Operation {
  readonly #id = crypto.randomUUID();
  #lastResponseId: string | undefined;
  #unreleasedBytes = 0;
  #sent = false;
  #complete = false;
  #ended = false;

  constructor(
    private readonly client: SessionClient,
    private readonly plan: PlanMessage,
    private readonly signal: AbortSignal,
  ) {}

  async *responses(): AsyncGenerator<ExecutePlanResponse> {
    this.#checkSignal();
    // The reader may be busy elsewhere when the signal comes, and the job should not wait for it.
    const end = () => this.#end();
    this.signal.addEventListener("abort", end);
    try {
      yield* this.#follow();
    } finally {
      this.signal.removeEventListener("abort", end);
      end();
    }
  }

  async *#follow(): AsyncGenerator<ExecutePlanResponse> {
    let retries: Retries | undefined;
    // The server also ends a healthy stream every two minutes, and expects us back.
    while (!this.#complete) {
      try {
        const [started, resumedAfter] = [Date.now(), this.#lastResponseId];
        for await (const response of this.#attach()) {
          this.#checkSignal();
          retries = undefined;
          this.#note(response);
          yield response;
          if (this.#complete) return;
        }
        if (this.#lastResponseId === resumedAfter && Date.now() - started < SHORTEST_STREAM_MS) {
          throw new SparkError(UNAVAILABLE, "The Spark Connect server keeps ending its answer before any of it comes.");
        }
        retries = undefined;
      } catch (error) {
        this.#checkSignal();
        await (retries ??= new Retries(RECONNECTING)).after(error, this.signal);
      }
    }
  }

  async *#attach(): AsyncGenerator<ExecutePlanResponse> {
    if (!this.#sent) return yield* this.#send();
    try {
      yield* this.client.stream(REATTACH, { operationId: this.#id, lastResponseId: this.#lastResponseId }, this.signal);
    } catch (error) {
      if (this.#lastResponseId !== undefined || !hasCondition(error, "INVALID_HANDLE.OPERATION_NOT_FOUND")) throw error;
      yield* this.#send();
    }
  }

  async *#send(): AsyncGenerator<ExecutePlanResponse> {
    this.#sent = true;
    const requestOptions = [
      { reattachOptions: { reattachable: true } },
      { resultChunkingOptions: { allowArrowBatchChunking: true, preferredArrowChunkSize: CHUNK_BYTES } },
    ];
    try {
      yield* this.client.stream(EXECUTE, { operationId: this.#id, plan: this.plan, requestOptions }, this.signal);
    } catch (error) {
      // The earlier request arrived after all, and the next round attaches to it.
      if (!hasCondition(error, "INVALID_HANDLE.OPERATION_ALREADY_EXISTS")) throw error;
    }
  }

  #note({ responseId, resultComplete, arrowBatch }: ExecutePlanResponse): void {
    this.#lastResponseId = responseId;
    this.#complete = resultComplete !== undefined;
    this.#unreleasedBytes += arrowBatch?.data?.length ?? 0;
    if (this.#unreleasedBytes < RELEASE_EVERY_BYTES) return;
    this.#unreleasedBytes = 0;
    this.client.tidy((signal) =>
      this.client.call(RELEASE, { operationId: this.#id, releaseUntil: { responseId } }, signal),
    );
  }

  #end(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.client.tidy(async (signal) => {
      if (!this.#complete) await this.#interrupt(signal);
      await this.client.call(RELEASE, { operationId: this.#id, releaseAll: {} }, signal);
    });
  }

  async #interrupt(signal: AbortSignal): Promise<void> {
    const mayBeUnderWay = this.signal.aborted && this.#lastResponseId === undefined;
    for (const milliseconds of [0, ...(mayBeUnderWay ? INTERRUPT_PAUSES_MS : [])]) {
      if (milliseconds > 0) await pause(milliseconds, signal);
      const { interruptedIds } = await this.client.call(
        INTERRUPT,
        { interruptType: "operationId", operationId: this.#id },
        signal,
      );
      if (interruptedIds) return;
    }
  }

  #checkSignal(): void {
    if (this.signal.aborted) throw cancelled(this.signal.reason);
  }
}
