import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { List } from "immutable";
import { sourceOf } from "../../lib/api/read-sources.js";
import { Lifetime } from "../../lib/common/lifetime.js";
import { StreamSource } from "../../lib/common/read-source.js";
import { toRead } from "../../lib/connect/plans/sources.js";
import { SparkSession } from "../../lib/index.js";
import { spoolStream } from "../../lib/io/listing/spool.js";
import { plan } from "../../lib/plan/plan.js";
import { failureOf } from "../support/failure.js";
import { collectGarbage } from "../support/garbage.js";
import { settings } from "../support/settings.js";
import { useFolder } from "./read.js";

async function* inChunks(bytes: Uint8Array, size = 50_000) {
  // One buffer serves for every chunk, as a careful producer's would.
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const chunk = bytes.subarray(at, at + size);
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
  }
}

describe("reading bytes, streams and URLs", () => {
  const write = useFolder();
  const LINES = 200_000;
  const large = Buffer.from(Array.from({ length: LINES }, (_, i) => `${i},row ${i}\n`).join(""));
  let [spark, spill, sessions]: [SparkSession, string, number] = [undefined!, "", 0];
  const start = () =>
    SparkSession.builder()
      .master("local[2]")
      .config("flintframe.threads.threshold", 0)
      .config("flintframe.memory.limit", "16m")
      .config("spark.local.dir", spill)
      .create();
  beforeEach(() => {
    mkdirSync((spill = join(dirname(write("")), `spill${sessions++}`)));
    spark = start();
  });
  afterEach(() => spark.stop());
  const messageOf = async (action: Promise<unknown>) => (await failureOf(action)).message;

  for (const format of ["csv", "json", "text", "parquet", "arrow"]) {
    it(`gives the rows of the ${format} file, in memory and spooled`, async () => {
      for (const rows of [50, 4000]) {
        const folder = join(dirname(spill), `${format}${rows}`);
        const source = spark
          .range(0, rows, 1, 1)
          .selectExpr("concat('é', id, repeat(sha2(string(id), 512), 3)) AS text");
        await source.write
          .format(format)
          .options(format === "parquet" ? { compression: "none" } : {})
          .save(folder);
        const path = join(
          folder,
          readdirSync(folder).find((name) => name.startsWith("part"))!,
        );
        const bytes = readFileSync(path);
        const read = (from) => spark.read.format(format).load(from).collect().then(JSON.stringify);
        const expected = await read(path);
        for (const from of [
          bytes,
          pathToFileURL(path),
          createReadStream(path),
          new Blob([bytes]).stream(),
          inChunks(bytes),
        ])
          expect((await read(from)) === expected).to.equal(true);
        expect(readdirSync(spill).length > 0).to.equal(rows > 50);
      }
    });
  }

  it("copies bytes at once, from any realm", async () => {
    const bytes = runInNewContext("Uint8Array.of(0, 49, 10, 50, 0).subarray(1, 4)");
    const df = spark.read.csv(bytes);
    bytes.fill(57);
    expect(await df.collect()).to.eql([{ _c0: "1" }, { _c0: "2" }]);
  });

  it("joins chunks of text, even within a character, and inflates gzip", async () => {
    expect(await spark.read.text(Readable.from("a😀\nb".split(""))).collect()).to.eql([
      { value: "a😀" },
      { value: "b" },
    ]);
    expect(await spark.read.csv(inChunks(gzipSync(large, { level: 0 }))).count()).to.equal(LINES);
  });

  it("reads lazily and once, for concurrent actions and for reads with other options", async () => {
    let starts = 0;
    const stream = { [Symbol.asyncIterator]: () => (starts++, inChunks(large)) };
    const [plain, headed] = [spark.read.csv(stream), spark.read.csv(stream, { header: true })];
    await nextTurn();
    expect(starts).to.equal(0);
    expect(await Promise.all([plain.count(), headed.count(), plain.union(plain).count()])).to.eql([
      LINES,
      LINES - 1,
      2 * LINES,
    ]);
    expect(await spark.read.text(stream).first()).to.eql({ value: "0,row 0" });
    expect(starts).to.equal(1);
  });

  it("pauses when its action is cancelled, and loses nothing", async () => {
    const controller = new AbortController();
    let chunks = 0;
    async function* stream() {
      for await (const chunk of inChunks(large)) {
        if (++chunks === 30) controller.abort();
        yield chunk;
      }
    }
    const df = spark.read.csv(stream());
    await failureOf(df.count({ signal: controller.signal }));
    for (let turn = 0; turn < 20; turn++) await nextTurn();
    expect(chunks).to.be.below(35);
    expect(await df.selectExpr("sum(int(_c0)) AS n").first()).to.eql({ n: BigInt((LINES * (LINES - 1)) / 2) });
  });

  it("fails every time once its stream has failed, and keeps no file", async () => {
    async function* stream() {
      yield* inChunks(large);
      throw new Error("the line dropped");
    }
    const failing = stream();
    const df = spark.read.csv(failing);
    for (const frame of [df, df, spark.read.text(failing)])
      expect(await messageOf(frame.count())).to.include("Cannot read the stream: the line dropped.");
    expect(readdirSync(spill)).to.eql([]);
  });

  it("keeps an error that comes before the first action", async () => {
    const stream = createReadStream(join(spill, "missing.csv"));
    const df = spark.read.csv(stream);
    await new Promise<void>((resolve) => stream.on("close", resolve));
    expect(await messageOf(df.count())).to.include("Cannot read missing.csv: ENOENT");
  });

  it("refuses a stream that is used, locked, destroyed or of rows", async () => {
    const [node, web, locked] = [Readable.from(["1\n", "2\n"]), new Blob(["1\n"]).stream(), new Blob(["1\n"]).stream()];
    await node.toArray();
    await web.pipeTo(new WritableStream());
    locked.getReader();
    const cases = [
      [node, "already read"],
      [web, "already read"],
      [locked, "locked"],
      [Readable.from(["1\n"]).destroy(), "Premature close"],
      [Readable.from([{ a: 1 }]), "use createDataFrame"],
    ] as const;
    for (const [stream, reason] of [...cases, ...cases])
      expect(await messageOf(spark.read.schema("a INT").csv(stream).count())).to.include(reason);
  });

  it("reads the output of a process that has already exited", async () => {
    const child = spawn(process.execPath, ["-p", "7"]);
    const df = spark.read.text(child.stdout);
    await once(child, "exit");
    await nextTurn();
    expect(await df.collect()).to.eql([{ value: "7" }]);
  });

  it("reads a request's body, but not once the server has thrown it away", async () => {
    let late;
    const server = createServer(async (request, response) => {
      const df = spark.read.schema("a INT, b STRING").csv(request);
      if (request.url === "/late") late = once(response.end(), "close").then(() => messageOf(df.count()));
      else response.end(String(await df.count()));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const post = async (path, body) =>
      (
        await fetch(`http://127.0.0.1:${(server.address() as { port: number }).port}${path}`, { method: "POST", body })
      ).text();
    try {
      expect(await post("/", large)).to.equal(String(LINES));
      await post("/late", "1,a\n");
      expect(await late).to.include("Cannot read the stream");
    } finally {
      server.close().closeAllConnections();
    }
  });

  it("keeps a stream in memory up to the limit where there is no disk", async () => {
    const { getBuiltinModule } = process;
    const spool = (memoryLimit: number) =>
      spoolStream(new StreamSource(inChunks(large), "stream", new Lifetime()), { ...settings, memoryLimit });
    process.getBuiltinModule = ((name) => (name === "node:fs" ? undefined : getBuiltinModule(name))) as never;
    try {
      expect(large.equals(new Uint8Array((await spool(large.length)).memory!))).to.equal(true);
      await failureOf(spool(large.length - 1), "UNABLE_TO_ACQUIRE_MEMORY");
    } finally {
      process.getBuiltinModule = getBuiltinModule;
    }
  });

  it("says when the spill folder cannot be written", async () => {
    await spark.conf.set("spark.local.dir", write("", "no-folder"));
    await failureOf(spark.read.csv(inChunks(large)).count(), "SPILL_FAILED");
  });

  it("names the stream, and not its spool", async () => {
    const df = spark.read.text(createReadStream(write(large, "large.txt")));
    expect(await df.selectExpr("input_file_name() AS name").first()).to.eql({ name: "large.txt" });
    expect(await messageOf(spark.read.parquet(inChunks(large)).count()))
      .to.include("stream")
      .and.not.include(spill);
  });

  it("removes the spool when the last session that read it stops", async () => {
    const [stream, other] = [inChunks(large), start()];
    await spark.read.csv(stream).count();
    const df = other.read.csv(stream);
    await df.count();
    await spark.stop();
    expect(await df.count()).to.equal(LINES);
    await other.stop();
    expect(readdirSync(spill)).to.eql([]);
    expect(await messageOf((spark = start()).read.csv(stream).count())).to.include("has since stopped");
  });

  it("gives up an idle stream when the session stops", async () => {
    const stream = new PassThrough();
    const failure = failureOf(spark.read.csv(stream).count(), "NO_ACTIVE_SESSION");
    stream.write(large);
    while (readdirSync(spill).length === 0) await nextTurn();
    await spark.stop();
    await failure;
    expect([stream.destroyed, readdirSync(spill)]).to.eql([true, []]);
  });

  it("keeps the spool for a running query, and removes it once that is collected", async () => {
    const countRows = async () => {
      let rows = 0;
      for await (const row of spark.read.csv(inChunks(large), inChunks(large)).toLocalIterator())
        if (row && rows++ === 0)
          expect((await collectGarbage(), await collectGarbage(), readdirSync(spill))).to.have.length(2);
      return rows;
    };
    expect(await countRows()).to.equal(2 * LINES);
    for (let tries = 0; tries < 20 && readdirSync(spill).length > 0; tries++) await collectGarbage();
    expect(readdirSync(spill)).to.eql([]);
  });

  it("reads standard input, and removes its spool at exit", () => {
    const program = `import { SparkSession } from "flintframe";
      const spark = SparkSession.builder().config("flintframe.memory.limit", "16m").config("spark.local.dir", process.argv[1]).create();
      console.log((await spark.read.text(process.stdin).selectExpr("input_file_name() AS f").groupBy("f").count().first()));`;
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", program, spill], { input: large });
    expect(String(output)).to.include(`{ f: 'stdin', count: ${LINES}n }`);
    expect(readdirSync(spill)).to.eql([]);
  });

  it("never takes a URL for a pattern, and refuses other schemes", async () => {
    const folder = dirname(write("1\n", "urls/a1.csv"));
    await failureOf(spark.read.csv(pathToFileURL(join(folder, "a[1].csv"))).count(), "PATH_NOT_FOUND");
    expect(await spark.read.csv(pathToFileURL(write("2\n", "urls/b #%*.csv"))).collect()).to.eql([{ _c0: "2" }]);
    expect(await spark.read.csv(pathToFileURL(folder)).count()).to.equal(2);
    expect(await messageOf(spark.read.csv(new URL("data:,1")).count())).to.include("fetch(url)");
    await failureOf(spark.read.csv(new URL("hdfs://cluster/a")).count(), "UNSUPPORTED_FEATURE.EMBEDDED");
  });

  it("sends URLs to a cluster, and refuses bytes and streams there", () => {
    const sent = (source) => {
      const paths = List([sourceOf(source, new Lifetime())]);
      return toRead(plan({ kind: "read", format: "csv", paths, options: List(), schema: null })).read!.dataSource!
        .paths;
    };
    expect(sent(new URL("s3a://bucket/a*"))).to.eql(["s3a://bucket/a*"]);
    expect(sent(new URL("file:///é b[1].csv"))).to.eql(["file:///é b\\[1\\].csv"]);
    expect(() => sent(large)).to.throw(/REMOTE.*reading bytes.*createDataFrame/);
    expect(() => sent(inChunks(large))).to.throw(/REMOTE.*reading a stream.*createDataFrame/);
  });

  it("takes options after the sources, for that read alone", async () => {
    const [reader, path] = [spark.read.options({ sep: ";", header: false }), write("a;b\n1;2\n")];
    expect(await reader.csv(path, [path], { HEADER: true }).collect()).to.eql(Array(2).fill({ a: "1", b: "2" }));
    expect(await reader.csv(path, undefined).columns()).to.eql(["_c0", "_c1"]);
    expect(await spark.read.format("text").load({ path, wholetext: true }).count()).to.equal(1);
    expect(() => reader.csv({ header: true } as never, path)).to.throw("A path must be a string, a URL");
  });
});
