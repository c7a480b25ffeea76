import { analyze, type Analysis, type AnalysisContext } from "../analyzer/analyze.js";
import { analysisOf } from "../analyzer/relation.js";
import type { FileTable } from "../io/file-table.js";
import { openFiles } from "../io/open.js";
import type { Plan, Read } from "../plan/plan.js";
import type { UserFunction } from "../plan/relational-expression.js";
import { parseExpression } from "../sql/parse.js";
import { parseTypeOrSchema } from "../sql/type-or-schema.js";
import type { Settings } from "../types/settings.js";
import { CacheEntry, retainingLoader } from "./cache.js";
import { EMPTY_CATALOG, findTable, type Catalog } from "./catalog.js";
import { startClock } from "./clock.js";
import { collectValues } from "./collect-values.js";
import type { Configuration } from "./configuration.js";

/** The session as one statement sees it. Nothing that happens later changes it. */
export interface Snapshot extends AnalysisContext {
  readonly catalog: Catalog;
}

/** Everything that a session remembers between statements. */
export class Session {
  private catalog = EMPTY_CATALOG;
  private functions: ReadonlyMap<string, UserFunction> = new Map();
  /** Plans are held weakly here: what nobody can ask for again is freed. */
  private caches = new WeakMap<Plan, CacheEntry>();
  private readonly openedFiles = new WeakMap<Read, FileTable>();
  /** Analyses hold until anything changes, so `sql()`, `schema()` and an action share one. */
  private latest: { readonly settings: Settings; readonly analyses: WeakMap<Plan, Analysis> } | undefined;
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor(readonly configuration: Configuration) {}

  get snapshot(): Snapshot {
    return this.snapshotOf(startClock(this.configuration.settings).settings);
  }

  /** Each call starts a query, with a time of its own. An analysis that read the time serves only that query. */
  async analyze(plan: Plan, signal?: AbortSignal): Promise<Analysis & { readonly settings: Settings }> {
    const analyses = this.currentAnalyses();
    const { settings, wasRead } = startClock(this.configuration.settings);
    const analysis = analyses.get(plan) ?? (await analyze(plan, this.snapshotOf(settings, signal)));
    if (!wasRead()) analyses.set(plan, analysis);
    return { ...analysis, settings };
  }

  registerFunction(definition: UserFunction): void {
    this.functions = new Map(this.functions).set(definition.name.toLowerCase(), definition);
    this.latest = undefined;
  }

  /** Changes run one at a time, so none is lost, and take effect only when they have succeeded. */
  change(makeCatalog: (snapshot: Snapshot) => Catalog | Promise<Catalog>): Promise<void> {
    const done = this.lastChange.then(async () => {
      this.catalog = await makeCatalog(this.snapshot);
      this.latest = undefined;
    });
    this.lastChange = done.catch(() => {});
    return done;
  }

  cache(plan: Plan): void {
    if (this.caches.has(plan)) return;
    this.caches.set(plan, new CacheEntry());
    this.latest = undefined;
  }

  uncache(plan: Plan): void {
    if (this.caches.delete(plan)) this.latest = undefined;
  }

  /** Lets go of every row, once the changes under way have ended. */
  clear(): Promise<void> {
    this.caches = new WeakMap();
    return this.change(() => EMPTY_CATALOG);
  }

  private currentAnalyses(): WeakMap<Plan, Analysis> {
    const { settings } = this.configuration;
    if (this.latest?.settings !== settings) this.latest = { settings, analyses: new WeakMap() };
    return this.latest.analyses;
  }

  private snapshotOf(settings: Settings, signal?: AbortSignal): Snapshot {
    const { catalog, functions } = this;
    return {
      catalog,
      settings,
      views: catalog.views,
      parseExpression,
      parseTypeOrSchema,
      findTable: (name) => findTable(catalog, name, settings),
      tableNames: () => [...catalog.tables.keys()],
      openFiles: (read) => this.open(read, settings, signal),
      findUserFunction: (name) => functions.get(name.toLowerCase()),
      collect: (relation) => collectValues(analysisOf(relation).plan, settings),
      retain: (plan) => retainingLoader(plan, settings),
      findCached: (plan) => {
        const entry = this.caches.get(plan);
        return entry && ((analysis) => entry.loaderFor(analysis, settings));
      },
    };
  }

  /** As in Spark, a DataFrame lists its files and infers its schema once. */
  private async open(read: Read, settings: Settings, signal: AbortSignal | undefined): Promise<FileTable> {
    const { paths, options, schema } = read;
    const format = read.format ?? settings.defaultFormat;
    const table =
      this.openedFiles.get(read) ??
      (await openFiles({ format, paths: paths.toArray(), options: new Map(options), schema, signal }, settings));
    this.openedFiles.set(read, table);
    return table;
  }
}
