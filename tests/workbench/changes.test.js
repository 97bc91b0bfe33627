// Changes that are made quickly, twice, in two tabs or by mistake, and work that must outlast the command.

import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { open } from "./planner.js";

const BOOK = "Order,Product,Tons,Due\nX,A,400,2027-03-01\nY,B,400,2027-03-01\n";
const TWO_LINES = "start = 2027-03-01\nrate = '1t/h'\nlines = [{ name = 'Line 1' }, { name = 'Line 2' }]\n";
/** This order of the example is rejected for lack of room. */
const TAKE = "Take SO-24176";
const chips = (page) =>
  page.locator("#changes li").evaluateAll((all) => all.map((chip) => chip.firstChild.textContent));

test("the work outlasts the command, with its plan and its way back", async (t) => {
  const first = await open(t, { example: true });
  await first.go("plan");
  const before = await first.text("#answer");
  await first.click(TAKE);
  const [answer, effect] = [await first.text("#answer"), await first.text("#effect")];

  const { page, text, click, picture } = await first.restart();
  await first.page.getByText("duely does not answer").waitFor();
  await picture("carry-on");
  await page.getByRole("link", { name: "Carry on" }).click();
  await page.locator("#rejected").waitFor();
  assert.deepEqual([await text("#answer"), await text("#effect")], [answer, effect]);
  await click("Undo");
  assert.equal(await text("#answer"), before);
});

test("a second tab follows the first, and neither acts on what it does not show", async (t) => {
  const first = await open(t, { example: true });
  const second = await first.openTab();
  await first.go("plan");
  await second.go("plan");
  await first.click(TAKE);
  await second.page.locator("#changes li").waitFor();
  await second.settled();
  await second.click(/^Drop SO-242/);
  await first.page.locator("#changes li").nth(1).waitFor();

  await first.go("publish");
  await first.page.route("**/api/pulse", (route) => route.abort());
  await second.click(/^Drop SO-242/);
  for (const label of ["The data", "Publish this plan"]) {
    await first.click(label);
    assert.match(await first.text("#alert"), /changed in another tab/);
  }
  assert.equal((await chips(first.page)).length, 3);
  assert.equal(await first.page.locator("#published").count(), 0);
});

test("a search that was stopped keeps its plan through an undo, and the command gives that plan", async (t) => {
  const { page, folder, text, button, click, go, choose, drop, picture, assertCommandGivesThePlan } = await open(t);
  const row = (_, at) => `N${at},P${(at * at) % 7},${10 + ((at * 37) % 90)},${(at * 7919) % 9000}`;
  const book = `id,product,qty,due\n${Array.from({ length: 400 }, row).join("\n")}`;
  writeFileSync(join(folder, "hard.csv"), book);
  await drop(["hard.csv", book]);
  await go("plan");
  await page.getByText("More to try").click();
  await choose("Time to search", "Ten minutes");
  await go("plant");
  await drop(["p.toml", "changeover = 60"]);
  await page.getByRole("link", { name: "3 Plan" }).click();
  await page.locator("#step-plan:not([hidden])").waitFor();
  await button("Search afresh").click();
  await page.getByText(/The best plan so far has \d+, and none can pass \d+/).waitFor();
  await picture("searching");
  await click("Stop, and keep the best plan");
  const stopped = await text("#step-plan");
  assert.match(stopped, /interrupted/);

  await click(/^Drop /);
  await click(/^Drop /);
  await click("Undo");
  await click("Undo");
  assert.equal(await text("#step-plan"), stopped);
  await assertCommandGivesThePlan();
});

test("a double click acts once", async (t) => {
  const { page, settled, button, go } = await open(t, { example: true });
  /** The second click comes once the page has moved on. */
  const twice = async (name) => {
    await button(name).click();
    await settled();
    await button(name === TAKE ? /^Take SO/ : name).hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await settled();
  };
  await go("plan");
  const counts = [];
  for (const name of [TAKE, /^Drop SO-242/, /^Drop SO-242/, /^Remove: /, "Undo"]) {
    await twice(name);
    counts.push((await chips(page)).length);
  }
  assert.deepEqual(counts, [1, 2, 3, 2, 3]);
  await go("plant");
  const before = await page.locator("#step-plant .item").count();
  await twice("Remove");
  assert.equal(await page.locator("#step-plant .item").count(), before - 1);
});

test("two quick changes are named together, and one whose request failed can be repeated", async (t) => {
  const { page, settled, text, click, go } = await open(t, { example: true });
  await go("plan");
  await page.locator("#accepted tbody button").evaluateAll(([first, second]) => [first.click(), second.click()]);
  await settled();
  const [first, second] = await chips(page);
  assert.equal(await text("#effect .caption"), `2 changes together: ${first} · ${second}`);

  await page.route("**/api/command?*", (route) => route.abort(), { times: 1 });
  await click(TAKE);
  assert.equal((await chips(page)).length, 2);
  await click(TAKE);
  assert.equal(await text("#effect .caption"), (await chips(page))[2]);
});

test("the more exact rule wins, whatever its rate, and a half-filled one is in no file", async (t) => {
  const { page, text, click, go, fill, choose, drop, download } = await open(t);
  const last = (label) => page.locator("#plant-rates .item").last().getByLabel(label);
  const lengths = async () => {
    await go("publish");
    const accepted = JSON.parse(await download("The data")).orders.filter((order) => order.status === "accepted");
    await go("plant");
    return accepted.map(({ id, start, end }) => [id, (Date.parse(end) - Date.parse(start)) / 3_600_000]).sort();
  };
  await drop(["a.csv", BOOK], ["p.toml", TWO_LINES]);
  await go("plant");
  await page.getByText("Rates by product").click();
  for (const [product, rate] of [
    ["A", "50"],
    ["*", "none"],
  ]) {
    await click(/^Add a rule/);
    await fill(last("Product"), product);
    await choose(last(/^On/), "Line 2");
    await fill(last("Rate, or none"), rate);
  }
  assert.deepEqual(await lengths(), [["X", 8]]);
  await fill(last("Rate, or none"), "200");
  assert.deepEqual(await lengths(), [
    ["X", 8],
    ["Y", 2],
  ]);

  await click(/^Add a rule/);
  await fill(last("Product"), "B*");
  await click("Add closed time");
  await go("publish");
  await drop(["plant.toml", await download("The plant")]);
  assert.equal(await text("#alert"), "");
  assert.equal((await lengths()).length, 2);
});

test("rules and breakdowns follow their line, and a mistyped one stands in no one's way", async (t) => {
  const { page, text, click, go, fill, choose, drop, download } = await open(t);
  await drop(["a.csv", BOOK], ["p.toml", `${TWO_LINES}rates = [{ product = '*', line = 'Line 2', rate = '50t/h' }]`]);
  await go("plan");
  await click("Add a breakdown");
  await fill("Date", "2027-03-01");
  await fill("Time, if any", "25:00");
  await choose(page.locator("#tool select"), "Line 2");
  await click("Add this breakdown");
  assert.match(await text("#tool .fault"), /is not valid/);
  await fill("Time, if any", "20:00");
  await click("Add this breakdown");

  await go("plant");
  await fill(page.locator("#line-1-name"), "line 1");
  assert.match(await text(".fault"), /Two lines are called/);
  await fill(page.locator("#line-1-name"), "East");
  await go("plan");
  assert.deepEqual(await chips(page), ["Breakdown: 2027-03-01 20:00 to 2027-03-01 on East"]);
  assert.equal(await text("#answer h1"), "Accept all 2 orders.");

  await go("plant");
  await click("Remove this line");
  await click("Add a line");
  await click("Remove this line");
  assert.match(await text("#notes"), /1 rule for that line went with it.*No longer: Breakdown/s);
  await go("publish");
  assert.doesNotMatch(await download("The plant"), /East|rates/);
});

test("another program's cookie, with any letters in it, does no harm", async (t) => {
  const { context, openTab } = await open(t, { example: true });
  await context.addCookies([{ name: "a", value: "Müller", domain: "127.0.0.1", path: "/" }]);
  assert.equal(await (await openTab()).text("#step-book h1"), "orders.csv");
});

test("the browser is started on a private file, and never sees the token on its command line", async (t) => {
  const env = (folder) => {
    mkdirSync(join(folder, "bin"));
    writeFileSync(
      join(folder, "bin/xdg-open"),
      `#!/bin/sh\necho "$@" > ${folder}/part && mv ${folder}/part ${folder}/given`,
      { mode: 0o755 },
    );
    return { PATH: `${folder}/bin:${process.env.PATH}`, TMPDIR: folder };
  };
  const { context, folder, url, openTab } = await open(t, { example: true, env });
  while (!existsSync(join(folder, "given"))) await setTimeout(20);
  const given = readFileSync(join(folder, "given"), "utf8").trim();
  assert.ok(!given.includes(url.split("=")[1]));
  assert.equal(statSync(given).mode & 0o077, 0);

  await context.clearCookies();
  const { page, text, settled } = await openTab(`file://${given}`);
  await page.reload();
  await settled();
  assert.equal(await text("#step-book h1"), "orders.csv");
});

test("a click straight from a field comes after what was typed there", async (t) => {
  const { page, settled, text, click, go, fill, drop } = await open(t);
  const rate = page.locator("#plant-rate");
  await drop(["a.csv", BOOK], ["p.toml", TWO_LINES]);
  await go("plant");
  await fill(rate, "2");
  await rate.fill("3");
  await click("Undo");
  assert.equal(await rate.inputValue(), "2t/h");

  await page.locator("#line-0-name").fill("East");
  await click("Remove this line");
  assert.deepEqual([await page.locator("#line-0-name").inputValue(), await text("#alert")], ["Line 2", ""]);

  await rate.fill("fast");
  await page.getByText("Next: the plan", { exact: true }).click({ delay: 100 });
  await settled();
  await page.locator("#alert", { hasText: /"fast" is not valid/ }).waitFor();
});

test("a typed date is one change, and a form that is open follows the plant's lines", async (t) => {
  const { page, text, settled, click, go, fill, drop } = await open(t);
  await drop(["a.csv", BOOK], ["p.toml", TWO_LINES]);
  await go("plan");
  await click("Add a breakdown");
  await go("plant");
  await fill(page.locator("#line-0-name"), "East");
  const start = page.locator("#plant-start");
  await start.pressSequentially("02152027");
  await start.blur();
  await settled();
  assert.equal(await start.inputValue(), "2027-02-15");
  await click("Undo");
  assert.equal(await start.inputValue(), "2027-03-01");
  await go("plan");
  assert.match(await text("#tool select"), /East/);
});
