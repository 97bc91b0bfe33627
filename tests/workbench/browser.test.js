// Drives Chromium through the workbench as a planner would: `npm test`, after `cargo build`.
// DUELY and CHROMIUM may name other programs. With SCREENSHOTS set to a folder, each step is pictured there.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";

const DUELY = resolve(process.env.DUELY ?? "target/debug/duely");

/** A title, a code page, dates and numbers with two readings, a bad row, cancelled orders, markup and totals. */
function messyExport() {
  const rows = Array.from({ length: 30 }, (_, at) => {
    const id = at === 11 ? "it's $(x)" : `A-${100 + at}`;
    const customer = ["Müller & Söhne", "<img src=x>", "Tarn Agri"][at % 3];
    const tons = at === 20 ? "t.b.c." : at === 2 ? "1.250" : 200 + ((at * 370) % 700);
    const due = `${String(2 + (at % 9)).padStart(2, "0")}/03/2027`;
    return [
      id,
      customer,
      ["Coil", "Plate"][at % 2],
      tons,
      due,
      at % 10 === 7 ? "Cancelled" : "Open",
      1000 * (5 + (at % 7)),
    ];
  });
  const lines = [
    "Open orders, week 9",
    "",
    "Order;Customer;Material;Tons;Due date;Status;Takings",
    ...rows.map((row) => row.join(";")),
  ];
  return Buffer.from([...lines, "Total;;;16000;;;"].join("\r\n"), "latin1");
}

/** Starts `duely open` and a browser on it, and fails the test on any error in the page. */
async function open(t, args = []) {
  const folder = mkdtempSync(join(tmpdir(), "duely-"));
  const server = spawn(DUELY, ["open", "--no-browser", ...args]);
  t.after(() => server.kill());
  const url = String((await once(server.stdout, "data"))[0]).trim();
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || errors.push(request.url()));
  t.after(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
    assert.deepEqual(errors, []);
  });
  page.setDefaultTimeout(20_000);
  await page.goto(url);

  const settled = () => page.locator("body[aria-busy=false]").waitFor();
  const shown = (locator) => locator.filter({ visible: true }).first();
  const planner = {
    page,
    folder,
    settled,
    text: (selector) => page.locator(selector).innerText(),
    async click(name, role = "button") {
      await shown(page.getByRole(role, { name, exact: typeof name === "string" })).click();
      await settled();
    },
    async fill(label, value) {
      const input = typeof label === "string" ? shown(page.getByLabel(label)) : label;
      await input.fill(value);
      await input.blur();
      await settled();
    },
    async drop(name, bytes) {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], name));
          return transfer;
        },
        [name, [...bytes]],
      );
      await page.dispatchEvent("body", "drop", { dataTransfer });
      await settled();
    },
    async download(label) {
      const [download] = await Promise.all([page.waitForEvent("download"), planner.click(label)]);
      await download.saveAs(join(folder, download.suggestedFilename()));
      return readFileSync(join(folder, download.suggestedFilename()));
    },
    async picture(name) {
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} overflows`);
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    },
  };
  await settled();
  return planner;
}

test("a planner takes a messy export through all five steps, and the command gives the same plan", async (t) => {
  const { page, folder, settled, text, click, fill, drop, download, picture } = await open(t);
  const book = "week 9's orders.csv";
  writeFileSync(join(folder, book), messyExport());
  await picture("welcome");

  await drop(book, messyExport());
  await picture("question");
  await click("1250 (decimal comma)");
  await click("2 March 2027 (day first)");
  assert.equal(await text("td.marked"), "t.b.c.is not a number");
  await picture("bad-row");
  await click("Plan without it");
  await click("Leave those out");
  await page.getByLabel("What Takings holds").selectOption("Value");
  await settled();
  assert.match(await text("#step-book .lead"), /^26 orders/);
  await picture("book");

  await click("Next: the plant", "link");
  await picture("empty-plant");
  await fill(page.locator("#set-start"), "2027-03-01");
  await fill(page.locator("#set-rate"), "100");
  await fill("Time zone", "Europe/Berlin");
  await click("Add a shift");
  await fill(page.getByLabel("To", { exact: true }), "22:00");
  await click("Add closed time");
  await fill(page.getByRole("group", { name: "From" }).getByLabel("Date"), "2027-03-05");
  await page.getByText("Rates by product").click();
  await fill(page.getByLabel("Plate", { exact: true }), "80");
  await picture("plant");

  await click("Next: the plan", "link");
  const first = await text("#answer h1");
  assert.match(first, /^Accept \d+ of 26 orders/);
  assert.ok((await page.locator(".bar").first().boundingBox()).width > 20);
  await picture("plan");

  await page.locator("#rejected tbody button").first().click();
  await settled();
  assert.match(await text("#effect"), /gains 1 order and costs [12] orders?\.\s+Net.*value [+-]\d.*Gained.*Lost/s);
  await picture("taken");
  await page.keyboard.press("Control+z");
  await settled();
  assert.deepEqual([await text("#answer h1"), await text("#changes")], [first, ""]);

  await click("4 Download", "link");
  writeFileSync(join(folder, "last.xlsx"), await download("The workbook"));
  await click("3 Plan", "link");
  await drop("last.xlsx", readFileSync(join(folder, "last.xlsx")));
  await click("Add a breakdown");
  await fill(page.locator("#tool").getByLabel("Date").first(), "2027-03-02");
  await click("Add this breakdown");
  assert.match(await text("#effect"), /cannot all be on time/);
  await picture("refused");
  await click("Plan anyway, with a new date for each");
  assert.match(await text("#answer h1"), /promises? breaks?/);
  await click("Add a shift");
  await click("Add this shift, every week");
  await click(/^(Take|Drop) it's \$\(x\)$/);
  await click("Ask for a quote");
  await fill("Quantity, in t", "300");
  await click("Quote");
  assert.match(await text("#quote h2"), /^The earliest that 300 t can be promised for is 2027-03/);
  await picture("quote");

  const before = [await text("#answer"), await text("#changes")];
  await page.reload();
  await settled();
  assert.deepEqual([await text("#answer"), await text("#changes")], before);
  assert.equal(await page.locator("img").count(), 0);

  await click("4 Download", "link");
  await picture("download");
  const [json, html] = [await download("The JSON plan"), await download("The page")];
  assert.match(
    String(await download("The plant file")),
    /shifts = \["Mon-Fri 06:00-22:00"\]\nclosed = \["2027-03-05"\]/,
  );
  const env = { ...process.env, PATH: `${dirname(DUELY)}:${process.env.PATH}` };
  execFileSync("bash", ["-c", `${await text("#command")} -o again.json -o again.html`], { cwd: folder, env });
  assert.equal(readFileSync(join(folder, "again.json"), "utf8"), String(json));
  assert.equal(readFileSync(join(folder, "again.html"), "utf8"), String(html));
});

test("the example is offered, and every step fits a tablet in the dark", async (t) => {
  const { page, text, click, picture } = await open(t);
  await page.getByRole("button", { name: "Try the example" }).press("Enter");
  await page.getByRole("heading", { name: "Accept 56 of 70 orders" }).waitFor();
  assert.match(await text(".summary"), /another plan is worth at least [\d,]+ more\n/);
  await page.setViewportSize({ width: 768, height: 1024 });
  await page.emulateMedia({ colorScheme: "dark" });
  for (const step of ["1 Book", "2 Plant", "3 Plan", "4 Download"]) {
    await click(step, "link");
    await picture(`tablet-${step[0]}`);
  }
  assert.equal(await text("#command"), "duely plan orders.csv --plant plant.toml --output plan.xlsx");
});

test("a search shows its progress and can be stopped", async (t) => {
  const { page, text, click, fill, drop, picture } = await open(t);
  const rows = Array.from(
    { length: 900 },
    (_, at) => `P${(at * at) % 7},${10 + ((at * 37) % 90)},${(at * 7919) % 20000}`,
  );
  await drop("hard.csv", Buffer.from(`product,qty,due\n${rows.join("\n")}`));
  await click("3 Plan", "link");
  await page.getByLabel("Time to search").selectOption("Ten minutes");
  await click("2 Plant", "link");
  await page.getByText("Set-ups and changeovers").click();
  const filled = fill("When the product changes", "60");
  await page.getByText(/The best plan so far has \d+, and none can pass \d+/).waitFor();
  await picture("searching");
  await click("Stop, and keep the best plan");
  await filled;
  await click("3 Plan", "link");
  assert.match(await text("#answer .lead"), /interrupted/);
});

test("the plant file says what is typed into the form, even in part or just before a reload", async (t) => {
  const { page, settled, text, click, fill, download } = await open(t, [
    "examples/orders.csv",
    "--plant",
    "examples/plant.toml",
  ]);
  await click("2 Plant", "link");
  await click("Add closed time");
  await fill(page.getByLabel("Date", { exact: true }).nth(5), "2027-03-15");
  await fill(page.getByLabel("Time, if any").nth(5), "10");
  await fill(page.getByLabel("Time, if any").nth(6), "noon");
  assert.match(await text("#plant-notices"), /noon" is not valid/);
  await fill(page.getByLabel("Time, if any").nth(6), "1430");

  await page.getByText("Rates by product").click();
  for (const [at, product] of ["Plate*", "Plate S4*"].entries()) {
    await click(/^Add a rule/);
    await fill(page.getByLabel("Product", { exact: true }).nth(at), product);
    await fill(page.getByLabel("Rate, or none").nth(at), `${100 + at}`);
  }
  await page.locator("#set-rate").fill("125");
  await page.reload();
  await settled();

  await click("4 Download", "link");
  const file = String(await download("The plant file"));
  assert.match(file, /rate = "125t\/h".*"2027-03-15 10:00..2027-03-15 14:30"/s);
  assert.match(file, /"Plate S4\*", rate = "101t\/h".*"Plate\*", rate = "100t\/h"/s);
});
