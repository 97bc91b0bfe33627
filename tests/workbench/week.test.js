// A planner's Monday, and the controls beyond a first plan.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open } from "./planner.js";

const HEADER = "Order,Customer,Product,Tons,Due,Value,Class\n";
const PLANT =
  "start = '2099-03-02 06:00'\nrate = '1t/h'\nchangeover = '1h'\nlines = [{ name = 'East' }, { name = 'West' }]\n";
const book = (...rows) => ["orders.csv", HEADER + rows.join("\n")];
const EARLY = ["A,Acme,Coil,100,2099-03-06,10,2", "B,Birk,Plate,100,2099-03-06,10,2"];
const LATER = ["C,Acme,Coil,100,2099-03-11,10,2", "D,Birk,Plate,100,2099-03-11,10,2"];

test("a week is: drop the export, confirm what is running, read whom to phone, and publish", async (t) => {
  const first = await open(t);
  await first.drop(book(...EARLY, ...LATER), ["p.toml", PLANT]);
  await first.go("publish");
  await first.click("Publish this plan");

  const { page, text, click, go, drop, picture } = await first.restart();
  await drop(
    book("C,Acme,Coil,30,2099-03-11,10,2", "D,Birk,Plate,70,2099-03-11,10,2", "E,Cole,Coil,20,2099-03-12,9,2"),
  );
  assert.match(await text("#notes"), /The start has moved on to 2099-03-09 06:00/);
  const proposed = await page.locator("#running-orders select").evaluateAll((all) => all.map(({ value }) => value));
  assert.deepEqual(proposed.sort(), ["C", "D"]);
  assert.match(await text("#provisional"), /The answer below is provisional/);
  await picture("monday");
  await click("Confirm");
  assert.equal(await text("#provisional"), "");
  await click("Plan anyway, with a new date for each");
  assert.match(await text("#answer h1"), /^1 promise breaks. Accept 2 of 3/);
  assert.match(await text("#broken tbody"), /Birk/);
  assert.equal(await text("#running"), "");

  await go("publish");
  await click("Publish this plan");
  await picture("published");
  const [earlier] = await Promise.all([page.waitForEvent("popup"), page.getByText("Look at it").last().click()]);
  assert.equal(await earlier.locator("h1").innerText(), "Accept all 4 orders.");
  await go("history");
  await picture("history");
});

test("each power has a control, and shows what it gains above the chart", async (t) => {
  const { page, text, click, go, fill, choose, drop, picture } = await open(t);
  const effect = () => text("#effect h2");
  await drop(book(...EARLY, "L,Cole,Coil,150,2099-03-06,15,1"), ["p.toml", PLANT]);
  await go("plan");
  await page.getByText("More to try").click();

  await click("Grace and late costs");
  await fill("An order may be late by", "7");
  assert.equal(await effect(), "The change gains 1 order and costs 0 orders.");
  await picture("grace");
  const [panel, chart] = await Promise.all(["#effect", "#result"].map((id) => page.locator(id).boundingBox()));
  assert.ok(panel.y + panel.height <= chart.y);
  await click("Undo this");
  assert.equal(await page.locator("#plan-grace").inputValue(), "");

  await click("Orders in parts");
  await fill("Least part of an order", "10");
  await click("Priorities");
  await choose("The column of priorities", "Class");
  assert.match(await text("#effect"), /Gained.*L Cole/s);
  await choose("A customer", "Acme");
  await click("Put them before all others");
  assert.match(await text("#accepted tbody"), /Acme/);

  await click("Ask for a quote");
  await fill("Quantity, in t", "60");
  await choose(page.locator("#tool select").first(), "Coil");
  await click("Add an item");
  await fill(page.getByLabel("Quantity, in t").last(), "50");
  await choose(page.locator("#tool select").last(), "Plate");
  await fill("Date", "2099-03-06");
  await click("Quote");
  assert.match(await text("#quote"), /^No: .*110 t.*It would fit in place of 1 order/s);
  await picture("enquiry");

  await click("Try a change to the plant");
  await fill(page.locator("#plant-rate"), "2");
  await go("plan");
  assert.match(await text("#effect"), /^Rate: 2t\/h.*costs 0 orders/s);

  await go("publish");
  await click("Publish this plan");
  await go("plan");
  await click("Freeze the first days");
  await fill("Frozen window", "1");
  assert.match(await text(".summary"), /Frozen\s+2 orders/);
  await click("Add a breakdown");
  await fill("Date", "2099-03-03");
  await fill(page.locator("#tool").getByLabel("Date").last(), "2099-03-05");
  await click("Add this breakdown");
  await click("Share the delay among them");
  assert.match(await text("#step-plan"), /promises break.*Share the delay/s);
  await click("See the load");
  assert.ok((await page.locator("#weeks").boundingBox()).y < 860);
});

async function addBreakdown({ page, click, fill }, from, to) {
  await click("Add a breakdown");
  await fill("Date", from);
  await fill(page.locator("#tool").getByLabel("Date").last(), to);
  await click("Add this breakdown");
}

test("a breakdown that is over goes when the new week is confirmed", async (t) => {
  const planner = await open(t);
  const { text, click, go, drop } = planner;
  await drop(book(...EARLY, ...LATER), ["p.toml", PLANT]);
  await go("plan");
  await addBreakdown(planner, "2099-03-08", "2099-03-08");
  await addBreakdown(planner, "2099-03-20", "2099-03-21");
  await go("publish");
  await click("Publish this plan");

  await drop(book("C,Acme,Coil,30,2099-03-11,10,2", "D,Birk,Plate,30,2099-03-11,10,2"));
  await click("Confirm");
  assert.match(await text("#notes"), /This is over, and has gone: Breakdown: 2099-03-08/);
  assert.doesNotMatch(await text("#changes"), /2099-03-08/);
  assert.match(await text("#changes"), /Breakdown: 2099-03-20/);
});

test("a book of plain numbers is planned after a dated one by one click, which can be undone", async (t) => {
  const planner = await open(t);
  const { page, text, click, go, drop } = planner;
  const plant = `freeze = '2d'\n${PLANT.replace("'East'", "'East', shifts = ['Mon-Sun 06:00-22:00']")}`;
  await drop(book(...EARLY), ["p.toml", plant]);
  await go("plan");
  await addBreakdown(planner, "2099-03-20", "2099-03-21");
  await go("publish");
  await click("Publish this plan");

  await drop(["numbers.csv", "qty,due\n1,3600\n2,7200\n2,7200\n"]);
  await go("plan");
  await click("Plan without a calendar");
  assert.match(await text("#answer h1"), /^Accept 2 of 3/);
  assert.match(await text("#notes"), /These have gone: Work starts: 2099-03-02 06:00/);
  await click("Undo");
  await go("plant");
  assert.match(await page.locator("#step-plant").innerText(), /means nothing yet/);
});

test("the accepted table fits 1,280 pixels with late orders on two lines", async (t) => {
  const { page, text, go, drop, picture } = await open(t);
  const late = "SO-2099-00417,Cole Brothers Engineering,Coil,150,2099-03-06,150000,1";
  await drop(book(...EARLY, late), ["p.toml", `grace = '9d'\nlate_cost = '2%'\n${PLANT}`]);
  await go("plan");
  assert.match(await text("#accepted thead"), /Late by/i);
  const table = page.locator("#accepted table");
  await table.scrollIntoViewIfNeeded();
  await picture("late-columns");
  assert.ok(await table.evaluate((table) => table.offsetWidth <= table.parentElement.clientWidth));
});
