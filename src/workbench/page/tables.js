// The plant's tables of rates, changeovers and closed time, with the book's products filled in.

import { box, button, caption, make } from "./dom.js";
import { save } from "./faults.js";
import { labelled, lineChoice, moment, rate, span, suggesting } from "./fields.js";
import { fileButton } from "./files.js";
import { setPlant } from "./settings.js";
import { edit, listOf, run, state } from "./state.js";

/**
 * @import { Settings } from "./api.js"
 * @import { Control, text } from "./fields.js"
 * @typedef {{ key: string, subject: string[], measure: string, control: typeof text }} Table
 */

const RATES = { key: "rates", subject: ["product"], measure: "rate", control: rate };
const CHANGEOVERS = { key: "changeovers", subject: ["from", "to"], measure: "time", control: span };
/** A matrix of more products than this is better kept in a spreadsheet. */
const MOST_IN_MATRIX = 16;
const MOST_RULES = 200;
/** @type {Record<string, string>} */
const LABELS = { product: "Product", from: "From", to: "To", line: "On", rate: "Rate, or none", time: "Time" };

/** @type {(key: string) => Settings[]} */
const rowsOf = (key) => listOf(state.desk.plant[key]);

/**
 * Gives what saves one row of a table, or removes it for null.
 * @type {(table: string, first: Settings | null) => (control: HTMLElement, row: Settings | null, done?: () => void) => void}
 */
function saver(table, first) {
  let saved = first;
  return (control, row, done) =>
    save(
      control,
      () => edit("rule", { table, old: saved, new: row }),
      () => {
        saved = row;
        done?.();
      },
    );
}

/**
 * The input for some products of the book, on any line. It takes the row that it shows out of `unshown`.
 * @type {(table: Table, products: string[], unshown: Set<Settings>) => HTMLElement}
 */
function cell({ key, subject, measure, control }, products, unshown) {
  const about = Object.fromEntries(subject.map((name, at) => [name, products[at]]));
  const isOurs = (/** @type {Settings} */ row) =>
    !row.line && !("capable" in row) && subject.every((name) => row[name] === about[name]);
  const row = rowsOf(key).find(isOurs) ?? null;
  if (row) unshown.delete(row);
  const saveRow = saver(key, row);
  const set = (/** @type {string} */ typed) => saveRow(input, typed ? { ...about, [measure]: typed } : null);
  const input = control(row?.[measure], set, {
    id: `${key}-${JSON.stringify(products)}`,
    ariaLabel: products.join(" to "),
  });
  return input;
}

/**
 * A row with a control for each of its keys. It is saved once it has all that are `required`.
 * @param {string} table
 * @param {Record<string, Control>} controls
 * @param {string[]} required
 * @param {Settings} first
 * @param {boolean} isSaved
 */
function rule(table, controls, required, first, isSaved) {
  const saveRow = saver(table, isSaved ? first : null);
  const row = { ...first };
  const unfinished = caption("This counts once it is filled in.");
  const isWhole = () => required.every((key) => row[key] || "capable" in row);
  const fields = Object.entries(controls).map(([key, control]) => {
    const set = (/** @type {string} */ typed) => {
      if (typed) row[key] = typed;
      else delete row[key];
      unfinished.hidden = isWhole();
      saveRow(item, isWhole() ? { ...row } : null);
    };
    return labelled(LABELS[key] ?? key, control(row[key], set));
  });
  unfinished.hidden = isWhole();
  const remove = button("Remove", () => saveRow(item, null, () => item.remove()), { className: "quiet" });
  const item = box("row item", ...fields, remove, unfinished);
  return item;
}

/** @type {Control} */
const anyLine = (value, set) => lineChoice("Any line", value, set);

/** @type {(label: string, fresh: () => HTMLElement, ...more: HTMLElement[]) => HTMLElement} */
function adder(label, fresh, ...more) {
  const add = () => {
    const item = fresh();
    buttons.before(item);
    item.querySelector("input")?.focus();
  };
  const buttons = box("row", button(label, add), ...more);
  return buttons;
}

/** The rows that no cell shows: those with a pattern or a line. @type {(table: Table, rows: Settings[]) => HTMLElement} */
function rules({ key, subject, measure, control }, rows) {
  const product = suggesting("products");
  const controls = { ...Object.fromEntries(subject.map((name) => [name, product])), line: anyLine, [measure]: control };
  /** @type {(row: Settings, isSaved: boolean) => HTMLElement} */
  const listed = (row, isSaved) => rule(key, controls, [...subject, measure], row, isSaved);
  const fresh = () => listed(Object.fromEntries(subject.map((name) => [name, "*"])), false);
  const winner = state.desk.byExactness.includes(key)
    ? "A rule for one line wins over one for any line. After that, the more exact rule wins."
    : "These came in an order of their own, and the first that matches wins.";
  return box(
    "several",
    caption(`In a rule, * matches any text, as in Plate*. ${winner}`),
    ...rows.slice(0, MOST_RULES).map((row) => listed(row, true)),
    rows.length > MOST_RULES && caption(`Only the first ${MOST_RULES} of ${rows.length} rules are shown.`),
    adder("Add a rule for several products or one line", fresh, fileButton("Use a spreadsheet", key)),
  );
}

/** A table that is in a file of its own. @param {string} key */
export function tableFile(key) {
  const isAwaited = state.desk.awaited.includes(key);
  return box(
    "row item",
    make("span", {}, "They are in ", make("b", {}, state.desk.plant[key]), isAwaited && ", which is still needed"),
    fileButton(isAwaited ? "Choose the file" : "Choose another file", key),
    button("Remove", () => run(setPlant(key)(null)), { className: "quiet" }),
  );
}

export function ratesTable() {
  if (typeof state.desk.plant.rates === "string") return tableFile("rates");
  const { products = [], hasMoreProducts } = state.book.facts ?? {};
  const unshown = new Set(rowsOf("rates"));
  const cells = products.map((product) => labelled(product, cell(RATES, [product], unshown)));
  return box(
    "several",
    cells.length > 0 && caption("A product with no rate here, and no rule, runs at its line's."),
    box("row", ...cells),
    hasMoreProducts &&
      caption(
        `Only ${products.length} of the book's products are listed. Give the others rules, or use a spreadsheet.`,
      ),
    rules(RATES, [...unshown]),
  );
}

export function changeoversTable() {
  if (typeof state.desk.plant.changeovers === "string") return tableFile("changeovers");
  const products = state.book.facts?.products ?? [];
  const unshown = new Set(rowsOf("changeovers"));
  if (products.length < 2) return rules(CHANGEOVERS, [...unshown]);
  if (products.length > MOST_IN_MATRIX) {
    const remark = caption(`The book has more than ${MOST_IN_MATRIX} products, which is too many for a grid here.`);
    return box("several", remark, rules(CHANGEOVERS, [...unshown]));
  }

  const head = make("tr", {}, make("th", {}, "From ↓ to →"), ...products.map((to) => make("th", { scope: "col" }, to)));
  const row = (/** @type {string} */ from) =>
    make(
      "tr",
      {},
      make("th", { scope: "row" }, from),
      ...products.map((to) => make("td", {}, from !== to && cell(CHANGEOVERS, [from, to], unshown))),
    );
  const matrix = make(
    "table",
    { className: "matrix" },
    make("thead", {}, head),
    make("tbody", {}, ...products.map(row)),
  );
  return box(
    "several",
    caption("Fill in only the changes that take another time."),
    box("scroll", matrix),
    rules(CHANGEOVERS, [...unshown]),
  );
}

/** Closed time that a dropped plant has as rows, each of which may name a line. */
export function closedTable() {
  /** @type {(row: Settings, isSaved: boolean) => HTMLElement} */
  const listed = (row, isSaved) => rule("closed", { from: moment, to: moment, line: anyLine }, ["from"], row, isSaved);
  return box(
    "several",
    ...rowsOf("closed").map((row) => listed(row, true)),
    adder("Add closed time", () => listed({}, false)),
  );
}
