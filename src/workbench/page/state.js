// What the page knows. Every edit goes to the server, which answers with the book and the plan.

import { ask, Refusal } from "./api.js";

/** @import { Book, Choices, Desk, Notice, Plan } from "./api.js" */

export const state = {
  /** @type {Desk} */
  desk: { choices: { plant: {}, flags: {}, changes: [] }, book: null, isExample: false, mostBytes: 0, settings: [] },
  /** @type {Book} */
  book: { notices: [] },
  /** It is null until there is one, and while `obstacle` stands in its way. @type {Plan | null} */
  plan: null,
  /** @type {Notice | null} */
  obstacle: null,
  /** The last change that was made to the plan, in words. */
  lastChange: "",
  isBusy: false,
};

/** @typedef {"desk" | "book" | "plan" | "busy" | "refusal"} Topic */

/** @type {[Topic, (notice?: Notice) => unknown][]} */
const listeners = [];

/** @type {(topic: Topic, listener: (notice?: Notice) => unknown) => unknown} */
export const on = (topic, listener) => listeners.push([topic, listener]);

/** @type {(topic: Topic, notice?: Notice) => Promise<unknown>} */
const tell = (topic, notice) => Promise.all(listeners.filter(([own]) => own === topic).map(([, hear]) => hear(notice)));

/** Shows why a request failed. @param {unknown} error */
export function refuse(error) {
  if (!(error instanceof Refusal)) throw error;
  tell("refusal", error.notice);
}

/** Edits reach the server in order. @type {Promise<unknown>} */
let sent = Promise.resolve();
/** Only the answers to the latest edit are shown. */
let edits = 0;

/**
 * Sends an edit, and then fetches what follows from it.
 * @param {() => Promise<unknown>} edit
 * @param {Topic} from The first thing that it may have changed.
 */
export async function update(edit, from) {
  const mine = ++edits;
  const sending = sent.then(edit);
  sent = sending.then(() => (from === "desk" ? fetchDesk() : undefined)).catch(() => {});
  state.isBusy = true;
  isBookOld ||= from !== "plan";
  tell("busy");
  tell("refusal");
  try {
    await sending.catch(refuse);
    await sent;
    if (state.desk.book !== null) await follow(() => mine === edits);
  } catch (error) {
    refuse(error);
  } finally {
    state.isBusy &&= mine !== edits;
    tell("busy");
  }
}

let isBookOld = true;

async function fetchDesk() {
  state.desk = await ask("GET", "desk");
  await tell("desk");
}

/** @param {() => boolean} isLatest */
async function follow(isLatest) {
  if (isBookOld) {
    const book = await ask("GET", "book");
    if (!isLatest()) return;
    state.book = book;
    isBookOld = false;
    await tell("book");
  }
  const plan = await ask("GET", "plan");
  if (!isLatest()) return;
  state.plan = plan.answer ? plan : null;
  state.obstacle = plan.answer ? null : plan.notices[0];
  await tell("plan");
}

/** Sends the choices as they now are. @param {Topic} from */
export function save(from, change = "") {
  state.lastChange = change;
  return update(() => ask("PUT", "desk", state.desk.choices), from);
}

/**
 * Sets a key, or removes it if there is no value.
 * @type {(settings: Record<string, unknown>, key: string, value: unknown) => void}
 */
export function assign(settings, key, value) {
  if (value === "" || value === false || value === undefined) delete settings[key];
  else settings[key] = value;
}

/** What the library says of a setting. @param {string} key */
export const settingOf = (key) => state.desk.settings.find((setting) => setting.key === key);

/** @param {string} key */
export const labelOf = (key) => settingOf(key)?.label ?? key;

/** The same for a column's role, whose key a setting of the plant may share. @param {string} key */
export const roleOf = (key) => state.desk.settings.find((setting) => setting.isColumn && setting.key === key);

/** The plant file's `[book]` table. */
export function bookSettings() {
  state.desk.choices.plant.book ??= {};
  return state.desk.choices.plant.book;
}

/** A plant file may give a list of one as that one. @type {(value: any) => any[]} */
export const listOf = (value) => [value ?? []].flat();
