import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join, parse } from "node:path";
import { expect } from "chai";
import { writeOutput } from "../../../lib/io/commit/commit.js";
import { recoverOutput } from "../../../lib/io/commit/recover.js";
import { isVital } from "../../../lib/io/commit/target.js";
import { replacing, sessionOn } from "../../support/execution.js";
import { failureOf } from "../../support/failure.js";
import { filesIn, NEW, OLD, useFolder, writeNamed } from "../../support/output.js";

const BEFORE = ["_SUCCESS", ...OLD];
const AFTER = {
  overwrite: ["_SUCCESS", ...NEW],
  append: ["_SUCCESS", ...OLD, ...NEW].sort(),
  overwritePartitions: ["_SUCCESS", OLD[0], ...NEW],
};

/** Runs `work` while the calls that change the disk fail whenever `fails` says so. Nothing is really synced. */
async function withFaults(fails: () => boolean, work: () => Promise<unknown>) {
  const full = Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  const faulty =
    (call) =>
    async (...args) =>
      fails() ? Promise.reject(full) : call(...args);
  const opening =
    (open) =>
    async (...args) => {
      const handle = await faulty(open)(...args);
      return Object.assign(handle, { write: faulty(handle.write.bind(handle)), sync: faulty(() => {}) });
    };
  const names = ["mkdir", "rename", "rm", "rmdir", "chmod", "utimes", "open"];
  const wrapped = (inner, name) => () => replacing(fs.promises, name, name === "open" ? opening : faulty, inner);
  return names.reduce(wrapped, work)();
}

const asIfUnmovable = (work) =>
  replacing(fs.promises, "access", () => () => Promise.reject(Object.assign(new Error(), { code: "EROFS" })), work);

describe("committing output", () => {
  const folder = useFolder();

  function reset() {
    for (const name of fs.readdirSync(folder.path)) fs.rmSync(join(folder.path, name), { recursive: true });
    for (const path of BEFORE.map((name) => join(folder.out, name))) {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.writeFileSync(path, "");
    }
  }
  const everything = () => fs.readdirSync(folder.path, { recursive: true }).map(String);
  const leftovers = () => everything().filter((path) => path.includes(".flintframe"));
  const silenceWriters = () => leftovers().forEach((path) => fs.utimesSync(join(folder.path, path), 0, 0));

  function killAt(mode: string, rename: number) {
    const program = [...process.execArgv, "spec/io/commit/dying-writer.ts"];
    const { status, stderr } = spawnSync(process.execPath, [...program, folder.out, mode, String(rename)]);
    expect(String(stderr)).not.to.contain("Error");
    expect(status).not.to.equal(0);
  }

  for (const [mode, after] of Object.entries(AFTER)) {
    for (const [movable, lasting] of [
      [true, false],
      [true, true],
      [false, false],
      [false, true],
    ]) {
      const title = `${mode}${movable ? "" : " of a mount point"}`;
      it(`${title} leaves the old or the new when any call fails${lasting ? ", and all after it" : ""}`, async () => {
        for (let fault = 1, calls = Infinity; fault <= calls; fault++) {
          reset();
          calls = 0;
          const write = () => writeNamed(folder.out, mode, NEW).catch((error) => error);
          const fails = () => ++calls === fault || (lasting && calls > fault);
          const error = await withFaults(fails, movable ? write : () => asIfUnmovable(write));
          const seen = filesIn(folder.out);
          if (seen.includes("_SUCCESS") || (seen.length > 0 && movable && mode !== "append")) {
            expect([BEFORE, after], `call ${fault}`).to.deep.include(seen);
          }
          if (error) expect(error.message).to.contain("[TASK_WRITE_FAILED]").and.contain(folder.out);
          if (!lasting) expect(seen, `call ${fault}`).to.deep.equal(error ? BEFORE : after);
          silenceWriters();
          await withFaults(
            () => false,
            () => recoverOutput(folder.out),
          );
          expect(error ? [BEFORE, after] : [after], `call ${fault}`).to.deep.include(filesIn(folder.out));
        }
      });
    }
  }

  for (const [mode, rename] of [
    ["overwrite", 3],
    ["append", 4],
    ["overwritePartitions", 5],
  ] as const) {
    it(`undoes ${mode} that was killed between two renames, when a folder in it is read`, async () => {
      reset();
      killAt(mode, rename);
      expect(filesIn(folder.out)).not.to.include("_SUCCESS");
      await sessionOn(1).read.schema("a INT").csv(join(folder.out, "p=1")).count();
      expect(filesIn(folder.out)).to.deep.equal(BEFORE);
      expect(leftovers()).to.deep.equal([]);
    });
  }

  it("sweeps what a killed writer had staged", async () => {
    reset();
    killAt("overwrite", 1);
    expect(leftovers()).not.to.deep.equal([]);
    await writeNamed(folder.out, "append", NEW);
    expect(filesIn(folder.out)).to.deep.equal(AFTER.append);
    expect(leftovers()).to.deep.equal([]);
  });

  it("keeps both if another program has filled the path since the kill", async () => {
    reset();
    killAt("overwrite", 3);
    fs.mkdirSync(folder.out);
    fs.writeFileSync(join(folder.out, "theirs"), "");
    let warning = "";
    await replacing(
      process,
      "emitWarning",
      () => (text) => (warning = text),
      () => recoverOutput(folder.out),
    );
    expect(filesIn(folder.out)).to.deep.equal(["theirs"]);
    expect(filesIn(/now in (.*)\.$/.exec(warning)[1])).to.deep.equal(BEFORE);
  });

  it("lets writers that meet take turns", async () => {
    const sets = ["a", "b", "c", "d"].map((name) => [`p=1/${name}`, `p=2/${name}`]);
    const together = (mode) => Promise.allSettled(sets.map((names) => writeNamed(folder.out, mode, names)));
    const statuses = async (mode) => (await together(mode)).map((one) => one.reason?.condition ?? "done").sort();
    expect(await statuses("errorIfExists")).to.deep.equal([...Array(3).fill("PATH_ALREADY_EXISTS"), "done"]);
    expect(await statuses("overwrite")).to.deep.equal(Array(4).fill("done"));
    expect(sets).to.deep.include(filesIn(folder.out).slice(1));
    fs.rmSync(folder.out, { recursive: true });
    await together("append");
    expect(filesIn(folder.out).slice(1)).to.have.members(sets.flat());
    expect(leftovers()).to.deep.equal([]);
  });

  it("commits nothing once cancelled", async () => {
    reset();
    const controller = new AbortController();
    const output = { path: folder.out, mode: "overwrite", signal: controller.signal } as const;
    await failureOf(
      writeOutput(output, async () => controller.abort()),
      "OPERATION_CANCELED",
    );
    expect(filesIn(folder.out)).to.deep.equal(BEFORE);
    expect(leftovers()).to.deep.equal([]);
  });

  it("writes where a link points, and keeps the folder's permissions", async () => {
    const link = join(folder.path, "link");
    fs.symlinkSync(folder.out, link, "dir");
    await writeNamed(link, "errorIfExists", OLD);
    fs.chmodSync(folder.out, 0o700);
    const { mode } = fs.statSync(folder.out);
    await writeNamed(link, "overwrite", NEW);
    expect(fs.lstatSync(link).isSymbolicLink()).to.equal(true);
    expect(filesIn(folder.out)).to.deep.equal(AFTER.overwrite);
    expect(fs.statSync(folder.out).mode).to.equal(mode);
  });

  it("overwrites a single file, but does not append to one", async () => {
    fs.writeFileSync(folder.out, "text");
    await failureOf(writeNamed(folder.out, "append", NEW), "PATH_ALREADY_EXISTS");
    await writeNamed(folder.out, "overwrite", NEW);
    expect(filesIn(folder.out)).to.deep.equal(AFTER.overwrite);
  });

  it("knows roots and homes by their paths alone", () => {
    for (const path of [parse(folder.path).root, "/root", "/home", "/home/ann", "/Users/ann", "C:\\Users\\ann"]) {
      expect(isVital(path, []), path).to.equal(true);
    }
    const vital = ["/srv", "/srv/app", "/srv/app/out", "/srv/ap"].map((path) => isVital(path, ["/srv/app"]));
    expect(vital).to.deep.equal([true, true, false, false]);
  });

  it("refuses to overwrite the home, the working folder and those above them, also through links", async () => {
    const [home, working, link] = ["a/home", "b/working", "link"].map((name) => join(folder.path, name));
    for (const path of [home, working]) fs.mkdirSync(path, { recursive: true });
    fs.symlinkSync(home, link, "dir");
    const [environment, start] = [{ ...process.env }, process.cwd()];
    Object.assign(process.env, { HOME: home, USERPROFILE: home });
    process.chdir(working);
    try {
      for (const path of [home, dirname(home), link, ".", "..", "missing/.."]) {
        await failureOf(writeNamed(path, "overwrite", NEW), "UNSUPPORTED_OVERWRITE.PATH");
      }
      await failureOf(writeNamed("", "overwrite", NEW), "INVALID_EMPTY_LOCATION");
    } finally {
      process.chdir(start);
      for (const name of ["HOME", "USERPROFILE"]) {
        if (name in environment) process.env[name] = environment[name];
        else delete process.env[name];
      }
    }
    expect(filesIn(folder.path)).to.deep.equal([]);
  });
});
