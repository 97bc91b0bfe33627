// The plant's tables of rates and changeovers, with the book's products filled in.

import { box, button, caption, make } from "./dom.js";
import { labelled, rate, span, suggesting, text } from "./fields.js";
import { fileButton } from "./files.js";
import { assign, save, state } from "./state.js";

/**
 * @import { Settings } from "./api.js"
 * @typedef {{ key: string, products: string[], measure: string, control: typeof text, redraw: () => void }} Table
 */

/** A matrix of more products than this is better kept in a spreadsheet. */
const MOST_IN_MATRIX = 16;
/** @type {Record<string, string>} */
const LABELS = { product: "Product", from: "From", to: "To", line: "On line", rate: "Rate, or none", time: "Time" };

/** @type {(table: Table) => Settings[]} */
const rowsOf = ({ key }) => state.desk.choices.plant[key] ?? [];

/** @type {(table: Table, rows: Settings[]) => void} */
function setRows({ key }, rows) {
  assign(state.desk.choices.plant, key, rows.length > 0 && rows);
  save("plan");
}

/**
 * The first row that matches wins, so an edited row goes in front of the first that is wider.
 * @type {(table: Table, row: Settings) => void}
 */
function place(table, row) {
  const width = (/** @type {Settings} */ other) => {
    const patterns = table.products.map((key) => (other[key] === "*" ? 2 : Number(String(other[key]).includes("*"))));
    const letters = table.products.map((key) => other[key]).join("").length;
    if (other.rate === "none" && other.line) return -1;
    // Fewer wildcards count first, then having a line, and then a longer pattern.
    return 2 * patterns.reduce((sum, each) => sum + each) + (other.line ? 0 : 1) + 1 / (2 + letters);
  };
  const others = rowsOf(table).filter((other) => other !== row);
  const wider = others.findIndex((other) => width(other) > width(row));
  setRows(table, others.toSpliced(wider < 0 ? others.length : wider, 0, row));
}

/**
 * The input for some products of the book, on any line. It notes the row that it shows in `shown`.
 * @type {(table: Table, products: string[], shown: Set<Settings | undefined>) => HTMLElement}
 */
function cell(table, products, shown) {
  const isOurs = (/** @type {Settings} */ row) =>
    !row.line && table.products.every((key, at) => row[key] === products[at]);
  const set = (/** @type {string} */ typed) => {
    const row = rowsOf(table).find(isOurs) ?? Object.fromEntries(table.products.map((key, at) => [key, products[at]]));
    row[table.measure] = typed;
    if (typed && rowsOf(table).includes(row)) save("plan");
    else if (typed) place(table, row);
    else
      setRows(
        table,
        rowsOf(table).filter((other) => other !== row),
      );
  };
  const row = rowsOf(table).find(isOurs);
  shown.add(row);
  return table.control(row?.[table.measure], set, { ariaLabel: products.join(" to ") });
}

/** The rows that no cell shows: those with a pattern or a line. @type {(table: Table, shown: Set<Settings | undefined>) => HTMLElement} */
function rules(table, shown) {
  const rule = (/** @type {Settings} */ row) => {
    const input = (/** @type {string} */ key) => {
      const set = (/** @type {string} */ typed) => {
        assign(row, key, typed);
        if (key === table.measure && typed !== "none") save("plan");
        else place(table, row);
      };
      if (key === table.measure) return table.control(row[key], set);
      return key === "line"
        ? text(row.line, set, { placeholder: "any", className: "short" })
        : suggesting(text(row[key], set), "products");
    };
    const remove = () => {
      setRows(
        table,
        rowsOf(table).filter((other) => other !== row),
      );
      table.redraw();
    };
    const fields = [...table.products, "line", table.measure].map((key) => labelled(LABELS[key] ?? key, input(key)));
    return box("row item", ...fields, button("Remove", remove, { className: "quiet" }));
  };
  const add = () => {
    setRows(table, [...rowsOf(table), Object.fromEntries(table.products.map((key) => [key, "*"]))]);
    table.redraw();
  };
  const rows = rowsOf(table).filter((row) => !shown.has(row));
  return box(
    "several",
    rows.length > 0 && caption("A * matches any text, as in Plate*. The more exact rule wins."),
    ...rows.map(rule),
    box(
      "row",
      button("Add a rule for several products or one line", add, { id: `set-${table.key}` }),
      fileButton("Use a spreadsheet", table.key),
    ),
  );
}

/** A table that is in a file of its own. @type {(key: string, redraw: () => void) => HTMLElement} */
export function tableFile(key, redraw) {
  const { plant } = state.desk.choices;
  const remove = () => {
    delete plant[key];
    save("plan");
    redraw();
  };
  const choose = fileButton("Choose the file", key, { id: `set-${key}` });
  return box(
    "row item",
    make("span", {}, "They are in ", make("b", {}, plant[key])),
    choose,
    button("Remove", remove, { className: "quiet" }),
  );
}

/** @param {() => void} redraw */
export function ratesTable(redraw) {
  if (typeof state.desk.choices.plant.rates === "string") return tableFile("rates", redraw);
  const table = { key: "rates", products: ["product"], measure: "rate", control: rate, redraw };
  const shown = new Set();
  const cells = (state.book.facts?.products ?? []).map((product) => labelled(product, cell(table, [product], shown)));
  return box(
    "several",
    cells.length > 0 && caption("A product with no rate here, and no rule, runs at its line's."),
    box("row", ...cells),
    rules(table, shown),
  );
}

/** @param {() => void} redraw */
export function changeoversTable(redraw) {
  if (typeof state.desk.choices.plant.changeovers === "string") return tableFile("changeovers", redraw);
  const table = { key: "changeovers", products: ["from", "to"], measure: "time", control: span, redraw };
  const shown = new Set();
  const products = state.book.facts?.products ?? [];
  if (products.length < 2 || products.length > MOST_IN_MATRIX) return rules(table, shown);

  const head = make("tr", {}, make("th", {}, "From ↓ to →"), ...products.map((to) => make("th", { scope: "col" }, to)));
  const row = (/** @type {string} */ from) =>
    make(
      "tr",
      {},
      make("th", { scope: "row" }, from),
      ...products.map((to) => make("td", {}, from !== to && cell(table, [from, to], shown))),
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
    rules(table, shown),
  );
}
