import { expect } from "chai";
import { printedByNode } from "./support/output.js";
import { serverAddress } from "./support/sessions.js";

describe("examples/anywhere.ts", () => {
  it("prints the same partitions embedded and on a cluster", async () => {
    const command = ["--import", "./scripts/register.js", "examples/anywhere.ts"];
    const [embedded, remote] = await Promise.all([
      printedByNode(command),
      printedByNode(command, { SPARK_REMOTE: serverAddress() }),
    ]);
    expect(embedded).to.contain("Partition").and.contain("Zen Hui");
    expect(remote).to.equal(embedded);
  });
});
