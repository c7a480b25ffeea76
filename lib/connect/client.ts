import { Channel } from "./channel.js";
import type { Endpoint } from "./connection-string.js";
import { RELEASE_SESSION, type Method } from "./methods.js";
import { FIRST_CONTACT, RECONNECTING, Retries } from "./retries.js";

/** How long background cleanup may delay the exit of the process. */
const TIDY_MS = 5000;

/** Makes RPCs for one Spark Connect session. */
export class SessionClient {
  readonly #channel: Channel;
  readonly #identity;
  readonly #tidying = new Set<Promise<unknown>>();
  /** The server-side session id. Requests carry it, so a server that has lost the session rejects them. */
  serverSessionId: string | undefined;

  constructor(endpoint: Endpoint) {
    this.#channel = new Channel(endpoint);
    this.#identity = {
      sessionId: endpoint.sessionId ?? crypto.randomUUID(),
      userContext: { userId: endpoint.userId },
      clientType: endpoint.userAgent,
    };
  }

  /** Makes an idempotent call, and retries it if the connection fails. */
  async call<Request, Response>(
    method: Method<Request, Response>,
    request: NoInfer<Request | Request[]>,
    signal: AbortSignal,
  ): Promise<Response> {
    const requests = (Array.isArray(request) ? request : [request]).map((part) => this.#signed(part));
    // Until the server has answered once, the time spent connecting counts against the retry budget.
    let retries = this.serverSessionId === undefined ? new Retries(FIRST_CONTACT) : undefined;
    for (;;) {
      try {
        return await this.#channel.call(method, requests, signal);
      } catch (error) {
        await (retries ??= new Retries(RECONNECTING)).after(error, signal);
      }
    }
  }

  stream<Request, Response>(
    method: Method<Request, Response>,
    request: NoInfer<Request>,
    signal: AbortSignal,
  ): AsyncGenerator<Response> {
    return this.#channel.stream(method, this.#signed(request), signal);
  }

  /** Runs cleanup in the background. Errors are ignored, since the server expires its state anyway. */
  tidy(work: (signal: AbortSignal) => Promise<unknown>): void {
    const done: Promise<unknown> = work(AbortSignal.timeout(TIDY_MS))
      .catch(() => undefined)
      .then(() => this.#tidying.delete(done));
    this.#tidying.add(done);
  }

  /** Releases the server-side session, which ends its operations and frees its state. */
  async close(): Promise<void> {
    if (this.serverSessionId !== undefined) {
      this.tidy((signal) => this.#channel.call(RELEASE_SESSION, [this.#identity], signal));
    }
    while (this.#tidying.size > 0) await Promise.all(this.#tidying);
    this.#channel.close();
  }

  #signed<Request>(request: Request): Request {
    return { ...request, ...this.#identity, clientObservedServerSideSessionId: this.serverSessionId };
  }
}
