// Times a change in the workbench, from the click to the next picture, and prints the table of `docs/methods/performance.md`.
// Run it as `node benches/workbench.js`, after `cargo build --release` and `npm ci`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";

const ROUNDS = 11;

/** A quarter's orders, about twice as many as the line can make. */
function book(orders) {
  const row = (_, at) => {
    const due = new Date(Date.UTC(2027, 0, 11 + ((at * 7919) % 80))).toISOString().slice(0, 10);
    return `SO-${at},Customer ${at % 311},Coil ${at % 12},${1 + ((at * at) % 997)},${due},${(at * 31) % 90_000}`;
  };
  return `Order,Customer,Product,Tons,Due date,Value\n${Array.from({ length: orders }, row).join("\n")}`;
}

/** Runs in the page. Gives the time until the new plan is painted, until what is out of sight is too, and the longest pause. */
async function takeAnOrder() {
  const picture = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const button = document.querySelector("#rejected tbody button");
  button.scrollIntoView({ block: "center" });
  await picture();
  const started = performance.now();
  button.click();
  let [last, shown, pause, isDone] = [started, 0, 0, false];
  while (!isDone) {
    isDone = document.body.ariaBusy === "false";
    const hasNewRows = await new Promise((resolve) =>
      requestAnimationFrame(() => setTimeout(resolve, 0, !button.isConnected)),
    );
    [last, pause] = [performance.now(), Math.max(pause, performance.now() - last)];
    if (hasNewRows) shown ||= last - started;
  }
  return [shown, last - started, pause];
}

const folder = mkdtempSync(join(tmpdir(), "duely-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
console.log("| orders | a change shows after, ms | out of sight too, ms | longest pause of the page, ms |");
console.log("| ---: | ---: | ---: | ---: |");
for (const orders of [5000, 800_000]) {
  const files = [join(folder, "orders.csv"), "--plant", join(folder, "plant.toml")];
  writeFileSync(files[0], book(orders));
  writeFileSync(files[2], `start = 2027-01-04\nrate = "${orders / 4}t/h"\nshifts = ["Mon-Fri 06:00-22:00"]`);
  const server = spawn(process.env.DUELY ?? "target/release/duely", [
    "open",
    "--no-browser",
    "--workspace",
    join(folder, `workspace-${orders}`),
    ...files,
  ]);
  const page = await browser.newPage();
  await page.goto(`${String((await once(server.stdout, "data"))[0]).trim()}#plan`);
  await page.locator("#rejected").waitFor();

  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await page.evaluate(takeAnOrder));
  const median = (at) => rounds.map((round) => round[at]).sort((a, b) => a - b)[ROUNDS >> 1];
  console.log(`| ${orders} | ${median(0).toFixed(0)} | ${median(1).toFixed(0)} | ${median(2).toFixed(0)} |`);
  server.kill();
}
await browser.close();
rmSync(folder, { recursive: true });
