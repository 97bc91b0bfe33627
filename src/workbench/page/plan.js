// Step 3: the plan, as the page of `-o plan.html` has it.

import { drawChanges } from "./changes.js";
import { box, button, byId, make, markup, redraw, stepLink } from "./dom.js";
import { goTo, noticeOf } from "./notices.js";
import { fetchTables } from "./orders.js";
import { state } from "./state.js";

export async function drawPlan() {
  const { plan } = state;
  if (plan) {
    const [broken, ...tables] = await fetchTables();
    if (plan !== state.plan) return;
    redraw(byId("answer"), markup(plan.answer), broken, ...plan.notices.map((notice) => noticeOf(notice)));
    redraw(byId("result"), markup(plan.overview), ...tables);
  } else if (!isOfChange()) {
    redraw(byId("answer"), make("h1", {}, "No plan yet"), obstacle());
    redraw(byId("result"));
  }
  // The last plan stays in sight, greyed, beside a change that cannot be made.
  byId("result").inert = byId("answer").inert = isOfChange();
  byId("tools").hidden = !state.book.facts || !!state.obstacle?.setting;
  drawChanges(isOfChange());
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
