// Step 4: publishes the plan, hands out its files, and lists the plans that were published before.

import { refusalOf, send } from "./api.js";
import { box, button, byId, caption, fold, make, markup, redraw, when } from "./dom.js";
import { noticeOf } from "./notices.js";
import { obstacle } from "./plan.js";
import { busily, post, run, state, submit, tell } from "./state.js";

/** @import { Plan, Published } from "./api.js" */

/** The revision that this step shows. Nothing is published or downloaded from any other. */
let shown = 0;

export function drawPublish() {
  const { plan, desk } = state;
  const stem = plan?.script.stem;
  const tables = ["lines", "rates", "changeovers", "closed"].filter((key) =>
    plan?.script.files.includes(desk.plant[key]),
  );
  shown = desk.revision;
  redraw(
    byId("step-publish"),
    make("h1", {}, "Publish"),
    ...(plan ? publishing(plan) : obstacle()),
    make("section", {}, make("h2", {}, "Download")),
    box(
      "downloads",
      plan && download("xlsx", `${stem}.xlsx`, "The workbook", "For Excel and the shop floor."),
      plan && download("html", `${stem}.html`, "The page", "The answer and the charts, to send round or print."),
      plan && download("json", `${stem}.json`, "The data", "For other programs."),
      download("plant", "plant.toml", "The plant", "With the aim and how to read the book, for another computer."),
    ),
    publishedPlans(),
    plan &&
      fold(
        "script",
        "For scripts: the same plan with no clicks",
        false,
        commands(plan),
        box(
          "downloads",
          download("book", desk.book ?? "", desk.isExample ? "The example book" : "The book", "As it was dropped."),
          ...tables.map((key) => download(key, desk.plant[key], `The table of ${key}`, "As it was dropped.")),
        ),
      ),
  );
}

/** @param {Plan} plan */
function publishing(plan) {
  const { published, awaitsRunning } = state.desk;
  const number = plan.isAsKept ? published.findLastIndex((plan) => plan.isKept) + 1 : 0;
  const publish = async () => {
    const refusal = await submit(() => post({ do: "publish" }, shown));
    if (refusal) tell("refusal", refusal);
  };
  const headline = markup(plan.answer).querySelector("h1")?.textContent;
  const words = number
    ? `This is published as plan ${number}. Next time, drop the new book, and its promises are kept.`
    : "Publishing makes this the plan whose promises are kept. Next time, you only drop the new book.";
  const confirm = make("a", { href: "#plan", className: "button" }, "Go to the plan");
  return [
    make("p", { className: "lead" }, headline),
    awaitsRunning &&
      noticeOf({ kind: "warning", text: "You have not yet confirmed the start, and what is running." }, confirm),
    noticeOf(
      { kind: "note", text: words },
      button(number ? "Publish it again" : "Publish this plan", publish, { className: number ? "quiet" : "main" }),
    ),
  ];
}

export function publishedPlans() {
  /** @type {(plan: Published, at: number) => HTMLElement} */
  const listed = ({ time, book, headline, hasWorkbook, isKept }, at) =>
    make(
      "li",
      { ariaCurrent: isKept ? "true" : null },
      box("words", make("b", {}, `Plan ${at + 1}, for ${book}`), caption(`${when(time)}. ${headline}`)),
      make("a", { href: `/published/${at + 1}/page`, target: "_blank", className: "button" }, "Look at it"),
      hasWorkbook &&
        make("a", { href: `/published/${at + 1}/workbook`, download: "", className: "button" }, "Workbook"),
      isKept
        ? make("span", {}, "Its promises are kept")
        : button("Keep its promises", () => run({ do: "keep", published: at })),
    );
  const plans = state.desk.published.map(listed).reverse();
  return (
    plans.length > 0 &&
    make(
      "section",
      { id: "published" },
      make("h2", {}, "Published plans"),
      make("ul", { className: "entries" }, ...plans),
    )
  );
}

/** @type {(kind: string, name: string, label: string, purpose: string) => HTMLElement} */
function download(kind, name, label, purpose) {
  const fetchFile = async () => {
    control.disabled = true;
    try {
      const href = URL.createObjectURL(await (await send("GET", `download/${kind}?revision=${shown}`)).blob());
      make("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      tell("refusal", refusalOf(error).notice);
    }
    control.disabled = false;
    control.focus();
  };
  const control = button(label, () => busily(fetchFile), { title: name });
  return box("card several", control, caption(purpose));
}

/** @param {Plan} plan */
function commands({ script: { commands, files } }) {
  const inputs = new Intl.ListFormat("en-GB").format(new Set(files));
  const forShell = (/** @type {[string, string]} */ [shell, command]) => {
    const copy = button("Copy", async () => {
      await navigator.clipboard.writeText(command);
      copy.textContent = "Copied";
    });
    return [
      caption(`Run this in ${shell}, in a folder that holds ${inputs}.`),
      make("pre", { className: "card" }, command),
      copy,
    ];
  };
  return box("several", ...commands.flatMap(forShell));
}
