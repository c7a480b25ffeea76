import { expect } from "chai";
import fc from "fast-check";
import { daysFromFields, fieldsFromDays, MICROS_PER_DAY } from "../../lib/text/datetime/calendar.js";
import { formatDate, formatTimestamp } from "../../lib/text/datetime/format.js";
import { parseDate, parseTimestamp } from "../../lib/text/datetime/parse.js";
import { checkTimeZone } from "../../lib/text/datetime/time-zone.js";
import { seed } from "../support/seed.js";

const runs = { seed, numRuns: 1000 };

describe("dates and times", () => {
  it("follow the same calendar as JavaScript's Date", () => {
    const agrees = (days: number) => {
      const date = new Date(days * 86_400_000);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect(fieldsFromDays(days)).to.eql({ year, month, day });
      expect(daysFromFields(year, month, day)).to.equal(days);
    };
    fc.assert(fc.property(fc.integer({ min: -1e8, max: 1e8 }), agrees), runs);
  });

  it("read back over their whole range", () => {
    const instants = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
    fc.assert(
      fc.property(fc.integer(), (days) => parseDate(formatDate(days)) === days),
      runs,
    );
    fc.assert(
      fc.property(instants, (micros) => parseTimestamp(formatTimestamp(micros, "-03:30"), "-03:30") === micros),
      runs,
    );
  });

  it("put a time alone on today's date", () => {
    const micros = parseTimestamp("T00:00:01", "UTC") ?? 0n;
    expect(micros % MICROS_PER_DAY).to.equal(1_000_000n);
    expect(Number(micros / 1000n)).to.be.closeTo(Date.now(), 2 * 86_400_000);
  });

  it("refuse an unknown zone", () => {
    expect(checkTimeZone("Europe/Paris")).to.equal("Europe/Paris");
    for (const id of ["", "Mars/Olympus", "Europe/PARIS", "+19:00"])
      expect(() => checkTimeZone(id)).to.throw("[INVALID_TIMEZONE]");
  });
});
