// The changes that have been made to the plan, what the last one did, and the way back from each.

import { box, button, byId, make, markup, redraw } from "./dom.js";
import { noticeOf } from "./notices.js";
import { save, state } from "./state.js";

/** @type {Record<string, string>} */
const VERBS = {
  take: "Take",
  drop: "Drop",
  "add-shift": "Extra shift:",
  "add-closed": "Breakdown:",
  keep: "Keep the promises of",
  running: "Running now:",
};

/** @param {[string, string]} change */
const describe = ([flag, text]) =>
  flag === "allow-late" ? "Let promises break" : `${VERBS[flag]} ${text.replace("..", " to ")}`;

/** @type {(flag: string, text: string) => void} */
export function change(flag, text) {
  const { changes } = state.desk.choices;
  if (changes.some((made) => made[0] === flag && made[1] === text)) return;
  changes.push([flag, text]);
  save("plan", describe([flag, text]));
}

/** @param {number} at */
export function undo(at = state.desk.choices.changes.length - 1) {
  const { changes } = state.desk.choices;
  const undone = changes[at];
  if (!undone) return;
  changes.splice(at, 1);
  save("plan", `Undone: ${describe(undone)}`);
}

/** @param {boolean} isRefused Whether the last change leaves no plan. */
export function drawChanges(isRefused) {
  const { changes } = state.desk.choices;
  /** @type {(made: [string, string], at: number) => HTMLElement} */
  const listed = (made, at) =>
    make(
      "li",
      {},
      describe(made),
      button("Undo", () => undo(at), { className: "quiet", ariaLabel: `Undo: ${describe(made)}` }),
    );
  redraw(
    byId("changes"),
    changes.length > 0 && make("ul", { className: "chips", ariaLabel: "Changes" }, ...changes.map(listed)),
  );

  const last = changes.at(-1);
  const isUndoable = !!last && (isRefused || describe(last) === state.lastChange);
  const undoLast = isUndoable && button("Undo", () => undo(), { title: "Ctrl+Z" });
  const close = button("Close", () => redraw(byId("effect")), { className: "quiet" });
  const effect = state.lastChange && state.plan?.change;
  redraw(
    byId("effect"),
    isRefused && state.obstacle && noticeOf(state.obstacle, undoLast),
    effect &&
      box(
        "notice",
        box("words", make("p", { className: "caption" }, state.lastChange), markup(effect)),
        box("row", undoLast, close),
      ),
  );
}
