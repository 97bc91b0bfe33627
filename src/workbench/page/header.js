// The bar at the top: how the plan stands, the way back, and whether the work is saved.

import { ask, refusalOf } from "./api.js";
import { button, byId, make, redraw } from "./dom.js";
import { noticeOf, wording } from "./notices.js";
import { catchUp, refuse, run, state } from "./state.js";

/** @import { Notice } from "./api.js" */

/** How often the server is asked how things stand, in milliseconds: during a wait, and otherwise. */
const QUICK = 300;
const SLOW = 1000;

/** @param {number} step */
export const goBackTo = (step) => run({ do: "go-to", step });

/** @param {"undo" | "redo"} way */
function goOneStep(way) {
  if (state.desk[way] !== null) run(() => ({ do: "go-to", step: state.desk[way] ?? state.desk.step }));
}
export const undo = () => goOneStep("undo");
export const redo = () => goOneStep("redo");

export function drawBack() {
  const { undo: before, redo: after, last, undone, published } = state.desk;
  const hasHistory = before !== null || after !== null || published.length > 0;
  redraw(
    byId("back"),
    hasHistory &&
      button("Undo", undo, { id: "undo", className: "quiet", disabled: before === null, title: last.words }),
    after !== null && button("Redo", redo, { id: "redo", className: "quiet", title: undone ?? "" }),
    hasHistory && make("a", { href: "#history" }, "History"),
  );
}

export function drawStatus() {
  const isBusy = state.waits > 0;
  if (isBusy && document.body.ariaBusy !== "true") schedule(QUICK);
  document.body.ariaBusy = String(isBusy);
  if (isBusy) return;
  byId("stop").hidden = true;
  byId("top").classList.remove("working");
  redraw(byId("status"), standing());
}

function standing() {
  const { step, obstacle, plan } = state;
  if (!["plant", "plan", "publish"].includes(step)) return null;
  if (obstacle) return `No plan yet. ${wording(obstacle).split("\n")[0]}`;
  if (step !== "plan") return null;
  const effect = byId("effect").querySelector("h2")?.textContent;
  const showEffect = () => byId("effect").scrollIntoView({ block: "nearest" });
  if (plan && effect) return button(effect, showEffect, { className: "quiet", title: "Show which orders" });
  return byId("answer").querySelector("h1")?.textContent;
}

let timer = 0;

/** @param {number} pause */
function schedule(pause) {
  clearTimeout(timer);
  timer = setTimeout(keepPulse, pause);
}

/** Follows other tabs, a search and the saving, for as long as the page is open. */
export async function keepPulse() {
  try {
    const { revision, search, trouble, isSaving } = await ask("GET", "pulse");
    drawTrouble(trouble && { kind: "problem", text: trouble }, isSaving);
    if (state.waits > 0) drawProgress(search);
    catchUp(revision);
  } catch (error) {
    drawTrouble(refusalOf(error).notice, false);
  }
  schedule(state.waits > 0 ? QUICK : SLOW);
}

/** @param {{ achieved: string, bound: string } | null} search */
function drawProgress(search) {
  byId("status").textContent = search
    ? `Searching. The best plan so far has ${search.achieved}, and none can pass ${search.bound}.`
    : "Working…";
  byId("stop").hidden = !search;
  byId("stop").onclick = () => ask("DELETE", "search").catch(refuse);
  byId("top").classList.add("working");
}

let shownTrouble = "";

/** @type {(notice: Notice | null, mayRetry: boolean) => void} */
function drawTrouble(notice, mayRetry) {
  if (shownTrouble === (notice?.text ?? "")) return;
  shownTrouble = notice?.text ?? "";
  redraw(byId("trouble"), notice && noticeOf(notice, mayRetry && button("Save again", () => run({ do: "save" }))));
}
