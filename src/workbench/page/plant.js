// Step 2: the plant file as a form.

import { box, button, byId, caption, fold, make, redraw, stepLink } from "./dom.js";
import {
  CLOSURES,
  choice,
  clock,
  days,
  labelled,
  moment,
  rate,
  SHIFTS,
  several,
  span,
  suggesting,
  suggestions,
  text,
  tick,
} from "./fields.js";
import { fileButton } from "./files.js";
import { goTo, noticeOf, stepOf } from "./notices.js";
import { assign, labelOf, listOf, save, state } from "./state.js";
import { changeoversTable, ratesTable, tableFile } from "./tables.js";

/** @import { Settings } from "./api.js" */

/** @type {(settings: Settings, key: string) => (value: unknown) => void} */
const setter = (settings, key) => (value) => {
  assign(settings, key, value);
  save("plan");
};

/** @type {(settings: Settings, key: string) => (values: string[]) => void} */
const listSetter = (settings, key) => (values) => setter(settings, key)(values.length > 0 && values);

export function drawPlant() {
  const { plant } = state.desk.choices;
  const { unit, isDated = true, products = [] } = state.book.facts ?? {};
  /** @type {(key: string, control: typeof text, placeholder?: string) => HTMLElement} */
  const field = (key, control, placeholder = "") =>
    labelled(labelOf(key), control(plant[key], setter(plant, key), { id: `set-${key}`, placeholder }));
  /** @type {(list: string) => typeof text} */
  const suggested = (list) => (value, set, more) => suggesting(text(value, set, more), list);
  const has = (/** @type {string[]} */ ...keys) => keys.some((key) => key in plant);
  const hasCalendar = isDated || has("start", "zone", "shifts", "closed");

  redraw(
    byId("plant-form"),
    box(
      "heading",
      make("h1", {}, "The plant"),
      fileButton("Open a plant file", "plant"),
      stepLink("Next: the plan", "plan"),
    ),
    make(
      "p",
      { className: "lead" },
      hasCalendar
        ? "A start and a rate are enough for a first plan."
        : "The due dates are plain numbers, so the plan needs nothing from here.",
    ),
    make(
      "section",
      { className: "row" },
      hasCalendar && labelled(labelOf("start"), start(plant)),
      field("rate", rate, `such as 120${unit ?? ""}/h`),
      hasCalendar && field("zone", suggested("zones"), "UTC"),
    ),
    hasCalendar &&
      part(
        labelOf("shifts"),
        "With none, the plant works round the clock.",
        several(listOf(plant.shifts), listSetter(plant, "shifts"), SHIFTS),
      ),
    hasCalendar &&
      part(
        labelOf("closed"),
        "A date with no time is closed all day.",
        typeof plant.closed === "string" && /\.[a-z]{3,}$/i.test(plant.closed)
          ? tableFile("closed", drawPlant)
          : several(listOf(plant.closed), listSetter(plant, "closed"), CLOSURES),
      ),
    fold("lines", "Several lines", has("lines"), lines(plant)),
    fold("rates", "Rates by product", has("rates"), ratesTable(drawPlant)),
    fold(
      "changeovers",
      "Set-ups and changeovers",
      has("changeovers", "changeover", "setup", "last_product"),
      box(
        "row",
        field("setup", span, "none"),
        field("changeover", span, "none"),
        field("last_product", suggested("products"), "any product"),
      ),
      changeoversTable(drawPlant),
    ),
    fold(
      "lateness",
      "Grace, late costs and lead times",
      has("grace", "late_cost", "lead_time", "max_early", "setup_after_release"),
      box(
        "row",
        field("grace", days, "never late"),
        field("late_cost", text, "such as 500 or 2%"),
        field("lead_time", days, "none"),
        field("max_early", days, "any time"),
      ),
      tick(labelOf("setup_after_release"), !!plant.setup_after_release, setter(plant, "setup_after_release")),
    ),
    fold(
      "parts",
      "Orders in parts, or short",
      has("min_lot", "min_share"),
      box("row", field("min_lot", text, "always whole"), field("min_share", text, "such as 90%")),
    ),
    fold(
      "ends",
      "Due time, and the end of the plan",
      has("due_time", "until"),
      box(
        "row",
        field("due_time", clock, "24:00"),
        labelled(labelOf("until"), moment(plant.until, setter(plant, "until"), "set-until")),
      ),
    ),

    suggestions("zones", Intl.supportedValuesOf("timeZone")),
    suggestions("products", products),
  );
  drawPlantNotices();
}

/** @type {(title: string, remark: string, control: HTMLElement) => HTMLElement} */
const part = (title, remark, control) => make("section", {}, make("h2", {}, title), caption(remark), control);

/** @param {Settings} plant */
function start(plant) {
  /** @type {[string, string][]} */
  const kinds = [
    ["", "On this date"],
    ["now", "Now"],
    ["next-month", "On the first of next month"],
  ];
  const kind = kinds.find(([kind]) => kind && kind === plant.start)?.[0];
  const setKind = (/** @type {string} */ chosen) => {
    setter(plant, "start")(chosen);
    drawPlant();
  };
  return box(
    "row tight",
    choice(kinds, kind, setKind, { ariaLabel: "When" }),
    !kind && moment(plant.start, setter(plant, "start"), "set-start"),
  );
}

/** @param {Settings} plant */
function lines(plant) {
  if (typeof plant.lines === "string" && Number.isNaN(Number(plant.lines))) return tableFile("lines", drawPlant);
  const setLines = (/** @type {Settings[]} */ rows) => {
    setter(plant, "lines")(rows.length > 0 && rows);
    drawPlant();
  };
  if (!Array.isArray(plant.lines)) {
    const name = () => {
      const length = Math.min(Math.max(Number(plant.lines ?? 2), 1), 200);
      setLines(Array.from({ length }, (_, at) => ({ name: `Line ${at + 1}` })));
    };
    const count = text(plant.lines, setter(plant, "lines"), {
      id: "set-lines",
      type: "number",
      min: "1",
      placeholder: "1",
      className: "short",
    });
    return box("row", labelled(labelOf("lines"), count), button("Describe lines that differ", name));
  }
  /** @type {Settings[]} */
  const rows = plant.lines;
  const add = () => setLines([...rows, { name: `Line ${rows.length + 1}` }]);
  const cards = rows.map((line, at) => lineCard(line, () => setLines(rows.toSpliced(at, 1))));
  return box(
    "several",
    caption("What is left empty is the plant's."),
    ...cards,
    button("Add a line", add, { id: "set-lines" }),
  );
}

/** @type {(line: Settings, remove: () => void) => HTMLElement} */
function lineCard(line, remove) {
  const setOwnShifts = (/** @type {boolean} */ hasOwn) => {
    setter(line, "shifts")(hasOwn && listOf(state.desk.choices.plant.shifts));
    drawPlant();
  };
  return box(
    "card several",
    box(
      "row",
      labelled("Name", text(line.name, setter(line, "name"), { className: "short" })),
      labelled(labelOf("rate"), rate(line.rate, setter(line, "rate"))),
      labelled(labelOf("setup"), span(line.setup, setter(line, "setup"))),
      labelled(labelOf("last_product"), suggesting(text(line.last_product, setter(line, "last_product")), "products")),
      button("Remove this line", remove, { className: "quiet" }),
    ),
    tick("It has shifts of its own", "shifts" in line, setOwnShifts),
    "shifts" in line && caption("With none, this line works round the clock."),
    "shifts" in line && several(listOf(line.shifts), setter(line, "shifts"), SHIFTS),
    several(listOf(line.closed), listSetter(line, "closed"), CLOSURES),
  );
}

/** Shows what stands in the way of a plan, without disturbing whoever is typing. */
export function drawPlantNotices() {
  const obstacle = state.book.facts ? state.obstacle : null;
  const key = obstacle?.setting;
  for (const control of byId("plant-form").querySelectorAll("[id^=set-]")) {
    control.ariaInvalid = String(control.id === `set-${key}`);
  }
  if (!obstacle) return redraw(byId("plant-notices"));
  const isEmpty = !!key && stepOf(key) === "plant" && !(key in state.desk.choices.plant);
  const notice = isEmpty ? { ...obstacle, kind: /** @type {const} */ ("question"), help: null } : obstacle;
  redraw(byId("plant-notices"), noticeOf(notice, !!key && button("Show me", () => goTo(key))));
}
