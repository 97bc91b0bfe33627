// Step 1: the book's first rows, with each column's role, and whatever is wrong where it is.

import { box, button, byId, caption, make, redraw, stepLink } from "./dom.js";
import { reveal } from "./faults.js";
import { choice } from "./fields.js";
import { fileButton } from "./files.js";
import { noticeOf, whenAskedFor } from "./notices.js";
import { correctionList, readingForm } from "./reading.js";
import { give, holders, REQUIRED, roles, withdraw } from "./roles.js";
import { edit, roleOf, run, state } from "./state.js";

/** @import { Column, Notice, Row, Survey } from "./api.js" */

export function drawBook() {
  const { notices, survey, facts } = state.book;
  if (!survey) return redraw(byId("step-book"), make("h1", {}, state.desk.book), caption("Reading it…"));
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
    ...notices.map((notice) =>
      noticeOf(notice, isPlaced(notice) && button("Show me", () => showPlace(notice), { className: "quiet" })),
    ),
    survey.columns.length > 0 && grid(survey, notices),
    correctionList(),
    guesses.length > 0 &&
      make(
        "section",
        {},
        make("h2", {}, "What was guessed"),
        make("ul", {}, ...guesses.map((guess) => make("li", {}, guess))),
      ),
    readingForm(),
  );
  const fault = notices.find((notice) => notice.kind !== "warning" && isPlaced(notice));
  if (fault) placeOf(fault)?.scrollIntoView({ block: "nearest", inline: "center" });
}

/** @param {Notice} notice */
const isPlaced = ({ column, rows }) => typeof column === "number" || !!rows?.length;

/** The first cell that a notice marks, or else the head of its column. @param {Notice} notice */
function placeOf({ column, rows: [mark] = [] }) {
  const cell = mark && document.getElementById(`cell-${mark.row}-${mark.column}`);
  return cell ?? document.getElementById(`role-${column}`);
}

/** @param {Notice} notice */
const showPlace = (notice) => reveal(placeOf(notice));

/** @type {(survey: Survey, notices: Notice[]) => HTMLElement} */
function grid({ columns, furtherColumns, rows }, notices) {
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
  const hasMarkedRows = notices.some((notice) => notice.rows?.length);
  const remarks = [
    `Of a long book, only the first rows are shown${hasMarkedRows ? ", and the first that are marked" : ""}.`,
    furtherColumns > 0 ? `So are only the first ${columns.length} columns.` : "",
    rows.some((row) => row.isLeftOut) ? "Rows that are struck through are not planned." : "",
  ];
  return make(
    "section",
    { className: "grid" },
    make(
      "div",
      { className: "scroll", tabIndex: 0, role: "group", ariaLabel: "The first rows" },
      make("table", {}, head, body),
    ),
    caption(remarks.join(" ")),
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
      { id: `cell-${number}-${at}`, className: mark ? "marked" : className },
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
    const values = role && chosen !== "together" ? withdraw(column, role) : {};
    if (chosen === "+id") Object.assign(values, give(column, "id", true));
    else if (chosen) Object.assign(values, give(column, chosen));
    run(edit("book", { values }));
  };
  const withdrawal = (/** @type {string} */ other) => {
    const onclick = () => run(edit("book", { values: withdraw(column, other) }));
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

whenAskedFor("book", (key) => {
  const holder = state.book.survey?.columns.findIndex((column) => column.roles.includes(key)) ?? 0;
  reveal(document.getElementById(`book-${key}`) ?? document.getElementById(`role-${Math.max(holder, 0)}`));
});
