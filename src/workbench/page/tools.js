// What a planner can ask of a plan: another aim, a shift, a breakdown, a quote, and last week's promises.

import { ask } from "./api.js";
import { change } from "./changes.js";
import { box, button, byId, caption, make, redraw } from "./dom.js";
import { choice, closure, labelled, moment, shift, suggesting, text } from "./fields.js";
import { fileButton } from "./files.js";
import { noticeOf } from "./notices.js";
import { assign, labelOf, refuse, save, state } from "./state.js";

/** @import { Child } from "./dom.js" */

/** @type {[string, string][]} */
const AIMS = [
  ["", "The most orders"],
  ["value", "The most value"],
  ["quantity", "The most quantity"],
  ["orders,value", "The most orders, then value"],
  ["orders,quantity", "The most orders, then quantity"],
];
/** @type {[string, string][]} */
const TIME_LIMITS = [
  ["", "Up to 10 seconds"],
  ["60", "A minute"],
  ["600", "Ten minutes"],
];

export function drawTools() {
  const { flags } = state.desk.choices;
  const { hasValues, isDated } = state.book.facts ?? {};
  /** @type {(flag: string, options: [string, string][]) => HTMLElement} */
  const flagChoice = (flag, options) => {
    const label = labelOf(flag.replace("-", "_"));
    const set = (/** @type {string} */ chosen) => {
      assign(flags, flag, chosen);
      save("book", `${label}: ${options.find(([value]) => value === chosen)?.[1].toLowerCase()}`);
    };
    return labelled(label, choice(options, flags[flag], set, { id: `set-${flag}` }));
  };
  /** @type {(label: string, form: () => HTMLElement) => HTMLElement} */
  const opener = (label, form) =>
    button(label, () => {
      redraw(byId("tool"), form());
      byId("tool").querySelector("input")?.focus();
    });

  redraw(
    byId("tools"),
    box(
      "row",
      flagChoice(
        "maximize",
        AIMS.filter(([aim]) => hasValues || !aim.includes("value") || aim === flags.maximize),
      ),
      flagChoice("time-limit", TIME_LIMITS),
      isDated &&
        opener(labelOf("add_shift"), () =>
          lineChange("add-shift", shift, "Sun 06:00-14:00", "Add this shift, every week"),
        ),
      isDated && opener(labelOf("add_closed"), () => lineChange("add-closed", closure, "", "Add this breakdown")),
      opener("Ask for a quote", quoteForm),
      fileButton(labelOf("keep"), "keep"),
      button("Take or drop an order", () =>
        /** @type {HTMLElement | null} */ (document.querySelector("#result input"))?.focus(),
      ),
    ),
    make("div", { id: "tool" }),
  );
}

/** @type {(label: string, submit: () => void, ...controls: Child[]) => HTMLElement} */
function form(label, submit, ...controls) {
  const close = button("Close", () => redraw(byId("tool")), { className: "quiet" });
  const form = make(
    "form",
    { className: "card row" },
    ...controls,
    make("button", { className: "main" }, label),
    close,
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return form;
}

/** A change to every line or to one. @type {(flag: string, control: typeof shift, fresh: string, label: string) => HTMLElement} */
function lineChange(flag, control, fresh, label) {
  let typed = fresh;
  const lines = state.plan?.lines ?? [];
  /** @type {[string, string][]} */
  const options = lines.map((name) => [`@${name}`, name]);
  const line = choice([["", "Every line"], ...options], "", () => {});
  const submit = () => {
    if (!typed) return byId("tool").querySelector("input")?.focus();
    redraw(byId("tool"));
    change(flag, typed + line.value);
  };
  const set = (/** @type {string} */ text) => {
    typed = text;
  };
  return form(label, submit, control(fresh, set), lines.length > 1 && labelled("On", line));
}

/** A quote holds only for the plan that it was made beside. */
export const forgetQuote = () => byId("quote")?.replaceChildren();

function quoteForm() {
  /** @type {Record<string, string>} */
  const question = {};
  /** @type {(key: string) => (typed: string) => void} */
  const setter = (key) => (typed) => assign(question, key, typed);
  const { unit, products = [] } = state.book.facts ?? {};
  const answer = make("div", { id: "quote", ariaLive: "polite" });
  const submit = async () => {
    const quote = await ask("POST", "quote", { quantity: "", ...question }).catch(refuse);
    if (quote?.answer) redraw(answer, make("h2", {}, quote.answer), caption(quote.more));
    else if (quote) redraw(answer, noticeOf(quote.notices[0]));
  };
  const asking = form(
    "Quote",
    submit,
    labelled(
      `Quantity${unit ? `, in ${unit}` : ""}`,
      text("", setter("quantity"), { className: "short", required: true }),
    ),
    labelled(labelOf("by"), moment("", setter("by"))),
    products.length > 0 &&
      labelled(labelOf("product"), suggesting(text("", setter("product"), { placeholder: "any" }), "products")),
  );
  asking.append(answer);
  return asking;
}
