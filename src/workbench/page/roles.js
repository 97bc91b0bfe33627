// What a column can be, and how the plant file says so.

import { bookSettings, listOf, state } from "./state.js";

/** @import { Column } from "./api.js" */

/** @type {Record<string, string>} */
export const ROLES = {
  id: "Order number",
  quantity: "Quantity",
  due: "Due date",
  customer: "Customer",
  product: "Product",
  value: "Value",
  firm: "Already promised",
  status: "Status",
  made: "Already made",
  release: "Earliest start",
  duration: "Running time",
  fixed_line: "Line to run on",
  together: "Accept together",
  carry: "Show in the plan",
};

/** The roles that several columns can have. */
const SHARED = ["id", "carry"];
export const REQUIRED = ["quantity", "due"];

/** @param {Column} column */
export const rolesOf = (column) => column.roles.map((role) => role.replace("-", "_")).filter((role) => role in ROLES);

/** The names of the columns that now have a role. @param {string} role */
export function holders(role) {
  const columns = (state.book.survey?.columns ?? []).filter((column) => rolesOf(column).includes(role));
  const named = listOf(bookSettings()[role]);
  // The parts of an id keep their order.
  return columns.map(({ name }) => name).sort((a, b) => named.indexOf(a) - named.indexOf(b));
}

/** @type {(column: Column, role: string, joins?: boolean) => void} */
export function give(column, role, joins = role === "carry") {
  const others = joins ? holders(role).filter((name) => name !== column.name) : [];
  bookSettings()[role] = SHARED.includes(role) ? [...others, column.name] : column.name;
}

/** An empty name says that no column has the role. A required one is looked for again. @type {(column: Column, role: string) => void} */
export function withdraw(column, role) {
  const others = holders(role).filter((name) => name !== column.name);
  if (others.length > 0) bookSettings()[role] = others;
  else if (REQUIRED.includes(role) || role === "carry") delete bookSettings()[role];
  else bookSettings()[role] = "";
}
