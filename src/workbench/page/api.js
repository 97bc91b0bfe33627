// The server's routes, and the shapes of what they send.

/**
 * @typedef {Record<string, any>} Settings Keys of the plant file.
 * @typedef {{ plant: Settings, flags: Record<string, string>, changes: [string, string][] }} Choices
 * @typedef {{ key: string, label: string, isOfBook: boolean, isColumn: boolean, isList: boolean }} Setting
 * @typedef {{ choices: Choices, book: string | null, isExample: boolean, mostBytes: number, settings: Setting[] }} Desk
 *
 * @typedef {object} Remedy
 * @property {string} label
 * @property {string} key
 * @property {number | string | true | null} choice A column's place, a text, a switch turned on, or null to ask.
 *
 * @typedef {object} Notice
 * @property {"problem" | "question" | "warning"} kind
 * @property {string} text
 * @property {string | null} [help]
 * @property {number | null} [column]
 * @property {string | null} [setting]
 * @property {{ row: number, column: number | null, why: string }[]} [rows]
 * @property {Remedy[]} [remedies]
 *
 * @typedef {{ header: string, name: string, roles: string[] }} Column
 * @typedef {{ number: number, cells: string[], isLeftOut: boolean }} Row
 * @typedef {{ sheets: string[], sheet: string | null, columns: Column[], rows: Row[] }} Survey
 * @typedef {{ orders: string, guesses: string[], products: string[], unit: string | null, isDated: boolean, hasValues: boolean }} Facts
 * @typedef {{ notices: Notice[], survey?: Survey, facts?: Facts | null }} Book It has facts only if it can be read.
 *
 * @typedef {object} Plan
 * @property {Notice[]} notices
 * @property {string} answer Markup, as the next two are.
 * @property {string} overview
 * @property {string | null} change
 * @property {string[]} lines
 * @property {string | null} stopped
 * @property {string} command
 * @property {string[]} files Those that the command reads.
 * @property {string} stem The name for the plan's own files.
 */

export class Refusal extends Error {
  /** @param {Notice} notice */
  constructor(notice) {
    super(notice.text);
    this.notice = notice;
  }
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body] A file, or anything to send as JSON.
 */
export async function send(method, route, body) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const options = isJson ? { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) } : { body };
  // A small edit outlives a reload. A browser refuses that for a large one.
  const keepalive = route === "desk" && String(options.body).length < 16_000;
  const response = await fetch(`/api/${route}`, { method, keepalive, ...options }).catch(() => {
    const help = "if `duely open` has ended, run it again and use the address that it prints";
    throw new Refusal({ kind: "problem", text: "duely does not answer", help });
  });
  if (response.ok) return response;
  const hasNotice = response.headers.get("Content-Type") === "application/json";
  throw new Refusal(hasNotice ? await response.json() : { kind: "problem", text: await response.text() });
}

/** @type {(method: string, route: string, body?: object) => Promise<any>} */
export const ask = async (method, route, body) => (await send(method, route, body)).json();
