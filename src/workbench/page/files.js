// Takes files, by a button or by dropping them anywhere on the page. The server says what each one is.

import { ask, Refusal } from "./api.js";
import { button, byId, goToStep, make, redraw } from "./dom.js";
import { noticeOf } from "./notices.js";
import { state, submit, tell } from "./state.js";

/** @import { Desk } from "./api.js" */

/** A folder cannot be read, and nor can a file that has gone since it was chosen. @param {File} file */
async function checkReadable(file) {
  const start = file.size > 0 ? file.slice(0, 1) : file;
  await start.arrayBuffer().catch(() => {
    const help = "if it is a folder, open it and drop the files that are in it";
    throw new Refusal({ kind: "problem", text: `${file.name} cannot be read as a file`, help });
  });
}

/** @type {(files: File[], roles: Record<number, string>, revision: number) => Promise<Desk>} */
async function upload(files, roles, revision) {
  const body = new Blob(files);
  if (body.size > state.desk.mostBytes) {
    const text = `that is past the workbench's limit of ${state.desk.mostBytes >> 20} MiB at a time`;
    throw new Refusal({ kind: "problem", text, help: "save the orders alone in a file of their own" });
  }
  await Promise.all(files.map(checkReadable));
  const listed = JSON.stringify(files.map(({ name, size }, at) => [name, size, roles[at] ?? null]));
  return ask("POST", `drop?revision=${revision}&files=${encodeURIComponent(listed)}`, body);
}

/** `roles` says what some of the files are, by their places. @type {(files: File[], roles: Record<number, string>) => Promise<unknown>} */
async function take(files, roles) {
  const before = state.desk;
  const refusal = await submit((revision) => upload(files, roles, revision));
  if (refusal?.answers) {
    const answers = refusal.answers.map((answer) =>
      button(answer.label, () => take(files, { ...roles, ...answer.roles })),
    );
    const cancel = button("Cancel", () => redraw(byId("alert")), { className: "quiet" });
    redraw(byId("alert"), noticeOf(refusal, ...answers, cancel));
    return byId("alert").querySelector("button")?.focus();
  }
  if (refusal) return tell("refusal", refusal);
  if (state.desk.revision === before.revision) {
    return tell("refusal", { kind: "note", text: "That is here already, so nothing has changed." });
  }
  return goToStep(stepAfter(before, state.desk));
}

/** The step that shows what a drop has changed. @type {(before: Desk, after: Desk) => string} */
function stepAfter(before, after) {
  const differs = (/** @type {"book" | "kept"} */ role) =>
    JSON.stringify(before.contents[role]) !== JSON.stringify(after.contents[role]);
  if (differs("book")) return after.kept === null ? "book" : "plan";
  if (after.awaited.length > 0) return "plant";
  return differs("kept") || state.step === "plan" ? "plan" : "plant";
}

/** @type {(label: string, role: string, more?: Partial<HTMLButtonElement>) => HTMLElement} */
export function fileButton(label, role, more) {
  const input = make("input", { type: "file" });
  input.onchange = () => {
    if (input.files?.length) take(Array.from(input.files), { 0: role });
  };
  const choose = () => {
    input.value = "";
    input.click();
  };
  return button(label, choose, more);
}

export function listenForDrops() {
  const { classList } = document.documentElement;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", () => classList.remove("dropping"));
  addEventListener("drop", (event) => {
    classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    const entries = Array.from(event.dataTransfer.items, (item) => item.webkitGetAsEntry());
    const folder = entries.find((entry) => entry?.isDirectory);
    if (folder) {
      const help = "open it, and drop the files that are in it";
      tell("refusal", { kind: "problem", text: `“${folder.name}” is a folder`, help });
    } else {
      take(Array.from(event.dataTransfer.files), {});
    }
  });
}
