import { expect } from "chai";
import { failureOf } from "../../support/failure.js";
import { useSessions } from "./support/sessions.js";

/** Its first partition gives a row at once. The others never end, so they hold every core until they are stopped. */
const ENDLESS = `SELECT id FROM range(0, 1, 1, 1)
  UNION ALL SELECT id FROM range(0, 1000000000000000, 1, 16) WHERE xxhash64(id) = 0`;

describe("cancellation on a cluster", () => {
  const suite = useSessions();
  const expectFreeCores = async () => expect(await suite.remote.range(0, 8, 1, 8).count()).to.equal(8);

  it("an aborted signal interrupts the job", async () => {
    const controller = new AbortController();
    const rows = (await suite.remote.sql(ENDLESS)).toLocalIterator({ signal: controller.signal });
    expect((await rows.next()).value).to.deep.equal({ id: 0n });
    const waiting = rows.next();
    controller.abort("enough");
    expect((await failureOf(waiting, "OPERATION_CANCELED")).cause).to.equal("enough");
    await expectFreeCores();
  });

  it("an abandoned iterator interrupts the job", async () => {
    for await (const row of (await suite.remote.sql(ENDLESS)).toLocalIterator()) {
      expect(row).to.deep.equal({ id: 0n });
      break;
    }
    await expectFreeCores();
  });

  it("a signal that is aborted already starts nothing", async () => {
    const endless = await suite.remote.sql(ENDLESS);
    await failureOf(endless.count({ signal: AbortSignal.abort() }), "OPERATION_CANCELED");
    await expectFreeCores();
  });
});
