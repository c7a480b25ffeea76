import { expect } from "chai";
import fc from "fast-check";
import { enumeration, message, type Message } from "../../lib/connect/protocol/declaration.js";
import { decode } from "../../lib/connect/protocol/decode.js";
import { encode } from "../../lib/connect/protocol/encode.js";

const Sample = message("test.Sample", {
  count: [1, "int32"],
  name: [2, "string"],
  sizes: [3, "int64", "repeated"],
  colour: [4, enumeration("test.Colour", { red: 1, green: 2 })],
  parts: [5, message("test.Part", { data: [1, "bytes"], weight: [2, "double"], kept: [3, "bool"] }), "repeated"],
});

interface Chain {
  readonly next?: Chain;
  readonly data?: Uint8Array;
}
const Chain: Message<Chain> = message("test.Chain", { next: [1, () => Chain], data: [2, "bytes"] });

function chainOf(length: number, data: Uint8Array): Chain {
  return Array.from({ length }).reduce<Chain>((next) => ({ next }), { data });
}

describe("the protobuf codec", () => {
  it("writes the wire format, zeros included", () => {
    expect([...encode(Sample, { count: 150, name: "é" })]).to.eql([8, 150, 1, 18, 2, 195, 169]);
    expect([...encode(Sample, { count: 0, name: undefined, parts: [{}] })]).to.eql([8, 0, 42, 0]);
  });

  it("reads back what it writes", () => {
    const part = fc.record({
      data: fc.uint8Array({ maxLength: 300, size: "max" }),
      weight: fc.double(),
      kept: fc.boolean(),
    });
    const samples = fc.record(
      {
        count: fc.integer(),
        name: fc.string({ unit: "grapheme" }),
        sizes: fc.array(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), { minLength: 1 }),
        colour: fc.constantFrom("red" as const, "green" as const),
        parts: fc.array(part, { minLength: 1 }),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(samples, (sample) => void expect(decode(Sample, encode(Sample, sample))).to.eql(sample)),
      { seed: 7 },
    );
  });

  it("reads packed numbers, and skips unknown fields and enum values", () => {
    expect(decode(Sample, Uint8Array.of(26, 2, 1, 2, 72, 5, 82, 1, 0, 32, 9, 24, 3))).to.eql({ sizes: [1n, 2n, 3n] });
  });

  it("nests as deep as a server allows, and no deeper", () => {
    const data = new Uint8Array(20_000).fill(1);
    let chain = decode(Chain, encode(Chain, chainOf(800, data)));
    while (chain.next) chain = chain.next;
    expect(chain.data).to.eql(data);
    expect(() => encode(Chain, chainOf(801, data))).to.throw("LIMIT_EXCEEDED");
  });
});
