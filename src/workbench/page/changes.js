// The changes that stand, what the last ones did, and the way back from each.

import { box, button, byId, caption, chip, make, markup, redraw } from "./dom.js";
import { goBackTo, redo, undo } from "./header.js";
import { noticeOf } from "./notices.js";
import { edit, run, state, tell } from "./state.js";

/** So many of the changes since the last plan are named. */
const MOST_NAMED = 6;

export function drawChanges() {
  const { changes, kept } = state.desk;
  const chips = changes.map(({ flag, text, words }) => chip(words, () => run(edit("withdraw", { flag, text }))));
  if (kept !== null) chips.unshift(chip(`Keep the promises of ${kept}`, () => run(edit("stop-keeping"))));
  redraw(byId("changes"), chips.length > 0 && make("ul", { className: "chips", ariaLabel: "Changes" }, ...chips));
}

/** What else the last change has led to, or that one has just been undone. */
export function drawNotes() {
  const { last, undone } = state.desk;
  const close = button("Close", () => redraw(byId("notes")), { className: "quiet" });
  const text = undone === null ? last.notes.join("\n") : `Undone: ${undone}`;
  const back = undone === null ? button("Undo", undo) : button("Redo", redo);
  redraw(byId("notes"), text && noticeOf({ kind: "note", text }, back, close));
}

/** What has been gained and lost since the last plan, by all the changes in between. */
export function drawEffect() {
  const effect = state.plan?.effect;
  if (!effect) return redraw(byId("effect"));
  const { changes, since } = effect;
  const named = changes.slice(-MOST_NAMED).join(" · ");
  const more = changes.length > MOST_NAMED ? `, and ${changes.length - MOST_NAMED} more before them` : "";
  const summary = changes.length > 1 ? `${changes.length} changes together: ${named}${more}` : named;
  const close = () => {
    redraw(byId("effect"));
    // The status in the top bar repeats the effect, so it is drawn again.
    tell("busy");
  };
  redraw(
    byId("effect"),
    box(
      "notice",
      box("words", caption(summary), markup(effect.markup)),
      box(
        "row",
        button(changes.length > 1 ? "Undo these" : "Undo this", () => goBackTo(since)),
        button("Close", close, { className: "quiet" }),
      ),
    ),
  );
}
