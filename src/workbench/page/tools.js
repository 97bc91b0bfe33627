// What a planner can ask of a plan. The usual things are in the first row, and the rest fold out.

import { box, button, byId, caption, fold, goToStep, make, redraw } from "./dom.js";
import { mark, reveal } from "./faults.js";
import { choice, choiceOrText, closure, labelled, lineChoice, shift, text } from "./fields.js";
import { fileButton } from "./files.js";
import { whenAskedFor } from "./notices.js";
import { quoteForm } from "./quote.js";
import { holders } from "./roles.js";
import { openRunning } from "./running.js";
import { freezing, lateness, parts, setPlant } from "./settings.js";
import { edit, labelOf, post, run, state, submit } from "./state.js";

/**
 * @import { Control } from "./fields.js"
 * @typedef {{ label: string, form: () => HTMLElement, keys: string[], showsSettings?: boolean }} Tool
 *   A remedy for one of its `keys` opens it. If it `showsSettings`, it is drawn again when they may have changed.
 */

/** @type {[string, string][]} */
const AIMS = [
  ["", "The most orders"],
  ["value", "The most value"],
  ["quantity", "The most quantity"],
  ["orders,value", "The most orders, then value"],
  ["orders,quantity", "The most orders, then quantity"],
];
/** @type {[string, string][]} */
const TIME_LIMITS = [
  ["", "Up to 10 seconds"],
  ["60", "A minute"],
  ["600", "Ten minutes"],
];

/** @satisfies {Record<string, Tool>} */
const TOOLS = {
  breakdown: {
    label: "Add a breakdown",
    keys: ["add_closed"],
    form: () => lineChange("add-closed", closure, "", "Add this breakdown"),
  },
  shift: {
    label: "Add a shift",
    keys: ["add_shift"],
    form: () => lineChange("add-shift", shift, "Sun 06:00-14:00", "Add this shift, every week"),
  },
  quote: { label: "Ask for a quote", keys: [], form: quoteForm },
  freezing: { label: "Freeze the first days", keys: [], form: freezing, showsSettings: true },
  lateness: { label: "Grace and late costs", keys: [], form: lateness, showsSettings: true },
  priorities: { label: "Priorities", keys: ["prefer"], form: priorities, showsSettings: true },
  parts: { label: "Orders in parts", keys: [], form: parts, showsSettings: true },
  promises: { label: "Promises", keys: ["allow_late", "spread", "reshuffle"], form: promises, showsSettings: true },
};

/** The tool whose form is open. @type {Tool | null} */
let current = null;

/** What the open form offers to choose from. */
let offered = "";
const onOffer = () => JSON.stringify([state.desk.lines, state.book.facts?.products, state.book.facts?.unit]);

/** @param {Tool | null} tool */
function open(tool) {
  current = tool;
  offered = onOffer();
  const close = button("Close", () => open(null), { className: "quiet" });
  redraw(byId("tool"), tool && box("card", box("heading", make("h2", {}, tool.label), close), tool.form()));
}

/** @param {Tool} tool */
const opener = (tool) =>
  button(tool.label, () => {
    open(tool);
    byId("tool").querySelector("input")?.focus();
  });

const findOrder = () => reveal(document.querySelector("#result input"));

export function drawTools() {
  const { plant, timeLimit } = state.desk;
  const { hasValues, isDated } = state.book.facts ?? {};
  const aim = plant.maximize === "orders" ? "" : plant.maximize;
  const aims = AIMS.filter(([own]) => hasValues || !own.includes("value") || own === aim);
  const setTimeLimit = (/** @type {string} */ seconds) => run(edit("time-limit", { seconds: seconds || null }));
  const showLoad = () => reveal(document.getElementById("weeks") ?? document.getElementById("load"));
  redraw(
    byId("tools"),
    box(
      "row",
      labelled(
        labelOf("maximize"),
        choice(aims, aim, (chosen) => run(setPlant("maximize")(chosen)), { id: "plan-maximize" }),
      ),
      button("Take or drop an order", findOrder),
      isDated && opener(TOOLS.breakdown),
      isDated && opener(TOOLS.shift),
      opener(TOOLS.quote),
      button("See the load", showLoad),
    ),
    fold(
      "more-tools",
      "More to try",
      false,
      box(
        "row",
        button("Say what is running", openRunning),
        ...[TOOLS.freezing, TOOLS.lateness, TOOLS.priorities, TOOLS.parts, TOOLS.promises].map(opener),
        button("Try a change to the plant", () => goToStep("plant")),
        fileButton("Keep an earlier plan", "plan"),
        labelled(labelOf("time_limit"), choice(TIME_LIMITS, timeLimit ?? "", setTimeLimit, { id: "plan-time_limit" })),
        button("Search afresh", () => run(edit("search-afresh")), {
          title: "A change only repairs the plan. This searches from the start.",
        }),
      ),
    ),
  );
  if (current?.showsSettings || offered !== onOffer()) open(current);
}

whenAskedFor("plan", (key) => {
  const tool = Object.values(TOOLS).find((/** @type {Tool} */ tool) => tool.keys.includes(key));
  if (tool) open(tool);
  if (key === "running") openRunning();
  else if (key === "take" || key === "drop") findOrder();
  else reveal(tool ? byId("tool") : document.getElementById(`plan-${key}`));
});

/**
 * A form that adds one change. It stays open with its fault if that is refused.
 * @type {(label: string, change: () => { flag: string, text: string } | null, ...controls: (HTMLElement | false)[]) => HTMLElement}
 */
function changeForm(label, change, ...controls) {
  const form = make("form", { className: "row" }, ...controls, make("button", { className: "main" }, label));
  form.onsubmit = async (event) => {
    event.preventDefault();
    const wanted = change();
    if (!wanted) return reveal(form);
    const refusal = await submit((revision) => post(edit("add", wanted), revision));
    if (refusal) mark(form, { ...refusal, help: wanted.flag === "prefer" ? null : refusal.help });
    else open(null);
  };
  return form;
}

/** A change to every line or to one. @type {(flag: string, control: Control, fresh: string, label: string) => HTMLElement} */
function lineChange(flag, control, fresh, label) {
  const typed = { text: fresh, line: "" };
  const change = () => (typed.text ? { flag, text: typed.line ? `${typed.text}@${typed.line}` : typed.text } : null);
  return changeForm(
    label,
    change,
    control(fresh, (text) => Object.assign(typed, { text })),
    state.desk.lines.length > 1 &&
      labelled(
        "On",
        lineChoice("Every line", "", (line) => Object.assign(typed, { line })),
      ),
  );
}

function priorities() {
  const { customers = [] } = state.book.facts ?? {};
  /** @type {[string, string][]} */
  const columns = (state.book.survey?.columns ?? []).map(({ name, header }) => [name, header || `Column ${name}`]);
  const setColumn = (/** @type {string} */ priority) => run(edit("book", { values: { priority } }));
  const typed = { customer: "", order: "" };
  const preference = () => {
    const which = typed.order || (typed.customer && `customer=${typed.customer}`);
    return which ? { flag: "prefer", text: which } : null;
  };
  /** @type {[string, string][]} */
  const options = customers.map((name) => [name, name]);
  const customer = choiceOrText(
    [["", "None"], ...options],
    "Another…",
    "",
    (customer) => Object.assign(typed, { customer }),
    {},
  );
  return box(
    "several",
    labelled("The column of priorities", choice([["", "None"], ...columns], holders("priority")[0], setColumn)),
    caption("A lower number, High or A comes first. No order is rejected for any number of a later priority."),
    changeForm(
      "Put them before all others",
      preference,
      customers.length > 0 && labelled("A customer", customer),
      labelled(
        customers.length > 0 ? "Or one order" : "One order",
        text("", (order) => Object.assign(typed, { order }), { className: "short" }),
      ),
    ),
  );
}

function promises() {
  /** Of these switches, at most one is on. @type {(options: [string, string][]) => HTMLElement} */
  const switches = (options) => {
    const on = options.find(([flag]) => state.desk.changes.some((change) => change.flag === flag))?.[0];
    return choice(options, on, (flag) => run(edit(flag ? "add" : "withdraw", { flag: flag || on, text: "true" })));
  };
  return box(
    "row",
    labelled(
      "If they cannot all be on time",
      switches([
        ["", "Stop, and ask me"],
        ["allow-late", "Break as few as can be"],
        ["spread", "Share the delay"],
      ]),
    ),
    labelled(
      "The kept plan's orders",
      switches([
        ["", "Move only for a real gain"],
        ["reshuffle", "Move freely"],
      ]),
    ),
  );
}
