import type { Progress, ScanProgress, StageProgress } from "../../common/run-options.js";

const REPORT_INTERVAL_MS = 100;

/** A stage's counters. Work is measured in the morsels' source rows, which are known in advance. */
export interface StageCounters {
  rows: number;
  workDone: number;
  workExpected: number;
}

export type ScanCounters = Record<keyof ScanProgress, number>;

/** Keeps a query's counters and reports them to its listener at intervals. */
export class ProgressTracker {
  readonly scanned: ScanCounters = { files: 0, skippedFiles: 0, rowGroups: 0, skippedRowGroups: 0 };
  private readonly stages = new Map<object, StageCounters & { readonly name: string }>();
  private lastReport = performance.now();

  constructor(
    private readonly listener: ((progress: Progress) => void) | undefined,
    private readonly storage: { readonly spilledBytes: number },
  ) {}

  countersOf(stage: { readonly name: string }): StageCounters {
    if (!this.stages.has(stage)) this.stages.set(stage, { name: stage.name, rows: 0, workDone: 0, workExpected: 0 });
    return this.stages.get(stage)!;
  }

  reportIfDue(): void {
    if (this.listener && performance.now() - this.lastReport >= REPORT_INTERVAL_MS) this.report(false);
  }

  /** If the query failed, an error from the listener is dropped so that it does not hide the query's. */
  reportEnd(failed: boolean): void {
    try {
      this.report(true);
    } catch (error) {
      if (!failed) throw error;
    }
  }

  private report(done: boolean): void {
    this.lastReport = performance.now();
    const stages = Array.from(this.stages.values(), ({ name, rows, workDone, workExpected }): StageProgress => {
      return { name, rows, fraction: workDone < workExpected ? workDone / workExpected : 1 };
    });
    this.listener?.({ stages, spilledBytes: this.storage.spilledBytes, scanned: { ...this.scanned }, done });
  }
}
