// The plant's single settings as fields. The Plant step has them all, and the plan's tools have some again.

import { box, button, caption } from "./dom.js";
import { saving } from "./faults.js";
import { choice, days, labelled, moment, text, tick } from "./fields.js";
import { edit, labelOf, orNull, run, state } from "./state.js";

/** @type {(key: string) => (value: unknown) => object} */
export const setPlant = (key) => (value) => edit("plant", { values: { [key]: orNull(value) } });

/** Its id starts with the step's name. @type {(key: string, control: typeof text, placeholder?: string) => HTMLElement} */
export function field(key, control, placeholder = "") {
  const more = { id: `${state.step}-${key}`, placeholder };
  return labelled(
    labelOf(key),
    saving((set) => control(state.desk.plant[key], set, more), setPlant(key)),
  );
}

/** @param {string} key */
const switchField = (key) => saving((set) => tick(labelOf(key), !!state.desk.plant[key], set), setPlant(key));

export function startField() {
  const { start } = state.desk.plant;
  /** @type {[string, string][]} */
  const kinds = [
    ["", "On this date"],
    ["now", "Now"],
    ["next-month", "On the first of next month"],
  ];
  const relative = start === "now" || start === "next-month" ? start : undefined;
  const dateField = (/** @type {(text: string) => void} */ set) => moment(start, set, `${state.step}-start`);
  return labelled(
    labelOf("start"),
    box(
      "row tight",
      choice(kinds, relative, (chosen) => run(setPlant("start")(chosen)), { ariaLabel: "When" }),
      relative
        ? button("Move it to the present", () => run(edit("catch-up")), { className: "quiet" })
        : saving(dateField, setPlant("start")),
    ),
  );
}

export function freezing() {
  const effect = "The orders that the kept plan starts within this time stay first on their lines.";
  const condition = state.desk.kept === null ? " It counts once a plan is published." : "";
  return box("several", field("freeze", days, "none"), caption(effect + condition));
}

export const lateness = () =>
  box(
    "several",
    box(
      "row",
      field("grace", days, "never late"),
      field("late_cost", text, "such as 500 or 2%"),
      field("lead_time", days, "none"),
      field("max_early", days, "any time"),
    ),
    switchField("setup_after_release"),
    caption("These are for all orders. If the book has each order's own, say which column that is on the Book step."),
  );

export const parts = () =>
  box(
    "several",
    box("row", field("min_lot", text, "always whole"), field("min_share", text, "such as 90%")),
    caption("An order is split, or accepted short, only where that gains something."),
  );
