// What a column can be, and how the plant file says so.

import { bookSettings, listOf, roleOf, state } from "./state.js";

/** @import { Column } from "./api.js" */

/** Each role and its label. @type {() => [string, string][]} */
export const roles = () => state.desk.settings.filter(({ isColumn }) => isColumn).map(({ key, label }) => [key, label]);
export const REQUIRED = ["quantity", "due"];

/** The names of the columns that now have a role. @param {string} role */
export function holders(role) {
  const columns = (state.book.survey?.columns ?? []).filter((column) => column.roles.includes(role));
  const named = listOf(bookSettings()[role]);
  // The parts of an id keep their order.
  return columns.map(({ name }) => name).sort((a, b) => named.indexOf(a) - named.indexOf(b));
}

/** @type {(column: Column, role: string, joins?: boolean) => void} */
export function give(column, role, joins = role === "carry") {
  const others = joins ? holders(role).filter((name) => name !== column.name) : [];
  bookSettings()[role] = roleOf(role)?.isList ? [...others, column.name] : column.name;
}

/** An empty name says that no column has the role. A required one is looked for again. @type {(column: Column, role: string) => void} */
export function withdraw(column, role) {
  const others = holders(role).filter((name) => name !== column.name);
  if (others.length > 0) bookSettings()[role] = others;
  else if (REQUIRED.includes(role) || role === "carry") delete bookSettings()[role];
  else bookSettings()[role] = "";
}
