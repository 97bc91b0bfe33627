// Problems, questions and warnings, with a button for each remedy.

import { box, button, byId, caption, make } from "./dom.js";
import { give } from "./roles.js";
import { assign, bookSettings, listOf, save, settingOf, state } from "./state.js";

/** @import { Notice, Remedy } from "./api.js" */

/** The step on which a setting is. @param {string} key */
export const stepOf = (key) => (key === "book" || settingOf(key)?.isOfBook ? "book" : "plant");

/** @param {string} text */
const sentence = (text) => `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;

/** A problem may start with a file's name, which keeps its case. @param {Notice} notice */
export const wording = ({ text }) => text.replace(/^[a-z]+ /, (word) => sentence(word).slice(0, -1));

/** @type {(notice: Notice, ...more: (HTMLElement | false)[]) => HTMLElement} */
export function noticeOf(notice, ...more) {
  const remedies = (notice.remedies ?? []).map((remedy) => button(remedy.label, () => apply(remedy)));
  return box(
    `notice ${notice.kind}`,
    box("words", make("p", {}, wording(notice)), notice.help && caption(sentence(notice.help))),
    box("row", ...remedies, ...more),
  );
}

/** @param {Remedy} remedy */
function apply({ label, key, choice }) {
  const column = typeof choice === "number" && state.book.survey?.columns[choice];
  if (choice === null) return goTo(key);
  if (column) give(column, key);
  else if (key === "allow_late") state.desk.choices.changes.push(["allow-late", "true"]);
  else if (key === "where") bookSettings().where = [...listOf(bookSettings().where), choice];
  else assign(stepOf(key) === "book" ? bookSettings() : state.desk.choices.plant, key, choice);
  // The forms show the setting too, and are drawn again with the desk.
  save("desk", key === "allow_late" ? label : "");
}

/** Puts the keyboard on the control of a setting. @param {string} key */
export function goTo(key) {
  const show = () => {
    const control = byId(`set-${key}`) ?? byId("role-0");
    control?.closest("details")?.setAttribute("open", "");
    control?.scrollIntoView({ block: "center" });
    control?.focus();
  };
  if (location.hash === `#${stepOf(key)}`) return show();
  addEventListener("hashchange", show, { once: true });
  location.hash = stepOf(key);
}
