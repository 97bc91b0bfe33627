// Starts the page, and says what is drawn when.

import { ask } from "./api.js";
import { drawBook } from "./book.js";
import { undo } from "./changes.js";
import { box, button, byId, caption, make, redraw } from "./dom.js";
import { fileButton, listenForDrops } from "./files.js";
import { noticeOf, wording } from "./notices.js";
import { drawPlan } from "./plan.js";
import { drawPlant, drawPlantNotices } from "./plant.js";
import { drawSave } from "./save.js";
import { on, refuse, state, update } from "./state.js";
import { drawTools, forgetQuote } from "./tools.js";

const STEPS = ["book", "plant", "plan", "save"];
/** How often a search is asked how far it has come, in milliseconds. */
const PAUSE = 300;

function drawWelcome() {
  const hasPlant = Object.keys(state.desk.choices.plant).length > 0;
  const example = async () => {
    await ask("POST", "example");
    location.hash = "plan";
  };
  redraw(
    byId("step-welcome"),
    make("h1", {}, "Which orders can you make on time?"),
    box(
      "drop several",
      hasPlant && caption("The plant file is taken."),
      make("h2", {}, "Drop your order book here"),
      caption(
        "An Excel, OpenDocument or CSV file, with a quantity and a due date for each order. It stays on this computer.",
      ),
      box(
        "row",
        fileButton("Choose a file", "book", { className: "main" }),
        button("Try the example", () => update(example, "desk")),
      ),
    ),
  );
}

function showStep() {
  const wanted = STEPS.find((step) => location.hash === `#${step}`) ?? "book";
  const current = state.desk.book === null ? "welcome" : wanted;
  const isNew = byId(`step-${current}`).hidden;
  for (const step of [...STEPS, "welcome"]) byId(`step-${step}`).hidden = step !== current;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${current}` ? "step" : null;
  }
  document.querySelector("nav")?.toggleAttribute("hidden", current === "welcome");
  document.title = state.desk.book === null ? "duely" : `${state.desk.book} · duely`;
  if (isNew) {
    byId(`step-${current}`).focus({ preventScroll: true });
    scrollTo(0, 0);
  }
}

let poll = 0;

function showStatus() {
  clearTimeout(poll);
  document.body.ariaBusy = String(state.isBusy);
  if (state.isBusy) {
    poll = setTimeout(showProgress, PAUSE);
    return;
  }
  byId("stop").hidden = true;
  byId("stop").parentElement?.classList.remove("working");
  const headline = state.plan && byId("answer").querySelector("h1")?.textContent;
  byId("status").textContent =
    headline || (state.obstacle ? `No plan yet. ${wording(state.obstacle).split("\n")[0]}` : "");
}

async function showProgress() {
  const search = await ask("GET", "search").catch(() => null);
  if (!state.isBusy) return;
  byId("status").textContent = search
    ? `Searching. The best plan so far has ${search.achieved}, and none can pass ${search.bound}.`
    : "Working…";
  byId("stop").hidden = !search;
  byId("stop").parentElement?.classList.add("working");
  clearTimeout(poll);
  poll = setTimeout(showProgress, PAUSE);
}

on("desk", drawWelcome);
on("desk", showStep);
on("desk", drawPlant);
on("book", drawBook);
on("book", drawPlant);
on("book", drawTools);
on("plan", drawPlan);
on("plan", drawPlantNotices);
on("plan", drawSave);
on("plan", forgetQuote);
on("busy", showStatus);
on("refusal", (notice) =>
  redraw(
    byId("alert"),
    notice &&
      noticeOf(
        notice,
        button("Close", () => redraw(byId("alert"))),
      ),
  ),
);

addEventListener("hashchange", showStep);
// Leaving a field is what saves it.
addEventListener(
  "beforeunload",
  () => document.activeElement instanceof HTMLInputElement && document.activeElement.blur(),
);
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement;
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping && !byId("step-plan").hidden) undo();
});
byId("stop").onclick = () => ask("DELETE", "search").catch(refuse);
listenForDrops();

// The cookie has taken the token's place, which is then in no bookmark or screenshot.
history.replaceState(null, "", `/${location.hash}`);
update(async () => {}, "desk");
