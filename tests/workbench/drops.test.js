// Files that are dropped in any order, under any name, and by mistake.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { open } from "./planner.js";

const BOOK =
  "Order,Product,Tons,Due,Value\nA,Coil,900,2027-03-01,9\nB,Plate,400,2027-03-01,2\nC,Coil,500,2027-03-01,3\n";
const PLANT = "start = '2027-03-01 08:00'\nrate = '60t/h'\n";
const MATRIX = "from (min),Coil,Plate\nCoil,0,30\nPlate,45,0\n";
const fixture = (name) => [name, readFileSync(`tests/workbench/files/${name}`)];

test("one's own plant outlasts the example, whether it was dropped or typed", async (t) => {
  const { page, click, go, fill, drop } = await open(t);
  const rate = async () => (await go("plant")) ?? page.locator("#plant-rate").inputValue();
  await click("Try the example");
  await drop(["mine.txt", PLANT]);
  await drop(["mine.csv", BOOK]);
  assert.equal(await rate(), "60t/h");

  for (const typed of ["77t/h", ""]) {
    await go("history");
    await click("Start afresh");
    await click("Try the example");
    await go("plant");
    if (typed) await fill(page.locator("#plant-rate"), typed);
    await drop(["mine.csv", BOOK]);
    assert.equal(await rate(), typed);
  }
});

test("a PDF or a plan's page changes nothing, and a table is known under any name", async (t) => {
  const { page, text, click, go, drop, download } = await open(t);
  await drop(["a.csv", BOOK], ["p.toml", PLANT]);
  await go("plan");
  await click("Drop B");
  await go("publish");
  const [html, before] = [await download("The page"), await download("The data")];

  await drop(["orders.csv", "%PDF-1.7 qty,due"]);
  assert.match(await text("#alert"), /it is a PDF/);
  await drop(["orders.csv", html]);
  assert.match(await text("#alert"), /a plan's page/);
  await drop(["b.csv", BOOK.replace("900", "1")], ["notes.txt", "Call Acme on Monday"]);
  assert.match(await text("#alert"), /notes.txt is no order book/);
  assert.equal(await download("The data"), before);

  await drop(["p.toml", `${PLANT}changeovers = 'tables/changeovers.csv'`]);
  assert.match(await text("#notices-of-plant"), /"changeovers.csv", which is needed/);
  await drop(["Changeovers (1).csv", MATRIX]);
  await go("plan");
  assert.deepEqual([await page.title(), await text("#changes li")], ["a.csv · duely", "Drop BRemove"]);
  assert.match(await text("#answer h1"), /^Accept 1 of 3/);
});

test("last week's plan may come before the book, or with it", async (t) => {
  const { folder, text, click, go, drop, download } = await open(t);
  await drop(["a.csv", BOOK], ["p.toml", PLANT]);
  await go("plan");
  await click("Take A");
  await go("publish");
  await download("The workbook");
  const plan = ["orders.xlsx", readFileSync(join(folder, "plan.xlsx"))];

  for (const drops of [[[plan], [["p.toml", PLANT]], [["a.csv", BOOK]]], [[plan, ["plan.csv", BOOK], ["p", PLANT]]]]) {
    await go("history");
    await click("Start afresh");
    for (const files of drops) await drop(...files);
    assert.match(await text("#answer h1"), /^Accept 1 of 3/);
    assert.match(await text(".summary"), /Kept 1 order/);
  }
});

test("a book is a book whatever its name and its columns, and of two the planner chooses", async (t) => {
  const { page, context, folder, text, click, drop } = await open(t, { example: true });
  await drop(["lines.csv", BOOK]);
  assert.equal(await text("#step-book h1"), "lines.csv");
  await drop(["ids.csv", "id,status,qty,due\nA,accepted,1,2027-03-02\nB,rejected,1,2027-03-02\n"]);
  assert.equal(await text("#step-book h1"), "ids.csv");

  await drop(["north.csv", BOOK], ["south.csv", `${BOOK}D,Coil,1,2027-03-02,1\n`]);
  assert.equal(await text("#step-book h1"), "ids.csv");
  await click("south.csv");
  assert.match(await text("#step-book .lead"), /^4 orders/);

  await drop(["what.csv", "foo,bar\n1,2\n"]);
  assert.match(await text("#alert"), /What is what.csv\?/);
  await click("Cancel");

  mkdirSync(join(folder, "Exports"));
  const browser = await context.newCDPSession(page);
  const data = { items: [], files: [join(folder, "Exports")], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await browser.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  await page.getByText("“Exports” is a folder").waitFor();
  assert.equal(await text("#step-book h1"), "south.csv");
});

test("the corrections serve for next week's export with one more column", async (t) => {
  const { text, choose, drop } = await open(t);
  await drop(["9.csv", "Order,Tons,Open,Open,Due,Note\nA,9,5,4,20,x\n"]);
  await choose("What Note holds", "Customer");
  await choose("What Open holds", "Quantity");
  await drop(["10.csv", "Order,Region,Tons,Open,Open,Due\nA,N,9,5,4,20\n"]);
  assert.match(await text("#step-book .chips"), /^Quantity: 4Remove$/);
  assert.match(await text("#notes"), /has gone: Customer: Note/);
});

test("next week's workbook is planned from its new sheet", async (t) => {
  const { text, click, drop } = await open(t);
  await drop(fixture("weeks-9-10.xml"));
  await click('"Week 10"');
  assert.match(await text("#step-book .lead"), /^2 orders/);
  await drop(fixture("weeks-9-11.xml"));
  assert.match(await text("#notes"), /the new sheet "Week 11"/);
  assert.match(await text("#step-book .lead"), /^3 orders/);
});

test("another book is read afresh, whatever was chosen for the last", async (t) => {
  const { text, click, go, choose, drop } = await open(t);
  await drop(["p.toml", PLANT], ["a.csv", BOOK.replaceAll("2027-03-01", "02/03/2027")]);
  await click("2 March 2027 (day first)");
  await go("plan");
  await choose("Aim", "The most value");
  await click("Drop B");

  await drop(["b.csv", BOOK.replaceAll("2027-03-01", "03/25/2027").replace("B,", "X,")]);
  assert.match(await text("#notes"), /has gone: Dates are written: DD\/MM\/YYYY.*have gone: Drop B/s);
  await drop(["c.csv", "Job,Tons,Deadline\nJ,5,2027-03-09\n"]);
  assert.match(await text("#notes"), /the aim is the most orders again/);
  await go("plan");
  assert.equal(await text("#answer h1"), "Accept the one order.");

  await choose("Aim", "The most quantity");
  await drop(["p.toml", `${PLANT}maximize = 'value'`]);
  await click("Aim for the most orders");
  assert.equal(await text("#answer h1"), "Accept the one order.");
});

test("a wrong file for a table leaves the typed table as it was", async (t) => {
  const { page, text, go, fill, drop, pick } = await open(t);
  await drop(["a.csv", BOOK], ["p.toml", PLANT]);
  await go("plant");
  await page.getByText("Rates by product").click();
  await fill(page.getByLabel("Coil", { exact: true }), "80");
  for (const content of [BOOK, MATRIX, "product,rate\nCoil,fast\n"]) {
    await pick("Use a spreadsheet", ["rates.csv", content]);
    await page.locator("#alert .problem").waitFor();
    assert.match(await text("#alert"), /^rates.csv/);
    await page.reload();
    assert.equal(await page.getByLabel("Coil", { exact: true }).inputValue(), "80t/h");
  }
});
