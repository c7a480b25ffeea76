import { expect } from "chai";
import fc from "fast-check";
import { compileFormatter } from "../../lib/text/datetime/pattern-format.js";
import { compileParser } from "../../lib/text/datetime/pattern-parse.js";
import { localToInstant } from "../../lib/text/datetime/time-zone.js";
import { seed } from "../support/seed.js";

describe("datetime patterns", () => {
  const instants = fc.bigInt(-(10n ** 17n), 10n ** 17n);
  const zones = fc.constantFrom("UTC", "+05:45", "America/Los_Angeles", "Australia/Lord_Howe");

  for (const pattern of [
    "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXXXX",
    "d MMMM y G h:m:s.SSSSSSSSS a O",
    "y DDD[ kkmmss SSSSSS] ZZZZ",
  ]) {
    it(`reads back what ${pattern} writes`, () => {
      const [format, parse] = [compileFormatter(pattern), compileParser(pattern)];
      const property = fc.property(instants, zones, (instant, zone) => {
        const parsed = parse(format(instant, zone));
        expect(parsed?.zone && localToInstant(parsed.local, parsed.zone)).to.equal(instant);
      });
      fc.assert(property, { seed, numRuns: 50 });
    });
  }

  it("forgets the fields of an optional section that fails", () => {
    expect(compileParser("yyyy[-MM'x'][-dd]")("1970-02")?.local).to.equal(86_400_000_000n);
  });
});
