// A first plan, as a planner makes it.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { open } from "./planner.js";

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

async function mainPath(t, browser) {
  const planner = await open(t, { browser });
  const { page, folder, settled, text, click, go, fill, choose, drop, download, picture } = planner;
  const book = "week 9's orders.csv";
  writeFileSync(join(folder, book), messyExport());
  await picture("welcome");

  await drop([book, messyExport()]);
  await picture("question");
  await click("1250 (decimal comma)");
  await click("2 March 2027 (day first)");
  assert.equal(await text("td.marked"), "t.b.c.is not a number");
  await picture("bad-row");
  await click("Plan without it");
  await click("Leave those out");
  await choose("What Takings holds", "Value");
  assert.match(await text("#step-book .lead"), /^26 orders/);
  await picture("book");

  await go("plant");
  await picture("empty-plant");
  await fill(page.locator("#plant-start"), "2027-03-01");
  await fill(page.locator("#plant-rate"), "100");
  await fill("Time zone", "Europe/Berlin");
  await click("Add a shift");
  await fill(page.getByLabel("To", { exact: true }), "22:00");
  await click("Add closed time");
  await fill(page.getByRole("group", { name: "From" }).getByLabel("Date"), "2027-03-05");
  await page.getByText("Rates by product").click();
  await fill(page.getByLabel("Plate", { exact: true }), "80");
  await picture("plant");

  await go("plan");
  const first = await text("#answer h1");
  assert.match(first, /^Accept \d+ of 26 orders/);
  assert.ok((await page.locator(".bar").first().boundingBox()).width > 20);
  await picture("plan");

  await click(/^Take A-/);
  assert.match(await text("#effect"), /gains 1 order and costs [12] orders?\.\s+Net.*value [+-]\d.*Gained.*Lost/s);
  await picture("taken");
  await page.keyboard.press("Control+z");
  await settled();
  assert.deepEqual([await text("#answer h1"), await text("#changes")], [first, ""]);

  await go("publish");
  await click("Publish this plan");
  assert.match(await text("#step-publish"), /This is published as plan 1/);
  await go("plan");
  await click("Add a breakdown");
  await fill(page.locator("#tool").getByLabel("Date").first(), "2027-03-02");
  await click("Add this breakdown");
  assert.match(await text("#obstacle"), /cannot all be on time/);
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

  await go("publish");
  await picture("publish");
  assert.match(await download("The plant"), /shifts = \["Mon-Fri 06:00-22:00"\]\nclosed = \["2027-03-05"\]/);
  await planner.assertCommandGivesThePlan();
}

test("a planner takes a messy export through every step, and the command gives the same plan", (t) =>
  mainPath(t, "chromium"));
test("the same in Firefox", (t) => mainPath(t, "firefox"));

test("the example is offered, and every step fits a phone in the dark, with no flag on it", async (t) => {
  const { page, text, go, picture } = await open(t);
  await page.getByRole("button", { name: "Try the example" }).press("Enter");
  await page.getByRole("heading", { name: "Accept 56 of 70 orders" }).waitFor();
  assert.match(await text(".summary"), /another plan is worth at least [\d,]+ more\n/);
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  for (const step of ["book", "plant", "plan", "history", "publish"]) {
    await go(step);
    await picture(`phone-${step}`);
    assert.doesNotMatch(await text("body"), /--[a-z]|[a-z]_[a-z]|toml|\[book\]|plant file/i);
  }
  const command = await page.locator("#script pre").textContent();
  assert.equal(command, "duely plan orders.csv --plant plant.toml --output plan-again.xlsx");
});

test("the plant says what is typed into the form, even just before a reload, and keeps its comments", async (t) => {
  const { page, settled, text, click, go, fill, download, picture } = await open(t, { example: true });
  await go("plant");
  await click("Add closed time");
  await fill(page.getByLabel("Date", { exact: true }).nth(5), "2027-03-15");
  await fill(page.getByLabel("Time, if any").nth(5), "10");
  await fill(page.getByLabel("Time, if any").nth(6), "noon");
  assert.match(await text(".fault"), /noon" is not valid/);
  await picture("fault");
  await fill(page.getByLabel("Time, if any").nth(6), "1430");
  assert.equal(await page.locator(".fault, [aria-invalid=true]").count(), 0);

  await fill(page.getByLabel("From", { exact: true }).first(), "22");
  await fill(page.getByLabel("To", { exact: true }).first(), "6");
  assert.match(await text("#plant-shifts .item"), /next day/);
  await page.locator("#plant-rate").fill("125");
  await page.reload();
  await settled();

  await go("publish");
  const file = await download("The plant");
  assert.match(file, /^# .*rate = "125t\/h".*22:00-06:00.*"2027-03-15 10:00..2027-03-15 14:30"/s);
});

test("a warning about the plant shows on its step, and leads to its field", async (t) => {
  const { page, text, click, go, fill } = await open(t, { example: true });
  await go("plant");
  await page.getByText("Grace, late costs and lead times").click();
  await fill("A day late costs", "500");
  assert.match(await text("#notices-of-plant"), /grace/);
  await click("Give some grace");
  assert.equal(await page.evaluate(() => document.activeElement.id), "plant-grace");
});

test("the search finds an accepted order, and Restore works on any row of a group", async (t) => {
  const { page, text, click, go, choose, drop } = await open(t);
  await drop(["a.csv", "id,bundle,qty,due\nA,x,1,9\nB,x,1,9\nC,,1,9\nD,,20,9\n"]);
  await choose("What bundle holds", "Accept together");
  await go("plan");
  await click("Take or drop an order");
  await page.keyboard.type("C");
  await page.locator("#accepted output", { hasText: "1 found" }).waitFor();
  await page.keyboard.press("Backspace");
  await click("Drop A");
  await click("Restore B");
  assert.match(await text("#answer h1"), /^Accept 3 of 4/);
});
