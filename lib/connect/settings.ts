import { warn } from "../platform/platform.js";
import type { SessionClient } from "./client.js";
import { brokenResponse, hasCondition } from "./errors.js";
import { CONFIG } from "./methods.js";

const PROGRESS_BAR = "spark.ui.showConsoleProgress";

/** Client-side settings, which are never sent to the server. */
function staysHere(key: string): boolean {
  return key.startsWith("flintframe.") || key === PROGRESS_BAR;
}

/** A remote session's settings. */
export class RemoteSettings {
  readonly #local: Map<string, string>;
  readonly #initial: readonly { key: string; value: string }[];

  constructor(
    private readonly client: SessionClient,
    config: ReadonlyMap<string, string>,
    private readonly stopped: AbortSignal,
  ) {
    this.#local = new Map([...config].filter(([key]) => staysHere(key)));
    this.#initial = [...config].filter(([key]) => !staysHere(key)).map(([key, value]) => ({ key, value }));
  }

  get showsProgress(): boolean {
    return this.#local.get(PROGRESS_BAR)?.trim().toLowerCase() !== "false";
  }

  /** The session's first RPC. It sends the builder's config, and gets the server-side session id. */
  async open(): Promise<void> {
    const send = (silent: boolean) =>
      this.client.call(CONFIG, { operation: { set: { pairs: this.#initial, silent } } }, this.stopped);
    const { serverSideSessionId, warnings = [] } = await send(false).catch((error: unknown) => {
      // Settings such as spark.driver.memory cannot change on a running server. Retry, with a warning for each.
      if (hasCondition(error, "CANNOT_MODIFY_")) return send(true);
      throw error;
    });
    if (!serverSideSessionId) throw brokenResponse("it names no session, as Spark 4 and later do");
    this.client.serverSessionId = serverSideSessionId;
    for (const warning of warnings) warn(warning);
  }

  async get(key: string): Promise<string | undefined> {
    if (staysHere(key)) return this.#local.get(key);
    const { pairs } = await this.client.call(CONFIG, { operation: { getOption: { keys: [key] } } }, this.stopped);
    return pairs?.[0].value;
  }

  async set(key: string, value: string): Promise<void> {
    if (staysHere(key)) this.#local.set(key, value);
    else await this.client.call(CONFIG, { operation: { set: { pairs: [{ key, value }] } } }, this.stopped);
  }

  async unset(key: string): Promise<void> {
    if (staysHere(key)) this.#local.delete(key);
    else await this.client.call(CONFIG, { operation: { unset: { keys: [key] } } }, this.stopped);
  }
}
