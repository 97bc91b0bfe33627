// Step 3: the plan, as the page of `-o plan.html` has it.

import { drawEffect } from "./changes.js";
import { box, button, byId, make, markup, redraw, stepLink } from "./dom.js";
import { undo } from "./header.js";
import { goTo, noticeOf } from "./notices.js";
import { fetchTables } from "./orders.js";
import { state } from "./state.js";

export async function drawPlan() {
  const { plan } = state;
  if (!plan) return drawNoPlan();
  const fetching = fetchTables(plan.revision);
  const overview = markup(plan.overview).children;
  const [broken, inGrace, moved, ...tables] = await fetching;
  if (plan !== state.plan) return;
  drawProvisional();
  redraw(byId("obstacle"));
  redraw(
    byId("answer"),
    markup(plan.answer),
    broken,
    inGrace,
    moved,
    ...plan.notices.map((notice) => noticeOf(notice)),
  );
  byId("answer").dataset.book = JSON.stringify(state.desk.contents.book);
  byId("result").inert = byId("answer").inert = false;
  byId("tools").hidden = false;
  drawEffect();
  await drawResult([...overview, ...tables]);
}

/** The last plan of the same book stays in sight, greyed, under a change that cannot be made. */
function drawNoPlan() {
  const hasLast = byId("answer").dataset.book === JSON.stringify(state.desk.contents.book);
  if (!hasLast) for (const id of ["answer", "result"]) redraw(byId(id));
  drawProvisional();
  redraw(byId("obstacle"), !hasLast && make("h1", {}, "No plan yet"), ...obstacle());
  byId("result").inert = byId("answer").inert = true;
  byId("tools").hidden = !state.book.facts || (!hasLast && isUnfinished());
  drawEffect();
  byId("obstacle").scrollIntoView({ block: "nearest" });
}

/** Until a new week is confirmed, its plan has nothing running, and its start is a guess. */
function drawProvisional() {
  const text = "The answer below is provisional. Confirm the start and what is running before you phone anyone.";
  const isProvisional = state.desk.awaitsRunning && !!state.book.facts;
  redraw(byId("provisional"), isProvisional && noticeOf({ kind: "warning", text }));
}

/** The parts of the latest plan. @type {Node[]} */
let latest = [];

/**
 * A chart or a table takes a browser longer than the plan took, so those out of sight wait for the next paint.
 * @param {Node[]} parts
 */
async function drawResult(parts) {
  latest = parts;
  const result = byId("result");
  const waits = parts.map((_, at) => isOutOfSight(result.children[at]));
  while (result.children.length > parts.length) result.lastElementChild?.remove();

  /** @param {boolean} hasWaited */
  const draw = (hasWaited) => {
    for (const [at, part] of parts.entries()) {
      if (waits[at] === hasWaited) redraw(result.children[at] ?? result.appendChild(box("")), part);
    }
  };
  draw(false);
  if (waits.includes(true)) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  if (latest === parts && result.hasChildNodes()) draw(true);
}

/** @param {Element | undefined} frame */
function isOutOfSight(frame) {
  // A tab in the background is never painted.
  if (!frame || document.hidden) return false;
  const { top, bottom } = frame.getBoundingClientRect();
  return bottom < 0 || top > innerHeight;
}

/** Whether the plant only lacks a setting. */
export function isUnfinished() {
  const { setting, remedies = [] } = state.obstacle ?? {};
  return !!setting && !(setting in state.desk.plant) && remedies.every(({ choice }) => choice === null);
}

/** What is to be done before there can be a plan, and the way there. */
export function obstacle() {
  if (!state.obstacle) return [];
  if (!state.book.facts) {
    return state.book.notices.map((notice) => noticeOf(notice, stepLink("Go to the book", "book")));
  }
  const key = state.obstacle.setting;
  const show =
    !!key && button("Show me", () => goTo(key === "date_format" ? "book" : "plant", key), { className: "main" });
  if (isUnfinished()) return [noticeOf({ kind: "question", text: state.obstacle.text }, show)];
  const { last, undo: before } = state.desk;
  const back = before !== null && button("Undo the last change", undo, { title: last.words });
  return [noticeOf(state.obstacle, !state.obstacle.remedies?.length && show, back)];
}
