// The start of a week: when work starts, and what is on each line then.

import { ask } from "./api.js";
import { box, button, byId, caption, make, redraw } from "./dom.js";
import { mark } from "./faults.js";
import { choiceOrText, labelled, lineName } from "./fields.js";
import { setPlant, startField } from "./settings.js";
import { busily, edit, on, post, refuse, run, state, submit } from "./state.js";

/** @import { Outlook, Queue } from "./api.js" */

/** In milliseconds. */
const WEEK = 7 * 86_400_000;

/** Whether the planner has asked for this form. After a new book it shows by itself. */
let isOpen = false;
/** What the planner has chosen for each line, until that is confirmed. @type {Map<string, string>} */
const chosen = new Map();

export function openRunning() {
  isOpen = true;
  drawRunning();
  byId("running").scrollIntoView({ block: "nearest" });
}

function close() {
  isOpen = false;
  chosen.clear();
  drawRunning();
}

export function drawRunning() {
  const { awaitsRunning, plant } = state.desk;
  if (!state.book.facts || !(isOpen || awaitsRunning)) return redraw(byId("running"));
  const [, day, time] = /^(\d{4}-\d\d-\d\d)(.*)$/.exec(plant.start ?? "") ?? [];
  const weekLater = () => {
    const later = new Date(Date.parse(day ?? "") + WEEK).toISOString().slice(0, 10);
    run(setPlant("start")(later + time));
  };
  redraw(
    byId("running"),
    box(
      "card several",
      make("h2", {}, "What is running now?"),
      awaitsRunning && caption("Check the start, and confirm the order that is on each line then."),
      state.book.facts.isDated &&
        box("row", startField(), day && button("A week later", weekLater, { className: "quiet" })),
      make("form", { id: "running-orders", className: "row" }),
    ),
  );
  drawOrders();
}

// A new start has other orders on the lines.
on("desk", () => {
  if (state.step === "plan") drawOrders();
});

async function drawOrders() {
  const { revision, lines: names } = state.desk;
  if (!document.getElementById("running-orders")) return;
  /** @type {Outlook | undefined} */
  const outlook = await busily(() => ask("GET", `outlook?revision=${revision}`).catch(refuse));
  const form = document.getElementById("running-orders");
  if (!form || !outlook || revision !== state.desk.revision) return;

  const lines = outlook.lines ?? names.map((name) => ({ name, orders: [], hasBegun: false }));
  const confirm = make("button", { className: "main" }, "Confirm");
  form.onsubmit = async (event) => {
    event.preventDefault();
    const running = lines.filter(runningOn).map((line) => runningOn(line) + (lines.length > 1 ? `@${line.name}` : ""));
    const refusal = await submit((revision) => post(edit("running", { orders: running }), revision));
    if (refusal) mark(form, refusal);
    else close();
  };
  redraw(
    form,
    ...lines.map(lineField),
    confirm,
    !state.desk.awaitsRunning && button("Close", close, { className: "quiet" }),
    caption(
      `From ${outlook.start ?? "the start"}, each of these goes on first, with no set-up. The book should hold what is left of it.`,
    ),
  );
}

/** What the planner has chosen, or has said before, or else what the kept plan has on the line. @param {Queue} line */
function runningOn({ name, orders, hasBegun }) {
  const { changes, lines, awaitsRunning } = state.desk;
  const suffix = lines.length > 1 ? `@${name}` : "";
  const said = changes.find(({ flag, text }) => flag === "running" && text.endsWith(suffix))?.text;
  const expected = awaitsRunning && hasBegun ? orders[0]?.[0] : "";
  return chosen.get(name) ?? said?.slice(0, said.length - suffix.length) ?? expected ?? "";
}

/** @type {(line: Queue, at: number) => HTMLElement} */
function lineField(line, at) {
  const set = (/** @type {string} */ id) => void chosen.set(line.name, id);
  const other = line.orders.length > 0 ? "An order further down, or another…" : "An order…";
  const control = choiceOrText([["", "Nothing"], ...line.orders], other, runningOn(line), set, { id: `running-${at}` });
  return labelled(state.desk.lines.length > 1 ? lineName(line.name) : "On the line", control);
}
