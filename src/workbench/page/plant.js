// Step 2: the plant as a form.

import { box, button, byId, caption, fold, make, redraw, stepLink } from "./dom.js";
import { reveal, saving } from "./faults.js";
import { clock, labelled, moment, rate, span, suggesting, suggestions } from "./fields.js";
import { fileButton } from "./files.js";
import { linesForm } from "./lines.js";
import { CLOSURES, SHIFTS, several } from "./lists.js";
import { noticeOf, whenAskedFor } from "./notices.js";
import { isUnfinished } from "./plan.js";
import { field, freezing, lateness, parts, setPlant, startField } from "./settings.js";
import { labelOf, listOf, state } from "./state.js";
import { changeoversTable, closedTable, ratesTable, tableFile } from "./tables.js";

export function drawPlant() {
  const { plant } = state.desk;
  const { unit, isDated = true, products = [] } = state.book.facts ?? {};
  const has = (/** @type {string[]} */ ...keys) => keys.some((key) => key in plant);
  const hasCalendar = isDated || has("start", "zone", "shifts", "closed");

  redraw(
    byId("step-plant"),
    box(
      "heading",
      make("h1", {}, "The plant"),
      fileButton("Open a saved plant", "plant"),
      stepLink("Next: the plan", "plan"),
    ),
    make(
      "p",
      { className: "lead" },
      hasCalendar
        ? "A start and a rate are enough for a first plan. After that, the plan shows what each change here gains and loses."
        : "The due dates are plain numbers, so the plan needs nothing from here.",
    ),
    make("div", { id: "notices-of-plant", ariaLive: "polite" }),
    make(
      "section",
      { className: "row" },
      hasCalendar && startField(),
      field("rate", rate, `such as 120${unit ?? ""}/h`),
      hasCalendar && field("zone", suggesting("zones"), "UTC"),
    ),
    hasCalendar &&
      part(
        "shifts",
        "With none, the plant works round the clock.",
        several(listOf(plant.shifts), setPlant("shifts"), SHIFTS),
      ),
    hasCalendar && part("closed", "A date with no time is closed all day.", closedTime()),
    fold("plant-lines", "Several lines", has("lines"), linesForm()),
    fold("plant-rates", "Rates by product", has("rates"), ratesTable()),
    fold(
      "plant-changeovers",
      "Set-ups and changeovers",
      has("changeovers", "changeover", "setup", "last_product"),
      box(
        "row",
        field("setup", span, "none"),
        field("changeover", span, "none"),
        field("last_product", suggesting("products"), "any product"),
      ),
      changeoversTable(),
    ),
    fold(
      "fold-lateness",
      "Grace, late costs and lead times",
      has("grace", "late_cost", "lead_time", "max_early", "setup_after_release"),
      lateness(),
    ),
    fold("fold-parts", "Orders in parts, or short", has("min_lot", "min_share"), parts()),
    fold("fold-freezing", "Freezing the first days", has("freeze"), freezing()),
    fold(
      "fold-ends",
      "Due time, and the end of the plan",
      has("due_time", "until"),
      box(
        "row",
        field("due_time", clock, "24:00"),
        labelled(
          labelOf("until"),
          saving((set) => moment(plant.until, set, "plant-until"), setPlant("until")),
        ),
      ),
    ),
    suggestions("zones", Intl.supportedValuesOf("timeZone")),
    suggestions("products", products),
  );
  drawPlantNotices();
}

/** @type {(key: string, remark: string, control: HTMLElement) => HTMLElement} */
const part = (key, remark, control) =>
  make("section", { id: `plant-${key}` }, make("h2", {}, labelOf(key)), caption(remark), control);

function closedTime() {
  const { closed } = state.desk.plant;
  if (typeof closed === "string" && /\.[a-z]{3,}$/i.test(closed)) return tableFile("closed");
  if (listOf(closed).some((entry) => typeof entry === "object")) return closedTable();
  return several(listOf(closed), setPlant("closed"), CLOSURES);
}

/** @param {string} key */
const show = (key) => reveal(document.getElementById(`plant-${key}`));
whenAskedFor("plant", show);

/** Shows what stands in the way of a plan and what is doubtful, without disturbing whoever is typing. */
export function drawPlantNotices() {
  const { obstacle, notices = [] } = state.book.facts ? state.outlook : {};
  const key = obstacle?.setting;
  for (const old of byId("step-plant").querySelectorAll(".at-fault")) old.classList.remove("at-fault");
  document.getElementById(`plant-${key}`)?.classList.add("at-fault");

  const awaited = state.desk.awaited.includes(key ?? "") && fileButton("Choose the file", key ?? "");
  const showMe = !!key && !obstacle?.remedies?.length && button("Show me", () => show(key));
  redraw(
    byId("notices-of-plant"),
    obstacle && noticeOf(isUnfinished() ? { kind: "question", text: obstacle.text } : obstacle, awaited || showMe),
    ...notices.map((notice) => noticeOf(notice)),
  );
}
