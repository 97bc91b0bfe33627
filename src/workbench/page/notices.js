// Problems, questions and warnings, with a button for each remedy.

import { box, button, caption, goToStep, make } from "./dom.js";
import { give } from "./roles.js";
import { corrections, edit, listOf, orNull, run, state } from "./state.js";

/** @import { Notice, Remedy } from "./api.js" */

/** @param {string} text */
const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
export const sentence = (text) => capitalized(text) + (/[.?]$/.test(text) ? "" : ".");

/** Its text, with a capital. It may start with a file's name, which keeps its case. @param {Notice} notice */
export const wording = ({ text }) => text.replace(/^(?!duely)[a-z]+ /, capitalized);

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
function apply({ step, key, choice }) {
  const column = typeof choice === "number" && state.book.survey?.columns[choice];
  if (choice === null) return goTo(step, key);
  if (choice === false) return run(edit("drop-calendar"));
  if (column) return run(edit("book", { values: give(column, key) }));
  if (step === "plan" && choice === true) return run(edit("add", { flag: key, text: "true" }));
  const value = key === "where" ? [...listOf(corrections().where), choice] : orNull(choice);
  return run(edit(step === "book" ? "book" : "plant", { values: { [key]: value } }));
}

/** Shows the control of a setting. Each step listens for that. @type {(step: string, key: string) => void} */
export function goTo(step, key) {
  goToStep(step);
  dispatchEvent(new CustomEvent(`show-${step}`, { detail: key }));
}

/** @type {(step: string, show: (key: string) => void) => void} */
export const whenAskedFor = (step, show) =>
  addEventListener(`show-${step}`, (event) => {
    if (event instanceof CustomEvent) show(event.detail);
  });
