import { canStartThreads } from "../../platform/threads.js";
import type { Task, TaskOutput, TaskRunner } from "./task.js";
import { WorkerHandle, type Job } from "./worker-handle.js";

/** A worker holds tasks in reserve, so that it does not idle while the main thread is busy or collects garbage. */
const JOBS_PER_WORKER = 4;

/** The worker threads that all the queries of a process share. Tasks are served first come, first served. */
class WorkerPool {
  private workers: WorkerHandle[] = [];
  private waiting: Job[] = [];
  /** Set when a worker could not start, as where a bundler has left its program behind. */
  private unavailable = false;

  get size(): number {
    return this.workers.length;
  }

  /** The workers that can take a task now. */
  get ready(): readonly WorkerHandle[] {
    return this.workers.filter((worker) => worker.state === "ready");
  }

  /** Starts workers until there are this many. It does not wait for them. */
  grow(size: number, runner: TaskRunner): void {
    if (this.workers.length >= size || this.unavailable || !canStartThreads()) return;
    try {
      const script = runner.workerScript();
      while (this.workers.length < size) this.workers.push(new WorkerHandle(script, () => this.assignJobs()));
    } catch {
      this.unavailable = true;
    }
  }

  run(query: number, task: Task, runner: TaskRunner): Promise<TaskOutput> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ query, task, runner, resolve, reject });
      this.assignJobs();
    });
  }

  /** Ends a query's tasks that no worker has taken yet, with no output. */
  withdraw(query: number): void {
    for (const job of this.waiting) if (job.query === query) job.resolve(null);
    this.waiting = this.waiting.filter((job) => job.query !== query);
    this.assignJobs();
  }

  /** Lets the workers drop what a query shared with them. */
  forget(query: number): void {
    for (const worker of this.workers) worker.forget(query);
  }

  /** Ends the workers, which gives back all their memory. */
  shrink(): void {
    for (const worker of this.workers.splice(0)) worker.terminate();
  }

  private assignJobs(): void {
    this.unavailable ||= this.workers.some((worker) => worker.state === "neverStarted");
    this.workers = this.workers.filter((worker) => worker.state === "starting" || worker.state === "ready");
    const { ready } = this;
    const starting = this.workers.filter((worker) => worker.state === "starting");
    // No job is queued behind another while a worker that could take it is about to be ready.
    const mostJobs = starting.length > 0 ? 1 : JOBS_PER_WORKER;
    this.waiting = this.waiting.filter((job) => {
      // A session uses only the first N workers, for `local[N]`, however many another session has started.
      const [idlest] = ready.slice(0, job.task.settings.threads).sort((a, b) => a.load - b.load);
      const mustWait = idlest ? idlest.load >= mostJobs : starting.length > 0;
      if (mustWait) return true;
      if (idlest) idlest.start(job);
      else job.runner.run(job.task).then(job.resolve, job.reject);
      return false;
    });
    for (const worker of starting) worker.keepProcessAlive(this.waiting.length > 0);
  }
}

export const workerPool = new WorkerPool();
