import { expect } from "chai";
import fc from "fast-check";
import { keyHashes } from "../../../lib/columnar/hashing/key-hash.js";
import { vectorFromValues } from "../../../lib/columnar/values.js";
import { newSession } from "../../api/support.js";
import { seed } from "../../support/seed.js";

const hashesOf = (texts) =>
  keyHashes([vectorFromValues({ kind: "string", collation: "UNICODE_CI" }, texts)], texts.length);
const { compare } = new Intl.Collator("en", { sensitivity: "accent" });

/** Each list holds spellings of one thing: cases, ligatures, other scripts' digits, contractions and ignorables. */
const SPELLINGS = [
  ["a", "A", "ａ", "𝐚"],
  ["é", "e\u0301", "É"],
  ["fi", "ﬁ", "FI"],
  ["1", "١", "①"],
  ["10", "⑩"],
  ["й", "и\u0306", "Й"],
  ["か", "カ", "ｶ"],
  ["한", "\u1112\u1161\u11AB"],
  ["เก", "กเ\u034F"],
  ["", "\u0000", "\u200B"],
  [" ", "\u00A0"],
  ["l·", "L·"],
  ["𠀀"],
  ["東"],
  ["😀"],
  ["ß"],
  ["\t"],
  ["_"],
];

describe("hashing under a Unicode collation", () => {
  it("gives equal strings equal hashes", () => {
    const pair = fc
      .constantFrom(...SPELLINGS)
      .chain((all) => fc.tuple(fc.constantFrom(...all), fc.constantFrom(...all)));
    const property = fc.property(fc.array(pair, { maxLength: 8 }), fc.constantFrom(1, 40), (pairs, times) => {
      const texts = [0, 1].map((side) =>
        pairs
          .map((both) => both[side])
          .join("")
          .repeat(times),
      );
      fc.pre(compare(texts[0], texts[1]) === 0);
      const [first, second] = hashesOf(texts);
      expect(first).to.equal(second);
    });
    fc.assert(property, { seed, numRuns: 300 });
  });

  it("gives each printable ASCII character the hash that it has among other characters", () => {
    const plain = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
    expect(hashesOf(plain.map((text) => `${text}\u200B`))).to.deep.equal(hashesOf(plain));
  });

  for (const prefix of ["Name", "Müller-", "東京都", "https://example.org/a/long/shared/path/"]) {
    it(`spreads keys that all start with ${prefix}`, async () => {
      const keys = newSession().range(2000).selectExpr(`concat('${prefix}', id) COLLATE UNICODE AS k`);
      const sizes = (await keys.repartition(8, "k").collectPartitions()).map((rows) => rows.length);
      for (const size of sizes) expect(size).to.be.within(190, 310);
    });
  }
});
