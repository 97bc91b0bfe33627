// What the page knows. The server holds the work: the page sends it commands, one at a time, and shows what follows.

import { ask, refusalOf } from "./api.js";
import { pointerRelease } from "./dom.js";

/** @import { Book, Desk, Notice, Outlook, Plan } from "./api.js" */

export const state = {
  /** It is fetched before anything is drawn. */
  desk: /** @type {Desk} */ ({}),
  /** @type {Book} */
  book: { notices: [] },
  /** @type {Outlook} */
  outlook: {},
  /** It is null until there is one, and while `obstacle` stands in its way. @type {Plan | null} */
  plan: null,
  /** @type {Notice | null} */
  obstacle: null,
  /** The step that is on show. */
  step: "",
  /** How many commands and answers are on their way. */
  waits: 0,
};

/**
 * `forms` is told when a setting may have changed other than by its own control.
 * @typedef {"desk" | "forms" | "book" | "outlook" | "plan" | "busy" | "refusal"} Topic
 */

/** @type {[Topic, (notice?: Notice) => unknown][]} */
const listeners = [];

/** @type {(topic: Topic, listener: (notice?: Notice) => unknown) => unknown} */
export const on = (topic, listener) => listeners.push([topic, listener]);

/** @type {(topic: Topic, notice?: Notice) => Promise<unknown>} */
export const tell = (topic, notice) =>
  Promise.all(listeners.filter(([own]) => own === topic).map(([, hear]) => hear(notice)));

/** Shows why a request failed. One for an old revision is no news, since the page follows. @param {unknown} error */
export function refuse(error) {
  const { isStale, notice } = refusalOf(error);
  if (!isStale) tell("refusal", notice);
}

/** The page is busy until `work` is done. @type {<T>(work: () => Promise<T>) => Promise<T>} */
export async function busily(work) {
  state.waits++;
  tell("busy");
  try {
    return await work();
  } finally {
    state.waits--;
    tell("busy");
  }
}

/** @type {Promise<unknown>} */
let lastTurn = Promise.resolve();

/** Runs `work` once all earlier commands have been answered. @type {<T>(work: () => Promise<T>) => Promise<T>} */
function inTurn(work) {
  const turn = lastTurn.then(work);
  lastTurn = turn.catch(() => {});
  return busily(() => turn);
}

/** How often the desk has been found changed by another tab. */
let foreignChanges = 0;

/**
 * Sends a request that changes the desk, and gives the refusal if there is one.
 * @param {(revision: number) => Promise<Desk>} request
 * @param {boolean} isOfOwnControl Whether the forms show the change already.
 * @returns {Promise<Notice | null>}
 */
export function submit(request, isOfOwnControl = false) {
  const seenRevision = state.desk.revision;
  const seenForeignChanges = foreignChanges;
  tell("refusal");
  return inTurn(async () => {
    try {
      // It follows this tab's own commands, but none that the planner had not seen.
      const desk = await request(foreignChanges === seenForeignChanges ? state.desk.revision : seenRevision);
      await pointerRelease();
      show(desk, isOfOwnControl);
      return null;
    } catch (error) {
      const { isStale, notice } = refusalOf(error);
      if (isStale) await fetchDesk().catch(refuse);
      return notice;
    }
  });
}

/** @type {(command: object, revision: number) => Promise<Desk>} */
export const post = (command, revision) => ask("POST", `command?revision=${revision}`, command);

/**
 * Sends a command, and shows any refusal at the top. Says whether it was done.
 * @param {object | (() => object)} command A function makes it when its turn comes, after any field has been saved.
 */
export async function run(command) {
  const refusal = await submit((revision) => post(typeof command === "function" ? command() : command, revision));
  if (refusal) tell("refusal", refusal);
  return !refusal;
}

/** @type {(edit: string, more?: object) => object} */
export const edit = (edit, more) => ({ do: "edit", edit, ...more });

/** Follows the server, if it is at a later `revision`. @param {number} revision */
export async function catchUp(revision) {
  await lastTurn;
  const isUpToDate = revision <= state.desk.revision;
  if (!isUpToDate) await inTurn(fetchDesk).catch(refuse);
}

async function fetchDesk() {
  const desk = await ask("GET", "desk");
  if (desk.revision === state.desk.revision) return;
  foreignChanges++;
  show(desk, false);
}

/** @type {(desk: Desk, isOfOwnControl: boolean) => void} */
function show(desk, isOfOwnControl) {
  if (JSON.stringify(desk.contents.book) !== JSON.stringify(state.desk.contents?.book)) state.book = { notices: [] };
  state.desk = desk;
  tell("desk");
  if (!isOfOwnControl) tell("forms");
  follow();
}

/** Only the answers to the latest call of `follow` are shown. */
let calls = 0;

/** Fetches what the step on show needs. Only a step that shows a plan has one searched for. */
export function follow() {
  const call = ++calls;
  const { revision, book } = state.desk;
  const { step } = state;
  const fetchAll = async () => {
    const reading = await ask("GET", `book?revision=${revision}`);
    if (call !== calls) return;
    if (JSON.stringify(reading) !== JSON.stringify(state.book)) {
      state.book = reading;
      await tell("book");
    }
    const route = { plant: "outlook", plan: "plan", publish: "plan" }[step];
    const answer = route && (await ask("GET", `${route}?revision=${revision}`));
    if (call !== calls || !answer) return;
    state.obstacle = answer.obstacle ?? null;
    if (route === "outlook") state.outlook = answer;
    else state.plan = answer.obstacle ? null : { ...answer, revision };
    await tell(route === "outlook" ? "outlook" : "plan");
  };
  if (book !== null) busily(() => fetchAll().catch(refuse));
}

/** What the library calls a setting. @param {string} key */
export const labelOf = (key) => state.desk.settings.find((setting) => setting.key === key)?.label ?? key;

/** A column's role, whose key a setting of the plant may share. @param {string} key */
export const roleOf = (key) => state.desk.settings.find((setting) => setting.isColumn && setting.key === key);

/** The plant file's `[book]` table. @returns {import("./api.js").Settings} */
export const corrections = () => state.desk.plant.book ?? {};

/** A plant file may give a list of one as that one. @type {(value: any) => any[]} */
export const listOf = (value) => [value ?? []].flat();

/** An empty control removes its key. @param {any} value */
export const orNull = (value) => (value === false || value?.length === 0 ? null : value);
