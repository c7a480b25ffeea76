import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { SparkError } from "../../../../lib/common/errors.js";
import { failureOf } from "../../../support/failure.js";
import { seed } from "../../../support/seed.js";
import { rowsOf, useFolder } from "../../read.js";
import { fixture, oneColumn, openParquet, parquetBytes } from "./files.js";

describe("a damaged Parquet file", () => {
  const write = useFolder();
  const read = async (path: string, chunkSize?: number) => rowsOf(await openParquet(path), undefined, chunkSize);
  const small = () => oneColumn({ type: "INT32" }, [1, 2, 3]);

  it("is refused by name if it is cut short, has another format or claims a huge footer", async () => {
    const huge = small();
    huge.fill(127, huge.length - 8, huge.length - 4);
    for (const content of [small().subarray(0, -1), "PAR1", "name,age\nAnn,31\n", huge]) {
      const path = write(content);
      const { condition, message } = await failureOf(read(path));
      expect(condition).to.equal("FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER");
      expect(message).to.include(path);
    }
  });

  it("is refused if it is encrypted", async () => {
    expect((await failureOf(read(write("PARE........PARE")))).message).to.include("encrypted");
  });

  it("is refused if a page claims gigabytes", async () => {
    const bytes = small();
    // In Thrift: a data page of 2 GB, stored in 1 byte.
    bytes.set([0x15, 0, 0x15, 0xfe, 0xff, 0xff, 0xff, 0x0f, 0x15, 2, 0], 4);
    expect((await failureOf(read(write(bytes)))).message).to.include("a page claims 2147483647 bytes");
  });

  it("is refused if a page fails its checksum", async () => {
    const bytes = new Uint8Array(readFileSync(fixture("legacy")));
    bytes[35] ^= 1;
    expect((await failureOf(read(write(bytes)))).message).to.include("checksum");
  });

  it("gives all its rows or a SparkError, whichever bytes change", async () => {
    const ids = [...Array(60).keys()];
    const words = ids.map((id) => (id % 5 ? `word ${id % 7}` : null));
    const columnData: Parameters<typeof parquetBytes>[0]["columnData"] = [
      { name: "a", type: "INT32", data: ids, encoding: "DELTA_BINARY_PACKED" },
      { name: "b", type: "STRING", data: words, encoding: "RLE_DICTIONARY" },
      { name: "c", type: "STRING", data: words, encoding: "DELTA_BYTE_ARRAY" },
      { name: "d", type: "STRING", data: words, encoding: "PLAIN" },
    ];
    const originals = [
      ...(["UNCOMPRESSED", "SNAPPY"] as const).map((codec) => parquetBytes({ columnData, codec, pageSize: 150 })),
      new Uint8Array(readFileSync(fixture("nested"))),
    ];
    const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat(255))), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(
      fc.constantFrom(...originals),
      changes,
      fc.constantFrom(1, 2 ** 22),
      async (original, edits, chunkSize) => {
        const bytes = original.slice();
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        const path = write(bytes);
        const outcome = await read(path, chunkSize).catch((error: unknown) => error);
        if (Array.isArray(outcome)) expect(outcome).to.have.length(ids.length);
        else expect(outcome).to.be.instanceOf(SparkError);
      },
    );
    await fc.assert(property, { seed, numRuns: 150 });
  });
});
