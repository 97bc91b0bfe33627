// Problems, questions and warnings, with a button for each remedy.

import { box, button, byId, caption, make } from "./dom.js";
import { give, ROLES } from "./roles.js";
import { assign, bookSettings, listOf, save, state } from "./state.js";

/** @import { Notice, Remedy } from "./api.js" */

const OF_BOOK = [
  ...Object.keys(ROLES),
  "book",
  "sheet",
  "decimal",
  "date_format",
  "where",
  "fill_down",
  "skip_invalid",
];

/** The step on which a setting is. @param {string} key */
export const stepOf = (key) => (OF_BOOK.includes(key) ? "book" : "plant");

/** @param {string} text */
const sentence = (text) => `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;

/** The library names settings as flags, which mean nothing here. @param {string} text */
export const withoutFlags = (text) =>
  text
    .replace(/^--status /, "The status ")
    .replace(/^--where /, "The test of the rows ")
    .replace(/ not a valid --([a-z-]+)$/, " not valid as $1");

/** A problem without the book's name, which is on the page already. @param {Notice} notice */
export function wording(notice) {
  const [text, name] = [withoutFlags(notice.text), state.desk.book ?? ""];
  const isNamed = text.startsWith(`${name}, `) || text.startsWith(`${name}: `);
  return isNamed
    ? sentence(text.slice(name.length + 2))
    : text.replace(/^[a-z]+ /, (word) => sentence(word).slice(0, -1));
}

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
