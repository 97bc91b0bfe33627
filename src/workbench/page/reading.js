// The settings that overrule what is guessed about a book, and choose its rows.

import { box, button, fold, make } from "./dom.js";
import { choice, labelled, suggesting, suggestions, text, tick } from "./fields.js";
import { assign, bookSettings, labelOf, listOf, save, state } from "./state.js";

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
const DATE_FORMATS = ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "excel", "unix", "seconds"];
const ENCODINGS = ["utf-8", "windows-1252", "windows-1250", "windows-1251", "cp850", "shift_jis", "gbk"];

/** @type {(key: string) => (value: unknown) => void} */
const setter = (key) => (value) => {
  assign(bookSettings(), key, value);
  save("book");
};

export function readingForm() {
  const settings = bookSettings();
  const { sheets = [], sheet } = state.book.survey ?? {};
  const chosen = (/** @type {string} */ key) =>
    labelled(labelOf(key), choice(CHOICES[key] ?? [], settings[key], setter(key), { id: `set-${key}` }));
  const typed = (/** @type {string} */ key) =>
    labelled(
      labelOf(key),
      suggesting(
        text(settings[key], setter(key), { id: `set-${key}`, placeholder: "As found", className: "short" }),
        key,
      ),
    );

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
          ),
        ),
      typed("date_format"),
      chosen("decimal"),
      sheets.length === 0 && chosen("delimiter"),
      sheets.length === 0 && typed("encoding"),
    ),
    tick(labelOf("fill_down"), !!settings.fill_down, setter("fill_down")),
    tick(labelOf("skip_invalid"), !!settings.skip_invalid, setter("skip_invalid")),
    filters(),

    suggestions("date_format", DATE_FORMATS),
    suggestions("encoding", ENCODINGS),
  );
}

/** All that has been said about the book, here or in a plant file, with a way to take each back. */
export function corrections() {
  const listed = Object.entries(bookSettings()).map(([key, value]) => {
    const words = `${key.replace("_", " ")}${value === true ? "" : `: ${listOf(value).join(", ") || "none"}`}`;
    return make(
      "li",
      {},
      words,
      button("Undo", () => setter(key)(""), { className: "quiet", ariaLabel: `Undo ${words}` }),
    );
  });
  return (
    listed.length > 0 &&
    make("section", {}, make("h2", {}, "Corrections"), make("ul", { className: "chips" }, ...listed))
  );
}

function filters() {
  const tests = listOf(bookSettings().where);
  const setTests = (/** @type {string[]} */ tests) => setter("where")(tests.length > 0 && tests);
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
  const column = choice(names, names[0]?.[0], () => {}, { id: "set-where", ariaLabel: "Column" });
  const operator = choice(OPERATORS, "=", () => {}, { ariaLabel: "Test" });
  const wanted = text("", () => {}, { ariaLabel: "Text", className: "short" });
  const form = make("form", { className: "row" }, column, operator, wanted, make("button", {}, "Add this test"));
  form.onsubmit = (event) => {
    event.preventDefault();
    setTests([...tests, column.value + operator.value + wanted.value]);
  };
  return columns.length > 0 && labelled(labelOf("where"), box("several", ...tests.map(listed), form));
}
