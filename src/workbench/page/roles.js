// What a column can be, and how the plant file says so.

import { corrections, listOf, roleOf, state } from "./state.js";

/** @import { Column, Settings } from "./api.js" */

/** Each role and its label. @type {() => [string, string][]} */
export const roles = () => state.desk.settings.filter(({ isColumn }) => isColumn).map(({ key, label }) => [key, label]);
export const REQUIRED = ["quantity", "due"];

/** The names of the columns that now have a role. @param {string} role */
export function holders(role) {
  const columns = (state.book.survey?.columns ?? []).filter((column) => column.roles.includes(role));
  const named = listOf(corrections()[role]);
  // The parts of an id keep their order.
  return columns.map(({ name }) => name).sort((a, b) => named.indexOf(a) - named.indexOf(b));
}

/**
 * The correction that gives a column a role. If it `joins`, the columns that have the role keep it too.
 * @type {(column: Column, role: string, joins?: boolean) => Settings}
 */
export function give(column, role, joins = role === "carry") {
  const others = joins ? holders(role).filter((name) => name !== column.name) : [];
  return { [role]: roleOf(role)?.isList ? [...others, column.name] : column.name };
}

/**
 * The one that takes it away. An empty name says that no column has the role. A required one is looked for again.
 * @type {(column: Column, role: string) => Settings}
 */
export function withdraw(column, role) {
  const others = holders(role).filter((name) => name !== column.name);
  if (others.length > 0) return { [role]: others };
  return { [role]: REQUIRED.includes(role) || role === "carry" ? null : "" };
}
