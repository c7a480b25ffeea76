import { expect } from "chai";
import { servePlayground } from "../../../scripts/playground-server.js";
import { launchChromium } from "./chromium.js";

describe("the playground", () => {
  let server, browser, page, complaints;
  before(async () => {
    server = await servePlayground(0);
    browser = await launchChromium();
  });
  after(async () => {
    await browser?.close();
    server?.close();
  });
  beforeEach(async () => {
    complaints = [];
    page = await browser.newPage();
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    await page.goto(server.url);
    await settled();
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).to.deep.equal([]);
  });

  const settled = () => page.waitForSelector("#result[aria-busy=false]");
  const textOf = (selector) => page.textContent(selector);
  const keys = () =>
    page.$$eval(".partition", (all) =>
      all.map((one) => Array.from(one.querySelectorAll("td.key"), (cell) => cell.textContent).join(" ")),
    );

  async function submit(sql) {
    await page.fill("#sql", sql);
    await page.press("#sql", "Control+Enter");
  }
  const run = (sql) => submit(sql).then(settled);

  async function drop(text) {
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "notes.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, text);
    await settled();
  }

  it("has neither shared memory nor Node to lean on", async () => {
    expect(await page.evaluate(() => [typeof SharedArrayBuffer, typeof process])).to.deep.equal([
      "undefined",
      "undefined",
    ]);
  });

  const presets = {
    Unsorted: ["50 18 27", "NULL 42 18 NULL"],
    "ORDER BY": ["NULL NULL 18 18 27 42 50"],
    "SORT BY": ["18 27 50", "NULL NULL 18 42"],
    "DISTRIBUTE BY": ["50 18 NULL 18 NULL", "27 42"],
    "CLUSTER BY": ["NULL NULL 18 18 50", "27 42"],
  };
  for (const [name, expected] of Object.entries(presets)) {
    it(`draws the partitions and the plan of ${name}`, async () => {
      await page.getByRole("button", { name }).press("Enter");
      await settled();
      expect(await keys()).to.deep.equal(expected);
      expect(await textOf("#summary")).to.include(`7 rows in ${expected.length} partition`);
      expect((await textOf("#plan")).includes("Exchange")).to.equal(["DISTRIBUTE BY", "CLUSTER BY"].includes(name));
    });
  }

  it("follows the partition count and the key", async () => {
    await page.fill("#count", "3");
    await page.press("#count", "Enter");
    await settled();
    expect(await keys()).to.deep.equal(["NULL NULL 18 18 27 50", "42", ""]);
    expect(await page.locator(".size").allTextContents()).to.deep.equal(["6 rows", "1 row", "0 rows"]);
    await page.selectOption("#key", "zip_code");
    await settled();
    expect(await keys()).to.deep.equal(["94511 94511 94511", "", "94588 94588 94588 94588"]);
  });

  it("keeps the markup in a dropped file as text", async () => {
    const markup = "<img src=x onerror=document.title=1>";
    await drop(`<b>note</b>,n\n${markup},1\nplain,2\n`);
    expect(await page.locator("td.key").allTextContents()).to.have.members([markup, "plain"]);
    expect(await textOf("th")).to.equal("<b>note</b>");
    expect(await page.locator("img, b").count()).to.equal(0);
  });

  it("reads a chosen file", async () => {
    await page.setInputFiles("#file", "examples/books.csv");
    await settled();
    expect(await textOf("#summary")).to.match(/^4 rows in 2 partitions/);
  });

  it("says that a file is empty, and carries on", async () => {
    await drop("");
    expect(await textOf("#error")).to.match(/empty|UNABLE_TO_INFER_SCHEMA/);
    await run("SELECT 1");
    expect(await keys()).to.deep.equal(["1"]);
  });

  it("shows and selects the place of an error", async () => {
    await run("SELECT *\nFROM person\nSORT BY agee");
    expect(await textOf("#error")).to.include("At line 3, column 9:\nSORT BY agee\n        ^");
    expect(await page.$eval("#sql", (sql) => sql.value.slice(sql.selectionStart, sql.selectionEnd))).to.equal("agee");
    expect(await keys()).to.deep.equal([]);
  });

  it("sorts 100,000 rows of a file, and draws the first", async () => {
    await drop(
      `n,text\n${Array.from({ length: 100_000 }, (_, row) => `${(row * 7919) % 100_000},row ${row}\n`).join("")}`,
    );
    await run("SELECT * FROM dropped ORDER BY n");
    expect(await textOf("#summary")).to.equal("100,000 rows in 1 partition");
    expect(await keys()).to.deep.equal([Array.from({ length: 50 }, (_, row) => row).join(" ")]);
  });

  it("counts many empty partitions instead of drawing them", async () => {
    await run("SELECT /*+ REPARTITION(5000, zip_code) */ * FROM person");
    expect(await textOf("#summary")).to.equal("7 rows in 5,000 partitions · 4,998 empty · 2 drawn");
  });

  it("refuses a result that is too large, and stops a long query", async () => {
    await run("SELECT * FROM range(1000000000)");
    expect(await textOf("#error")).to.include("at most 1,000,000 rows");
    await submit("SELECT * FROM range(1000000000000) WHERE hash(id) % 2 = 5");
    await page.click("#stop");
    await settled();
    expect(await textOf("#error")).to.include("OPERATION_CANCELED");
  });

  it("serves only its own files, under a strict policy", async () => {
    expect((await fetch(server.url)).headers.get("content-security-policy")).to.include("default-src 'none'");
    for (const name of ["package.json", "main.ts", "..%2Fperson.ts"])
      expect((await fetch(server.url + name)).status).to.equal(404);
  });
});
