// The settings that overrule what is guessed about a book, and choose its rows.

import { box, button, chip, fold, make } from "./dom.js";
import { choice, choiceOrText, labelled, text, tick } from "./fields.js";
import { corrections, edit, labelOf, listOf, orNull, run, state } from "./state.js";

/** @type {[string, string]} */
const FOUND = ["", "As found"];
/** @type {Record<string, [string, string][]>} */
const CHOICES = {
  decimal: [FOUND, ["point", "Point: 1,250.5"], ["comma", "Comma: 1.250,5"]],
  delimiter: [FOUND, [",", "Comma"], [";", "Semicolon"], ["tab", "Tab"], ["|", "Bar"]],
};
/** @type {[string, string][]} */
const OPERATORS = [
  ["=", "is"],
  ["!=", "is not"],
  ["~", "contains"],
  ["!~", "does not contain"],
];
/** @type {[string, string][]} */
const DATE_FORMATS = [
  FOUND,
  ["%d/%m/%Y", "Day first: 31/01/2027"],
  ["%m/%d/%Y", "Month first: 01/31/2027"],
  ["%d.%m.%Y", "With points: 31.01.2027"],
  ["%Y%m%d", "As one number: 20270131"],
  ["excel", "As Excel's day numbers"],
  ["unix", "As seconds since 1970"],
  ["seconds", "As seconds from the start"],
];
/** @type {[string, string][]} */
const ENCODINGS = [
  FOUND,
  ["utf-8", "Unicode (UTF-8)"],
  ["windows-1252", "Western European"],
  ["windows-1250", "Central European"],
  ["windows-1251", "Cyrillic"],
  ["cp850", "DOS"],
  ["shift_jis", "Japanese"],
  ["gbk", "Chinese"],
];

/** @type {(key: string) => (value: unknown) => void} */
const setter = (key) => (value) => run(edit("book", { values: { [key]: orNull(value) } }));

export function readingForm() {
  const settings = corrections();
  const { sheets = [], sheet } = state.book.survey ?? {};
  const chosen = (/** @type {string} */ key) =>
    labelled(labelOf(key), choice(CHOICES[key] ?? [], settings[key], setter(key), { id: `book-${key}` }));
  /** @type {(key: string, options: [string, string][]) => HTMLElement} */
  const typed = (key, options) =>
    labelled(labelOf(key), choiceOrText(options, "Another…", settings[key], setter(key), { id: `book-${key}` }));

  return fold(
    "reading",
    "Correct a guess, or choose which rows to plan",
    !state.book.survey?.columns.length,
    box(
      "row",
      sheets.length > 1 &&
        labelled(
          labelOf("sheet"),
          choice(
            sheets.map((name) => [name, name]),
            sheet ?? "",
            setter("sheet"),
            { id: "book-sheet" },
          ),
        ),
      typed("date_format", DATE_FORMATS),
      chosen("decimal"),
      sheets.length === 0 && chosen("delimiter"),
      sheets.length === 0 && typed("encoding", ENCODINGS),
    ),
    tick(labelOf("fill_down"), !!settings.fill_down, setter("fill_down")),
    tick(labelOf("skip_invalid"), !!settings.skip_invalid, setter("skip_invalid")),
    filters(),
  );
}

/** All that has been said about the book, here or in a plant file, with a way to take each back. */
export function correctionList() {
  const listed = state.desk.corrections.map(([key, words]) => chip(words, () => setter(key)(null)));
  return (
    listed.length > 0 &&
    make("section", {}, make("h2", {}, "Corrections"), make("ul", { className: "chips" }, ...listed))
  );
}

function filters() {
  const tests = listOf(corrections().where);
  const setTests = (/** @type {string[]} */ tests) => setter("where")(tests);
  /** @type {(test: string, at: number) => HTMLElement} */
  const listed = (test, at) =>
    box(
      "row item",
      make("code", {}, test),
      button("Remove", () => setTests(tests.toSpliced(at, 1)), { className: "quiet" }),
    );

  const columns = state.book.survey?.columns ?? [];
  // A header that holds an operator is named by its number.
  const names = columns.map(
    ({ name, header }, at) => /** @type {[string, string]} */ ([/[=~!<>]/.test(name) ? String(at + 1) : name, header]),
  );
  const column = choice(names, names[0]?.[0], () => {}, { id: "book-where", ariaLabel: "Column" });
  const operator = choice(OPERATORS, "=", () => {}, { ariaLabel: "Test" });
  const wanted = text("", () => {}, { ariaLabel: "Text", className: "short" });
  const form = make("form", { className: "row" }, column, operator, wanted, make("button", {}, "Add this test"));
  form.onsubmit = (event) => {
    event.preventDefault();
    setTests([...tests, column.value + operator.value + wanted.value]);
  };
  return columns.length > 0 && labelled(labelOf("where"), box("several", ...tests.map(listed), form));
}
