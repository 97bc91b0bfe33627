// Step 3: the plan, as the page of `-o plan.html` has it.

import { drawChanges } from "./changes.js";
import { box, button, byId, make, markup, redraw, stepLink } from "./dom.js";
import { goTo, noticeOf } from "./notices.js";
import { fetchTables } from "./orders.js";
import { state } from "./state.js";

export async function drawPlan() {
  const { plan } = state;
  let drawing;
  if (plan) {
    const fetching = fetchTables();
    const overview = markup(plan.overview).children;
    const [broken, inGrace, ...tables] = await fetching;
    if (plan !== state.plan) return;
    drawing = drawResult([...overview, ...tables]);
    redraw(byId("answer"), markup(plan.answer), broken, inGrace, ...plan.notices.map((notice) => noticeOf(notice)));
  } else if (!isOfChange()) {
    redraw(byId("answer"), make("h1", {}, "No plan yet"), obstacle());
    redraw(byId("result"));
  }
  // The last plan stays in sight, greyed, beside a change that cannot be made.
  byId("result").inert = byId("answer").inert = isOfChange();
  byId("tools").hidden = !state.book.facts || !!state.obstacle?.setting;
  drawChanges(isOfChange());
  await drawing;
}

/** The parts of the latest plan. @type {Node[]} */
let latest = [];

/**
 * A chart or a table takes a browser longer than the plan took, so those out of sight wait for the next picture.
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
  // A tab in the background has no pictures to wait for.
  if (!frame || document.hidden) return false;
  const { top, bottom } = frame.getBoundingClientRect();
  return bottom < 0 || top > innerHeight;
}

/** Whether it is the last change that stands in the way of a plan that is on show. */
const isOfChange = () => !state.plan && state.lastChange !== "" && byId("result").hasChildNodes();

/** What is to be done before there can be a plan, and the way there. */
export function obstacle() {
  if (!state.obstacle) return box("");
  const key = state.obstacle.setting;
  if (!state.book.facts) {
    return noticeOf({ kind: "question", text: "The book cannot be read yet." }, stepLink("Go to the book", "book"));
  }
  return key
    ? noticeOf(
        { ...state.obstacle, kind: "question", help: null },
        button("Show me", () => goTo(key), { className: "main" }),
      )
    : noticeOf(state.obstacle);
}
