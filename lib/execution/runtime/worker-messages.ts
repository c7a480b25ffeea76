import { SparkError } from "../../common/errors.js";
import { Shared } from "./task-input.js";
import type { Task, TaskOutput } from "./task.js";

/** A digest of the source, which the bundler fills in. */
declare const FLINTFRAME_BUILD: string | undefined;

/** Tasks are internal data, so only a worker of the very same build can read them. */
export const BUILD = typeof FLINTFRAME_BUILD === "string" ? FLINTFRAME_BUILD : "source";

export type Request =
  | { readonly kind: "kernels"; readonly module: object | null }
  /** In the task, a `Shared` value that this worker has already been sent for this query is only its id. */
  | { readonly kind: "run"; readonly id: number; readonly query: number; readonly task: Task }
  | { readonly kind: "forget"; readonly query: number };

export type Reply =
  | { readonly kind: "ready"; readonly build: string }
  | { readonly kind: "warning"; readonly key: string; readonly message: string }
  | { readonly kind: "done"; readonly id: number; readonly output: TaskOutput }
  | { readonly kind: "failed"; readonly id: number; readonly error: PackedError };

interface SharedReference {
  readonly sharedId: number;
  readonly value?: unknown;
}

/** Leaves out the shared values whose ids are in `sent`, and adds the others' ids to it. */
export function packTask(task: Task, sent: Set<number>): Task {
  return replaceIn(task, (item): SharedReference | object | undefined => {
    if (!(item instanceof Shared)) return formatData(item);
    if (sent.has(item.id)) return { sharedId: item.id };
    sent.add(item.id);
    return { sharedId: item.id, value: item.value };
  });
}

export function unpackTask(task: Task, received: Map<number, Shared<unknown>>): Task {
  return replaceIn(task, (item) => {
    if (!("sharedId" in item)) return formatData(item);
    const { sharedId, value } = item as SharedReference;
    if (!received.has(sharedId)) received.set(sharedId, new Shared(value));
    return received.get(sharedId);
  });
}

/** A format's own data has no shared value, and so need not be searched. */
function formatData(item: object): object | undefined {
  return "content" in item || "job" in item ? item : undefined;
}

/** A deep copy of plain data, in which `replace` may substitute any object. */
export function replaceIn<T>(data: T, replace: (item: object) => unknown): T {
  if (typeof data !== "object" || data === null) return data;
  const replacement = replace(data);
  if (replacement !== undefined) return replacement as T;
  if (Array.isArray(data)) return data.map((item) => replaceIn(item, replace)) as T;
  if (Object.getPrototypeOf(data) !== Object.prototype) return data;
  const copy = { ...data };
  for (const key in copy) copy[key] = replaceIn(copy[key], replace);
  return copy;
}

/** An error loses its class on the way to another thread, and its condition with it. */
type PackedError =
  { readonly condition: string; readonly message: string; readonly cause: unknown } | { readonly other: unknown };

export function packError(error: unknown): PackedError {
  if (!(error instanceof SparkError)) return { other: error };
  const { condition, message, cause } = error;
  return { condition, message: message.replace(`[${condition}] `, ""), cause };
}

export function unpackError(packed: PackedError): unknown {
  if ("other" in packed) return packed.other;
  return new SparkError(packed.condition, packed.message, packed.cause === undefined ? {} : { cause: packed.cause });
}
