// Starts the page, and says what is drawn when.

import { drawBook } from "./book.js";
import { drawChanges, drawNotes } from "./changes.js";
import { button, byId, ignoreDoubleClicks, redraw } from "./dom.js";
import { listenForDrops } from "./files.js";
import { drawBack, drawStatus, keepPulse, redo, undo } from "./header.js";
import { drawHistory } from "./history.js";
import { noticeOf } from "./notices.js";
import { drawPlan } from "./plan.js";
import { drawPlant, drawPlantNotices } from "./plant.js";
import { drawPublish } from "./publish.js";
import { forgetQuote } from "./quote.js";
import { drawRunning } from "./running.js";
import { catchUp, follow, on, state, tell } from "./state.js";
import { drawTools } from "./tools.js";
import { drawWelcome } from "./welcome.js";

const STEPS = ["welcome", "book", "plant", "plan", "publish", "history"];

function wantedStep() {
  const { book, isResumed } = state.desk;
  const named = STEPS.find((step) => location.hash === `#${step}`);
  if (book === null) return named === "history" ? named : "welcome";
  return named ?? (isResumed ? "welcome" : "book");
}

/** Says whether it is another step than before. */
function showStep() {
  const last = state.step;
  const current = wantedStep();
  state.step = current;
  for (const step of STEPS) byId(`step-${step}`).hidden = step !== current;
  for (const link of document.querySelectorAll("#top a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${current}` ? "step" : null;
  }
  document.querySelector("nav")?.toggleAttribute("hidden", state.desk.book === null);
  document.title = state.desk.book === null ? "duely" : `${state.desk.book} · duely`;
  if (current === last) return false;
  byId(`step-${current}`).focus({ preventScroll: true });
  scrollTo(0, 0);
  return true;
}

function changeStep() {
  const refused = document.querySelector(`#step-${state.step} .fault`)?.firstChild?.textContent;
  if (!state.desk.settings || !showStep()) return;
  if (refused) drawRefusal({ kind: "warning", text: `That was not saved. ${refused}` });
  tell("forms");
  follow();
}

/** A listener that draws only while its step is on show. @type {(step: string, draw: () => unknown) => () => unknown} */
const onStep = (step, draw) => () => state.step === step && draw();

/** @param {import("./api.js").Notice} [notice] */
function drawRefusal(notice) {
  const close = button("Close", () => redraw(byId("alert")), { className: "quiet" });
  redraw(byId("alert"), notice && noticeOf(notice, close));
  if (notice) byId("alert").scrollIntoView({ block: "nearest" });
}

on("desk", drawBack);
on("desk", showStep);
on("desk", drawNotes);
on("desk", drawChanges);
on("desk", forgetQuote);
on("forms", onStep("welcome", drawWelcome));
on("forms", onStep("history", drawHistory));
for (const topic of /** @type {const} */ (["forms", "book"])) {
  on(topic, onStep("book", drawBook));
  on(topic, onStep("plant", drawPlant));
  on(topic, onStep("plan", drawTools));
  on(topic, onStep("plan", drawRunning));
}
on("outlook", onStep("plant", drawPlantNotices));
on("plan", onStep("plan", drawPlan));
on("plan", onStep("publish", drawPublish));
on("busy", drawStatus);
on("refusal", drawRefusal);

addEventListener("hashchange", changeStep);
// Leaving a field is what saves it.
addEventListener("beforeunload", () => {
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
});
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  if (!(event.ctrlKey || event.metaKey) || isTyping || event.repeat) return;
  const key = event.key.toLowerCase();
  if (key === "y" || (key === "z" && event.shiftKey)) redo();
  else if (key === "z") undo();
});
ignoreDoubleClicks();
listenForDrops();

// The cookie has taken the token's place, which is then in no bookmark or screenshot. A browser that was led here
// by a file would not send the cookie with a reload, so it comes once more by itself.
if (new URLSearchParams(location.search).has("launched")) {
  location.replace("/");
} else {
  history.replaceState(null, "", `/${location.hash}`);
  await catchUp(Number.POSITIVE_INFINITY);
  keepPulse();
}
