// An enquiry of one item or several: when it can be promised, and what it would displace.

import { ask, refusalOf } from "./api.js";
import { box, button, caption, make, redraw } from "./dom.js";
import { mark } from "./faults.js";
import { choiceOrText, labelled, moment, text } from "./fields.js";
import { busily, labelOf, state } from "./state.js";

/** A quote holds only for the plan that it was made beside. */
export const forgetQuote = () => document.getElementById("quote")?.replaceChildren();

export function quoteForm() {
  /** Each item's product and quantity. @type {Set<[string, string]>} */
  const items = new Set();
  let by = "";
  const more = button("Add an item", () => {
    const added = item(items);
    last.before(added);
    added.querySelector("input")?.focus();
  });
  const date = moment("", (typed) => {
    by = typed;
  });
  const last = box("row", more, labelled(labelOf("by"), date), make("button", { className: "main" }, "Quote"));
  const answer = make("div", { id: "quote", ariaLive: "polite" });
  const form = make("form", { className: "several" }, item(items), last, answer);

  form.onsubmit = async (event) => {
    event.preventDefault();
    const { revision } = state.desk;
    mark(answer, null);
    redraw(answer, caption("Looking for a place…"));
    try {
      const quote = await busily(() =>
        ask("POST", `quote?revision=${revision}`, { items: [...items], by: by || null }),
      );
      if (revision === state.desk.revision) redraw(answer, make("h2", {}, quote.answer), ...quote.more.map(caption));
    } catch (error) {
      redraw(answer);
      mark(answer, refusalOf(error).notice);
    }
  };
  return form;
}

/** The fields of one more of the `items`. @param {Set<[string, string]>} items */
function item(items) {
  const { unit, products = [] } = state.book.facts ?? {};
  /** @type {[product: string, quantity: string]} */
  const own = ["", ""];
  const setProduct = (/** @type {string} */ product) => {
    own[0] = product;
  };
  const setQuantity = (/** @type {string} */ quantity) => {
    own[1] = quantity;
  };
  /** @type {[string, string][]} */
  const options = products.map((name) => [name, name]);
  const remove = () => {
    items.delete(own);
    row.remove();
  };
  const row = box(
    "row item",
    labelled(`Quantity${unit ? `, in ${unit}` : ""}`, text("", setQuantity, { className: "short", required: true })),
    products.length > 0 &&
      labelled(labelOf("product"), choiceOrText([["", "Any"], ...options], "Another…", "", setProduct, {})),
    items.size > 0 && button("Remove", remove, { className: "quiet" }),
  );
  items.add(own);
  return row;
}
