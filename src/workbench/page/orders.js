// The plan's tables. The server searches and sorts them, and sends only the rows to show.

import { ask } from "./api.js";
import { change, undo } from "./changes.js";
import { box, button, make, markup, redraw } from "./dom.js";
import { refuse, state } from "./state.js";

/**
 * @typedef {{ list: string, search: string, sort: [number, boolean] | null, rows: number }} Wanted
 * @typedef {{ section: string, found: number, listed: number }} Table
 */

const FIRST_ROWS = 30;
const MORE_ROWS = 300;

/** What is wanted of each table outlasts a change to the plan. @type {Wanted[]} */
const TABLES = ["broken", "in-grace", "rejected", "accepted"].map((list) => ({
  list,
  search: "",
  sort: null,
  rows: FIRST_ROWS,
}));

export const fetchTables = () =>
  Promise.all(TABLES.map(async (wanted) => section(wanted, await ask("POST", "orders", wanted))));

/** @type {(wanted: Wanted, table: Table) => DocumentFragment} */
function section(wanted, table) {
  const content = markup(table.section);
  const [search, body, found] = [
    content.querySelector("input"),
    content.querySelector("tbody"),
    content.querySelector("output"),
  ];
  if (!search || !body || !found) return content;
  const headers = Array.from(content.querySelectorAll("th"));
  const footer = box("row item");
  content.querySelector("section")?.append(footer);

  /** @param {Table} table */
  const label = (table) => {
    const [column, isDescending] = wanted.sort ?? [];
    for (const [at, header] of headers.entries()) {
      header.ariaSort = at !== column ? null : isDescending ? "descending" : "ascending";
    }
    const all = table.found.toLocaleString("en");
    found.textContent = wanted.search ? `${all} found` : "";
    const isCut = table.listed < table.found;
    const more =
      isCut && table.listed === wanted.rows && button("Show more", () => refetch({ rows: wanted.rows + MORE_ROWS }));
    redraw(
      footer,
      isCut &&
        make(
          "span",
          { className: "caption" },
          `The first ${table.listed.toLocaleString("en")} of ${all}. Search finds any.`,
        ),
      more,
    );
  };

  /** One request runs at a time, and what is typed meanwhile follows it. */
  let isFetching = false;
  /** @param {Partial<Wanted>} edit */
  const refetch = async (edit) => {
    Object.assign(wanted, edit);
    if (isFetching) return;
    isFetching = true;
    const asked = JSON.stringify(wanted);
    const table = await ask("POST", "orders", wanted).catch(refuse);
    isFetching = false;
    if (asked !== JSON.stringify(wanted)) return refetch({});
    if (!table) return;
    body.replaceChildren(...markup(table.section).querySelectorAll("tbody tr"));
    label(table);
  };

  Object.assign(search, { hidden: false, id: `search-${wanted.list}`, value: wanted.search });
  search.oninput = () => refetch({ search: search.value, rows: FIRST_ROWS });
  for (const [at, header] of headers.entries()) {
    const sort = () => refetch({ sort: [at, wanted.sort?.[0] === at && !wanted.sort[1]] });
    header.append(button("", sort, { ariaLabel: `Sort by ${header.textContent}` }));
  }
  body.onclick = ({ target }) => target instanceof HTMLButtonElement && act(target.name, target.value);
  label(table);
  return content;
}

/** @type {(action: string, id: string) => void} */
function act(action, id) {
  const dropped = state.desk.choices.changes.findIndex(([flag, text]) => flag === "drop" && text === id);
  if (action === "restore") undo(dropped);
  else change(action, id);
}
