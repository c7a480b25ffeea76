import { cancelled, SparkError } from "../common/errors.js";
import { pause } from "../platform/network.js";
import type { SessionClient } from "./client.js";
import { hasCondition, UNAVAILABLE } from "./errors.js";
import { EXECUTE, INTERRUPT, REATTACH, RELEASE } from "./methods.js";
import type { ExecutePlanResponse, PlanMessage } from "./protocol/service.js";
import { RECONNECTING, Retries } from "./retries.js";

/** gRPC buffers 16 responses, so the chunk size bounds the memory that a slow consumer uses. */
const CHUNK_BYTES = 2n ** 19n;
const RELEASE_EVERY_BYTES = 2 ** 21;
/** A stream that ends sooner than this with no response counts as a failure, to avoid an endless reattach loop. */
const SHORTEST_STREAM_MS = 1000;
/** An Interrupt can arrive before its ExecutePlan, so it is retried after each of these delays. */
const INTERRUPT_PAUSES_MS = [50, 200, 800];

/**
 * A reattachable execution, which delivers each response exactly once. The client chooses the operation id, and the
 * server runs each id only once. A dropped stream resumes after the last response id. The plan is sent again only if
 * the server reports OPERATION_NOT_FOUND.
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
    // Interrupt the job as soon as the signal fires, even if the consumer is not reading.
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
    // The server also ends a healthy stream every two minutes, and expects the client to reattach.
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
      // The earlier ExecutePlan did arrive, so the next iteration reattaches to it.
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
