// The plant's lines: a count of lines that are alike, or a card for each.

import { box, button, caption } from "./dom.js";
import { mark, saving } from "./faults.js";
import { labelled, rate, span, suggesting, text, tick } from "./fields.js";
import { CLOSURES, SHIFTS, several } from "./lists.js";
import { setPlant } from "./settings.js";
import { edit, labelOf, listOf, orNull, post, run, state, submit } from "./state.js";
import { tableFile } from "./tables.js";

/** @import { Settings } from "./api.js" */

export function linesForm() {
  const { lines } = state.desk.plant;
  if (Array.isArray(lines)) {
    const add = button("Add a line", () => run(edit("add-line")));
    return box("several", caption("What is left empty is the plant's."), ...lines.map(card), add);
  }
  if (lines !== undefined && Number.isNaN(Number(lines))) return tableFile("lines");

  const more = { id: "count-of-lines", type: "number", min: "1", placeholder: "1", className: "short" };
  const count = redrawing((set) => text(lines, set, more), setPlant("lines"));
  const describe = () => run(() => edit(Number(state.desk.plant.lines ?? 1) > 1 ? "name-lines" : "add-line"));
  return box("row", labelled(labelOf("lines"), count), button("Describe lines that differ", describe));
}

/**
 * As `saving`, for a control whose value other controls show too.
 * @type {(build: (set: (text: string) => void) => HTMLElement, command: (text: string) => object) => HTMLElement}
 */
function redrawing(build, command) {
  const control = build(async (typed) => mark(control, await submit((revision) => post(command(typed), revision))));
  return control;
}

/** @type {(line: Settings, at: number) => HTMLElement} */
function card(line, at) {
  /** Its name when a command's turn comes, since it may just have been renamed. */
  const name = () => state.desk.lines[at] ?? line.name;
  /** @type {(key: string, value: unknown) => object} */
  const set = (key, value) => edit("line", { name: name(), values: { [key]: value } });
  /** @type {(key: string, control: typeof text) => HTMLElement} */
  const field = (key, control) =>
    labelled(
      labelOf(key),
      saving(
        (save) => control(line[key], save, { id: `line-${at}-${key}` }),
        (/** @type {string} */ value) => set(key, orNull(value)),
      ),
    );
  const rename = redrawing(
    (save) => text(line.name, save, { id: `line-${at}-name`, className: "short" }),
    (to) => edit("rename-line", { name: name(), to }),
  );
  const setOwnShifts = (/** @type {boolean} */ hasOwn) =>
    run(() => set("shifts", hasOwn ? listOf(state.desk.plant.shifts) : null));
  return box(
    "card several",
    box(
      "row",
      labelled("Name", rename),
      field("rate", rate),
      field("setup", span),
      field("last_product", suggesting("products")),
      button("Remove this line", () => run(() => edit("remove-line", { name: name() })), { className: "quiet" }),
    ),
    tick("It has shifts of its own", "shifts" in line, setOwnShifts),
    "shifts" in line && caption("With none, this line works round the clock."),
    "shifts" in line && several(listOf(line.shifts), (shifts) => set("shifts", shifts), SHIFTS),
    several(listOf(line.closed), (closed) => set("closed", orNull(closed)), CLOSURES),
  );
}
