// Step 1: the book's first rows, with each column's role, and whatever is wrong where it is.

import { box, button, byId, caption, make, redraw, stepLink } from "./dom.js";
import { choice } from "./fields.js";
import { fileButton } from "./files.js";
import { noticeOf } from "./notices.js";
import { corrections, readingForm } from "./reading.js";
import { give, holders, REQUIRED, roles, withdraw } from "./roles.js";
import { roleOf, save, state } from "./state.js";

/** @import { Column, Notice, Row, Survey } from "./api.js" */

export function drawBook() {
  const { notices, survey, facts } = state.book;

  const guesses = facts?.guesses ?? [];
  redraw(
    byId("step-book"),
    box(
      "heading",
      make("h1", {}, state.desk.book),
      fileButton("Choose another book", "book"),
      facts && stepLink("Next: the plant", "plant"),
    ),
    make(
      "p",
      { className: "lead" },
      facts ? `${facts.orders}. Check what each column is taken for.` : "It cannot be planned yet.",
    ),
    ...notices.map((notice) => noticeOf(notice)),
    !!survey?.columns.length && grid(survey, notices),
    corrections(),
    guesses.length > 0 &&
      make(
        "section",
        {},
        make("h2", {}, "What was guessed"),
        make("ul", {}, ...guesses.map((guess) => make("li", {}, guess))),
      ),
    readingForm(),
  );
}

/** @type {(survey: Survey, notices: Notice[]) => HTMLElement} */
function grid({ columns, rows }, notices) {
  const isMarked = (/** @type {number} */ at) => notices.some((notice) => notice.column === at);
  const headers = columns.map((column, at) =>
    make(
      "th",
      { scope: "col", className: isMarked(at) ? "marked" : "" },
      column.header || `Column ${at + 1}`,
      roleControls(column, at),
    ),
  );
  const head = make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Row"), ...headers));
  const body = make("tbody", {}, ...rows.map((row) => gridRow(row, columns, notices)));
  return make(
    "section",
    { className: "grid" },
    make(
      "div",
      { className: "scroll", tabIndex: 0, role: "group", ariaLabel: "The first rows" },
      make("table", {}, head, body),
    ),
    rows.some((row) => row.isLeftOut) && caption("Rows that are struck through are not planned."),
  );
}

/** @type {(row: Row, columns: Column[], notices: Notice[]) => HTMLElement} */
function gridRow({ number, cells, isLeftOut }, columns, notices) {
  const marks = notices.flatMap((notice) => notice.rows ?? []).filter((mark) => mark.row === number);
  /** @type {(tag: "th" | "td", at: number | null, content: string, className?: string) => HTMLElement} */
  const cell = (tag, at, content, className = "") => {
    const mark = marks.find((mark) => mark.column === at);
    return make(
      tag,
      { className: mark ? "marked" : className },
      make("span", {}, content),
      mark?.why && make("em", {}, mark.why),
    );
  };
  const own = columns.map((column, at) => cell("td", at, cells[at] ?? "", column.roles.length ? "" : "unused"));
  return make("tr", { className: isLeftOut ? "left-out" : "" }, cell("th", null, String(number)), ...own);
}

/** A column's first role is chosen from a list, and any further one can be withdrawn. @type {(column: Column, at: number) => HTMLElement} */
function roleControls(column, at) {
  const [role = "", ...further] = column.roles;
  const options = roles();
  if (!REQUIRED.includes(role)) options.unshift(["", "Not used"]);
  if (role !== "id" && holders("id").length) options.push(["+id", "Part of the order number"]);

  const choose = (/** @type {string} */ chosen) => {
    // An order's number may well say which rows go together, and stays its number.
    if (role && chosen !== "together") withdraw(column, role);
    if (chosen === "+id") give(column, "id", true);
    else if (chosen) give(column, chosen);
    save("book");
  };
  const withdrawal = (/** @type {string} */ other) => {
    const onclick = () => {
      withdraw(column, other);
      save("book");
    };
    const label = roleOf(other)?.label;
    return button(`${label} ✕`, onclick, { className: "quiet", ariaLabel: `Not: ${label}` });
  };
  const more = {
    id: `role-${at}`,
    ariaLabel: `What ${column.header || `column ${at + 1}`} holds`,
    className: role ? "used" : "",
  };
  return box("roles", choice(options, role, choose, more), ...further.map(withdrawal));
}
