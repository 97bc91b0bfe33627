// Step 4: the plan's files, and the command that makes them again.

import { send } from "./api.js";
import { box, button, byId, caption, make, redraw } from "./dom.js";
import { obstacle } from "./plan.js";
import { refuse, state } from "./state.js";

/** Why the command may give another plan, by what stopped the search. @type {Record<string, string>} */
const DOUBTS = {
  interrupted: "You stopped the search, so the command may find a better plan.",
  "time-limit": "The search ended by the clock, so the command's plan may differ a little.",
};

/** @type {(kind: string, name: string, label: string, purpose: string) => HTMLElement} */
function download(kind, name, label, purpose) {
  const fetchFile = async () => {
    control.disabled = true;
    try {
      const href = URL.createObjectURL(await (await send("GET", `download/${kind}`)).blob());
      make("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      refuse(error);
    }
    control.disabled = false;
    control.focus();
  };
  const control = button(label, fetchFile, { className: kind === "xlsx" ? "main" : "" });
  return box("card several", control, make("code", {}, name), caption(purpose));
}

export function drawSave() {
  const { plan, desk } = state;
  redraw(
    byId("step-save"),
    make("h1", {}, "Download"),
    !plan && obstacle(),
    make(
      "section",
      { className: "downloads" },
      plan &&
        download(
          "xlsx",
          `${plan.stem}.xlsx`,
          "The workbook",
          "For Excel and the shop floor. Drop it here next week to keep its promises.",
        ),
      plan && download("html", `${plan.stem}.html`, "The page", "The answer and the charts, to send round or print."),
      plan && download("json", `${plan.stem}.json`, "The JSON plan", "For other programs."),
      download("toml", "plant.toml", "The plant file", "The plant, and how to read the book. Drop it here next time."),
      desk.isExample && download("book", desk.book ?? "", "The example book", "To see what a book can look like."),
    ),
    plan && command(plan),
  );
}

/** @param {import("./api.js").Plan} plan */
function command({ command, files, stopped }) {
  const copy = button("Copy", async () => {
    await navigator.clipboard.writeText(command);
    copy.textContent = "Copied";
  });
  const doubt =
    DOUBTS[stopped ?? ""] ??
    (state.desk.choices.plant.start === "now" && "The plan starts now, so it moves with the clock.");
  return make(
    "section",
    { className: "several" },
    make("h2", {}, "The same plan with no clicks"),
    caption(`Run this in a folder that holds ${new Intl.ListFormat("en-GB").format(new Set(files))}.`),
    make("pre", { id: "command", className: "card" }, command),
    doubt && caption(doubt),
    copy,
  );
}
