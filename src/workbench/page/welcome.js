// The first screen: a place to drop a book, and the offer to carry on with saved work.

import { box, button, byId, caption, goToStep, make, redraw, stepLink, when } from "./dom.js";
import { fileButton } from "./files.js";
import { noticeOf } from "./notices.js";
import { edit, run, state } from "./state.js";

export function drawWelcome() {
  const { book, plant, kept, damage } = state.desk;
  const example = async () => {
    if (await run({ do: "example" })) goToStep("plan");
  };
  redraw(
    byId("step-welcome"),
    damage && noticeOf({ kind: "warning", text: damage }),
    make("h1", {}, book === null ? "Which orders can you make on time?" : "Carry on where you left off"),
    book !== null && savedWork(),
    box(
      "drop several",
      book === null && Object.keys(plant).length > 0 && caption("The plant is ready."),
      kept !== null && caption(`The promises of ${kept} will be kept.`),
      make("h2", {}, book === null ? "Drop your order book here" : "Or drop the new order book here"),
      caption(
        "An Excel, OpenDocument or CSV file, with a quantity and a due date for each order. It stays on this computer.",
      ),
      box(
        "row",
        fileButton("Choose a file", "book", { className: book === null ? "main" : "" }),
        book === null && button("Try the example", example),
      ),
    ),
  );
}

function savedWork() {
  const { book, last } = state.desk;
  return box(
    "saved several",
    make("p", {}, make("b", {}, book), `, last changed on ${when(last.time)}.`),
    box(
      "row",
      stepLink("Carry on", "plan"),
      button("Start afresh", () => run(edit("clear"))),
    ),
  );
}
