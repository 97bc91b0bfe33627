// The plan's tables. The server searches and sorts them, and sends only the rows to show.

import { ask } from "./api.js";
import { box, button, make, markup, redraw } from "./dom.js";
import { edit, refuse, run } from "./state.js";

/**
 * @typedef {{ list: string, sort: [number, boolean] | null, rows: number }} Wanted
 * @typedef {{ section: string, found: number, listed: number }} Table
 */

const FIRST_ROWS = 30;
const MORE_ROWS = 300;

/** What is wanted of each table outlasts a change to the plan. @type {Wanted[]} */
const TABLES = ["broken", "in-grace", "resequenced", "rejected", "accepted"].map((list) => ({
  list,
  sort: null,
  rows: FIRST_ROWS,
}));
/** One search is for all the tables, so that it finds an order wherever that is. */
let searched = "";
/** For each table on show, what follows a new search. @type {Map<string, () => void>} */
const followers = new Map();

/** @type {(wanted: Wanted, revision: number) => Promise<Table>} */
const fetchTable = (wanted, revision) => ask("POST", `orders?revision=${revision}`, { ...wanted, search: searched });

/** @param {number} revision */
export const fetchTables = (revision) =>
  Promise.all(TABLES.map(async (wanted) => section(wanted, revision, await fetchTable(wanted, revision))));

/** @type {(wanted: Wanted, revision: number, table: Table) => DocumentFragment} */
function section(wanted, revision, table) {
  followers.delete(wanted.list);
  const content = markup(table.section);
  const search = content.querySelector("input");
  const body = content.querySelector("tbody");
  const found = content.querySelector("output");
  if (!search || !body || !found) return content;
  const headers = Array.from(content.querySelectorAll("th"));
  const footer = box("row item");
  content.querySelector("section")?.append(footer);

  /** Shows how the rows are sorted, and how many there are. @param {Table} table */
  const describe = (table) => {
    const [column, isDescending] = wanted.sort ?? [];
    const direction = isDescending ? "descending" : "ascending";
    for (const [at, header] of headers.entries()) header.ariaSort = at === column ? direction : null;
    const all = table.found.toLocaleString("en");
    found.textContent = searched ? `${all} found` : "";
    const isCut = table.listed < table.found;
    const more =
      isCut && table.listed === wanted.rows && button("Show more", () => refetch({ rows: wanted.rows + MORE_ROWS }));
    const remark = `The first ${table.listed.toLocaleString("en")} of ${all}. Search finds any.`;
    redraw(footer, isCut && make("span", { className: "caption" }, remark), more);
  };

  /** One request runs at a time, and what is typed meanwhile follows it. */
  let isFetching = false;
  /** @param {Partial<Wanted>} change */
  const refetch = async (change) => {
    Object.assign(wanted, change);
    if (isFetching) return;
    isFetching = true;
    const asked = JSON.stringify([wanted, searched]);
    const table = await fetchTable(wanted, revision).catch(refuse);
    isFetching = false;
    if (asked !== JSON.stringify([wanted, searched])) return refetch({});
    if (!table) return;
    body.replaceChildren(...markup(table.section).querySelectorAll("tbody tr"));
    describe(table);
  };

  Object.assign(search, { hidden: false, id: `search-${wanted.list}`, value: searched });
  followers.set(wanted.list, () => {
    if (search.value !== searched) search.value = searched;
    refetch({ rows: FIRST_ROWS });
  });
  search.oninput = () => {
    searched = search.value;
    for (const follow of followers.values()) follow();
  };
  for (const [at, header] of headers.entries()) {
    const sort = () => refetch({ sort: [at, wanted.sort?.[0] === at && !wanted.sort[1]] });
    header.append(button("", sort, { ariaLabel: `Sort by ${header.textContent}` }));
  }
  body.onclick = ({ target }) => {
    if (target instanceof HTMLButtonElement) act(target.name, target.value);
  };
  describe(table);
  return content;
}

/** @type {(action: string, id: string) => unknown} */
const act = (action, id) =>
  run(action === "restore" ? edit("restore", { id }) : edit("add", { flag: action, text: id }));
