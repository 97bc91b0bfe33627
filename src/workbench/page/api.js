// The server's routes, and the shapes of what they send.

/**
 * @typedef {Record<string, any>} Settings Keys of the plant file.
 * @typedef {{ key: string, label: string, isOfBook: boolean, isColumn: boolean, isList: boolean }} Setting
 * @typedef {{ flag: string, text: string, words: string }} Change
 * @typedef {{ time: number, book: string, headline: string, hasWorkbook: boolean, isKept: boolean }} Published
 *
 * @typedef {object} Desk
 * @property {number} revision
 * @property {string | null} book The book's name.
 * @property {string | null} kept That of the plan whose promises are kept.
 * @property {{ book: object | null, kept: object | null }} contents They differ when the files do.
 * @property {Settings} plant
 * @property {string[]} lines
 * @property {string[]} awaited The tables whose files are still needed.
 * @property {string[]} byExactness The tables in which the more exact rule wins.
 * @property {[string, string][]} corrections Each key, and what it says.
 * @property {Change[]} changes
 * @property {string | null} timeLimit
 * @property {boolean} isExample
 * @property {boolean} awaitsRunning
 * @property {{ words: string, notes: string[], time: number }} last
 * @property {number} step The id of the history's current step. The next two are those of its neighbours.
 * @property {number | null} undo
 * @property {number | null} redo
 * @property {string | null} undone
 * @property {Published[]} published
 * @property {boolean} isResumed
 * @property {string | null} damage
 * @property {number} mostBytes
 * @property {Setting[]} settings
 *
 * @typedef {object} Remedy
 * @property {string} label
 * @property {string} step Where its setting is.
 * @property {string} key
 * @property {number | string | boolean | null} choice A column's place, a text, true for a switch, false for no calendar,
 *   or null to ask.
 *
 * @typedef {object} Notice
 * @property {"problem" | "question" | "warning" | "note"} kind
 * @property {string} text
 * @property {string | null} [help]
 * @property {number | null} [column]
 * @property {string | null} [setting]
 * @property {{ row: number, column: number | null, why: string }[]} [rows]
 * @property {Remedy[]} [remedies]
 * @property {{ label: string, roles: Record<number, string> }[]} [answers] What some dropped files could be.
 *
 * @typedef {{ header: string, name: string, roles: string[] }} Column
 * @typedef {{ number: number, cells: string[], isLeftOut: boolean }} Row
 * @typedef {{ sheets: string[], sheet: string | null, columns: Column[], furtherColumns: number, rows: Row[] }} Survey
 *
 * @typedef {object} Facts
 * @property {string} orders
 * @property {string[]} guesses
 * @property {string[]} products
 * @property {boolean} hasMoreProducts
 * @property {string[]} customers
 * @property {string | null} unit
 * @property {boolean} isDated
 * @property {boolean} hasValues
 *
 * @typedef {{ notices: Notice[], survey?: Survey, facts?: Facts | null }} Book It has facts only if it can be read.
 * @typedef {{ name: string, orders: [string, string][], hasBegun: boolean }} Queue
 * @typedef {{ obstacle?: Notice, notices?: Notice[], start?: string, lines?: Queue[] }} Outlook
 *
 * @typedef {object} Plan
 * @property {number} revision
 * @property {Notice[]} notices
 * @property {string} answer Markup, as the next is.
 * @property {string} overview
 * @property {{ changes: string[], since: number, markup: string } | null} effect
 * @property {boolean} isAsKept
 * @property {{ commands: [string, string][], files: string[], stem: string }} script Each command is for a shell.
 */

export class Refusal extends Error {
  /**
   * @param {Notice} notice
   * @param {boolean} isStale Whether the work has gone on from the revision that was asked about.
   */
  constructor(notice, isStale = false) {
    super(notice.text);
    this.notice = notice;
    this.isStale = isStale;
  }
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body] Files, or anything to send as JSON.
 */
export async function send(method, route, body) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const options = isJson ? { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) } : { body };
  // A small edit outlives a reload. A browser refuses that for a large one.
  const keepalive = route.startsWith("command") && String(options.body).length < 16_000;
  const response = await fetch(`/api/${route}`, { method, keepalive, ...options }).catch(() => {
    const help = "if it has ended, open it again, and it will offer to carry on";
    throw new Refusal({ kind: "problem", text: "duely does not answer", help });
  });
  if (response.ok) return response;
  const hasNotice = response.headers.get("Content-Type") === "application/json";
  const notice = hasNotice ? await response.json() : { kind: "problem", text: await response.text() };
  throw new Refusal(notice, response.status === 409);
}

/** @type {(method: string, route: string, body?: object) => Promise<any>} */
export const ask = async (method, route, body) => (await send(method, route, body)).json();

/** Any other error is a fault of the script. @param {unknown} error */
export function refusalOf(error) {
  if (error instanceof Refusal) return error;
  throw error;
}
