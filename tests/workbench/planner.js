// Drives a browser through the workbench as a planner would. The tests run by `npm test`, after `cargo test`.
// DUELY, CHROMIUM and FIREFOX may name other programs. With SCREENSHOTS set to a folder, each step is pictured there.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { chromium, firefox } from "playwright-core";

export const DUELY = resolve(process.env.DUELY ?? "target/debug/duely");
const EXAMPLE = ["examples/orders.csv", "--plant", "examples/plant.toml"];

const BROWSERS = {
  chromium: () => chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" }),
  firefox: () =>
    firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr" }),
};

/** Starts `duely open` and a browser on it, and fails the test on any error in the page. */
export async function open(t, { example = false, browser: kind = "chromium", env } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "duely-"));
  const browser = await BROWSERS[kind]();
  t.after(() => browser.close());
  const context = await browser.newContext({ viewport: { width: 1280, height: 860 } });
  const errors = [];
  let server;
  let url;
  const start = async (args) => {
    const all = ["open", "--workspace", join(folder, "workspace"), ...(env ? [] : ["--no-browser"]), ...args];
    server = spawn(DUELY, all, { env: { ...process.env, ...env?.(folder) } });
    url = String((await once(server.stdout, "data"))[0]).trim();
  };
  const kill = () => server.kill("SIGKILL") && once(server, "exit");
  t.after(async () => {
    await kill();
    rmSync(folder, { recursive: true });
    assert.deepEqual(errors, []);
  });

  const openTab = async (address = url) => {
    const page = await context.newPage();
    page.setDefaultTimeout(Number(process.env.WAIT ?? 30_000));
    page.on("pageerror", (error) => errors.push(error.stack));
    // A browser logs each refusal.
    const isFault = (message) => message.type() === "error" && !message.text().startsWith("Failed to load resource");
    page.on("console", (message) => isFault(message) && errors.push(message.text()));
    page.on(
      "request",
      (request) => /^(file:|data:|(blob:)?http:\/\/127\.0\.0\.1:)/.test(request.url()) || errors.push(request.url()),
    );
    await page.goto(address);
    const tab = controls(page, folder, kind);
    await tab.settled();
    return tab;
  };
  await start(example ? EXAMPLE : []);
  const restart = async () => {
    await kill();
    await start([]);
    return openTab();
  };
  return { ...(await openTab()), context, url, openTab, restart };
}

function controls(page, folder, browser) {
  const settled = () => page.locator("body[aria-busy=false]").waitFor();
  const shown = (locator) => locator.filter({ visible: true }).first();
  const field = (label) => (typeof label === "string" ? shown(page.getByLabel(label)) : label);
  const button = (name) => shown(page.getByRole("button", { name, exact: typeof name === "string" }));
  const downloaded = async (label) => {
    const [download] = await Promise.all([page.waitForEvent("download"), planner.click(label)]);
    return [download.suggestedFilename(), readFileSync(await download.path())];
  };
  /** Debian's Firefox tells of no download, so the file is taken as the page hands it over. */
  const handedOver = async (label) => {
    const take = async (control) => {
      const create = URL.createObjectURL;
      const blob = await new Promise((resolve) => {
        URL.createObjectURL = (blob) => resolve(blob) ?? create(blob);
        control.click();
      });
      URL.createObjectURL = create;
      return [control.title, [...new Uint8Array(await blob.arrayBuffer())]];
    };
    const [name, bytes] = await button(label).evaluate(take);
    return [name, Buffer.from(bytes)];
  };
  const planner = {
    page,
    folder,
    settled,
    button,
    text: (selector) => page.locator(selector).first().innerText(),
    async click(name) {
      await button(name).click();
      await settled();
    },
    async go(step) {
      await page.locator(`#top a[href="#${step}"]`).click();
      await page.locator(`#step-${step}:not([hidden])`).waitFor({ state: "attached" });
      await settled();
    },
    async fill(label, value) {
      await field(label).fill(value);
      await field(label).blur();
      await settled();
    },
    async choose(label, option) {
      await field(label).selectOption(option);
      await settled();
    },
    /** Each file is a name and its content. */
    async drop(...files) {
      const listed = files.map(([name, content]) => [name, [...Buffer.from(content)]]);
      await page.evaluate((listed) => {
        const dataTransfer = new DataTransfer();
        for (const [name, bytes] of listed) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
      }, listed);
      await settled();
    },
    async pick(label, [name, content]) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(label).click()]);
      await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
      await settled();
    },
    /** Saves the file in the folder, and gives its text. */
    async download(label) {
      const [name, bytes] = await (browser === "firefox" ? handedOver(label) : downloaded(label));
      writeFileSync(join(folder, name), bytes);
      return String(bytes);
    },
    /** The book and any tables are in the folder already. */
    async assertCommandGivesThePlan() {
      await planner.go("publish");
      for (const label of ["The workbook", "The plant"]) await planner.download(label);
      const [data, workbook] = [await planner.download("The data"), readFileSync(join(folder, "plan.xlsx"))];
      const env = { ...process.env, PATH: `${dirname(DUELY)}:${process.env.PATH}` };
      execFileSync("bash", ["-c", `${await page.locator("#script pre").textContent()} -o again.json`], {
        cwd: folder,
        env,
      });
      const runs = (json) =>
        JSON.parse(json).orders.map(({ id, status, line, start, end }) => [id, status, line, start, end]);
      assert.deepEqual(runs(readFileSync(join(folder, "again.json"), "utf8")), runs(data));
      assert.deepEqual(readFileSync(join(folder, "plan.xlsx")), workbook);
    },
    async picture(name) {
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} overflows`);
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `${browser}-${name}.png`) });
    },
  };
  return planner;
}
