import { expect } from "chai";
import { SparkSession } from "../../../lib/index.js";

describe("hashing enough rows for the loops to be optimised", () => {
  it("gives Spark's hashes for every width of value", async () => {
    const values = ["int(id)", "id", "CAST(id AS DECIMAL(38,2))", "string(id)", "repeat(string(id), int(id % 19))"];
    const digests = values.flatMap((value) => [`bit_xor(xxhash64(${value}))`, `sum(hash(${value}))`]);
    const df = await SparkSession.builder()
      .create()
      .sql(`SELECT concat_ws(',', ${digests}) AS digest FROM range(60000)`);
    expect((await df.first()).digest).to.equal(
      "5931744397726272737,-458413681991,-844978494926135246,-327489816562,-2801147435932647816,-339525542628,7275333890039766156,85010690296,-5060671538315362905,949654242503",
    );
  });
});
