import { SparkError } from "../../common/errors.js";
import { warnOnce } from "../../platform/platform.js";
import { startThread, type Thread } from "../../platform/threads.js";
import { kernelModule } from "../../wasm/module.js";
import type { Task, TaskOutput, TaskRunner } from "./task.js";
import { BUILD, packTask, unpackError, type Reply, type Request } from "./worker-messages.js";

export interface Job {
  readonly query: number;
  readonly task: Task;
  readonly runner: TaskRunner;
  resolve(output: TaskOutput): void;
  reject(error: unknown): void;
}

/** The main thread's side of one worker. */
export class WorkerHandle {
  state: "starting" | "ready" | "ended" | "neverStarted" = "starting";
  private readonly thread: Thread<Request>;
  private readonly jobs = new Map<number, Job>();
  private readonly sentByQuery = new Map<number, Set<number>>();
  private nextJobId = 0;

  /** `onChange` is called whenever the worker's state or load has changed. */
  constructor(script: URL, onChange: () => void) {
    this.thread = startThread<Request, Reply>(script, {
      onMessage: (reply) => (this.receive(reply), onChange()),
      onEnd: (cause) => (this.end(cause), onChange()),
    });
    this.thread.post({ kind: "kernels", module: kernelModule() });
  }

  get load(): number {
    return this.jobs.size;
  }

  start(job: Job): void {
    const { query } = job;
    const sent = this.sentByQuery.get(query) ?? new Set();
    const id = this.nextJobId++;
    try {
      this.thread.post({ kind: "run", id, query, task: packTask(job.task, sent) });
    } catch (error) {
      this.forget(query);
      return job.reject(error);
    }
    this.sentByQuery.set(query, sent);
    this.jobs.set(id, job);
    this.thread.keepProcessAlive(true);
  }

  forget(query: number): void {
    if (this.sentByQuery.delete(query)) this.thread.post({ kind: "forget", query });
  }

  keepProcessAlive(keep: boolean): void {
    this.thread.keepProcessAlive(keep);
  }

  terminate(): void {
    this.thread.terminate();
  }

  private receive(reply: Reply): void {
    if (reply.kind === "ready") {
      if (reply.build !== BUILD) return this.terminate();
      this.state = "ready";
      return this.keepProcessAlive(false);
    }
    if (reply.kind === "warning") return warnOnce(reply.key, () => reply.message);
    const job = this.jobs.get(reply.id)!;
    this.jobs.delete(reply.id);
    if (this.jobs.size === 0) this.thread.keepProcessAlive(false);
    if (reply.kind === "done") job.resolve(reply.output);
    else job.reject(unpackError(reply.error));
  }

  private end(cause: unknown): void {
    this.state = this.state === "starting" ? "neverStarted" : "ended";
    const message = `A worker thread died while it ran this query: ${(cause as Error).message}`;
    for (const job of this.jobs.values()) job.reject(new SparkError("WORKER_THREAD_FAILED", message, { cause }));
    this.jobs.clear();
  }
}
