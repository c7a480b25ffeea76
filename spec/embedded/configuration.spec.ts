import { expect } from "chai";
import { Configuration } from "../../lib/embedded/configuration.js";
import { coreCount } from "../../lib/platform/platform.js";

const configured = (values: Record<string, string> = {}, master?: string) =>
  new Configuration(master, new Map(Object.entries(values)));

describe("Configuration", () => {
  it("has Spark's defaults, in the machine's time zone", () => {
    const { timeZone, ...rest } = configured().settings;
    expect(rest).to.deep.include({
      ansi: true,
      caseSensitive: false,
      shufflePartitions: 200,
      defaultParallelism: coreCount(),
    });
    const instant = new Date("2024-07-01T12:00:00Z");
    expect(instant.toLocaleString("en", { timeZone })).to.equal(instant.toLocaleString("en"));
  });

  it("takes its parallelism from the most specific setting", () => {
    const parallelism = (values: Record<string, string>, master: string) =>
      configured(values, master).settings.defaultParallelism;
    expect(parallelism({}, "local")).to.equal(1);
    expect(parallelism({}, "local[7]")).to.equal(7);
    expect(parallelism({ "spark.default.parallelism": "3" }, "local[7]")).to.equal(3);
    expect(
      parallelism({ "spark.default.parallelism": "3", "spark.sql.leafNodeDefaultParallelism": "5" }, "local"),
    ).to.equal(5);
  });

  it("refuses a master that it cannot be", () => {
    expect(() => configured({}, "local[0]")).to.throw("[INVALID_CONF_VALUE.REQUIREMENT]");
    expect(() => configured({}, "lokal")).to.throw("[INVALID_CONF_VALUE.REQUIREMENT]");
    expect(() => configured({}, "yarn")).to.throw("[UNSUPPORTED_FEATURE.EMBEDDED]");
  });

  for (const [key, text, condition] of [
    ["spark.sql.shuffle.partitions", "0", "INVALID_CONF_VALUE.REQUIREMENT"],
    ["spark.sql.shuffle.partitions", "1.5", "INVALID_CONF_VALUE.TYPE_MISMATCH"],
    ["spark.sql.ansi.enabled", "yes", "INVALID_CONF_VALUE.TYPE_MISMATCH"],
    ["spark.sql.session.timeZone", "Mars/Olympus", "INVALID_CONF_VALUE.TIME_ZONE"],
    ["spark.sql.adaptive.enabled", "true", "UNSUPPORTED_FEATURE.EMBEDDED"],
    ["spark.sql.legacy.sizeOfNull", "true", "UNSUPPORTED_FEATURE.EMBEDDED"],
    ["flintframe.read.detekt", "false", "SQL_CONF_NOT_FOUND"],
  ]) {
    it(`refuses ${key}=${text} and changes nothing`, () => {
      const configuration = configured();
      expect(() => configuration.set(key, text)).to.throw(`[${condition}]`);
      expect(configuration.entries()).to.deep.equal([]);
      expect(() => configured({ [key]: text })).to.throw(`[${condition}]`);
    });
  }

  it("keeps the user's own keys, and those that only tune Spark", () => {
    const values = { "spark.sql.adaptive.enabled": "FALSE", "spark.executor.memory": "4g", constructor: "mine" };
    expect(Object.fromEntries(configured(values).entries())).to.deep.equal(values);
  });

  it("resets to what the session was built with, and unsets to the default", () => {
    const key = "spark.sql.shuffle.partitions";
    const configuration = configured({ [key]: "4" });
    configuration.set(key, "9");
    const earlier = configuration.settings;
    configuration.reset(key);
    expect([earlier.shufflePartitions, configuration.settings.shufflePartitions]).to.deep.equal([9, 4]);
    configuration.unset(key);
    expect(configuration.get(key)).to.equal("200");
  });
});
