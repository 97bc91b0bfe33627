// Every change with the plan that it led to, and the way back to each.

import { ask } from "./api.js";
import { box, button, byId, caption, goToStep, make, redraw, when } from "./dom.js";
import { goBackTo } from "./header.js";
import { publishedPlans } from "./publish.js";
import { busily, edit, refuse, run, state } from "./state.js";

/** @typedef {{ id: number, time: number, words: string, headline: string | null }} Step */

export async function drawHistory() {
  /** @type {{ steps: Step[], current: number, most: number } | undefined} */
  const history = await busily(() => ask("GET", "history").catch(refuse));
  if (!history) return;
  const { steps, current, most } = history;
  /** @type {(step: Step, at: number) => HTMLElement} */
  const listed = ({ id, time, words, headline }, at) =>
    make(
      "li",
      { className: at > current ? "undone" : "", ariaCurrent: at === current ? "true" : null },
      box(
        "words",
        make("b", {}, words || "The empty start"),
        caption([time && when(time), headline].filter(Boolean).join(". ")),
      ),
      at === current
        ? make("span", {}, "You are here")
        : button(at < current ? "Go back to this" : "Redo up to this", () => goBackTo(id)),
    );
  const clear = async () => {
    if (await run(edit("clear"))) goToStep("book");
  };
  redraw(
    byId("step-history"),
    box("heading", make("h1", {}, "History"), state.desk.book !== null && button("Start afresh", clear)),
    caption(`The last ${most} changes are kept, the latest first.${steps[0]?.id ? " Earlier ones have gone." : ""}`),
    make("ul", { className: "entries" }, ...steps.map(listed).reverse()),
    publishedPlans(),
  );
}
