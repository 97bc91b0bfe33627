// Takes files, by a button or by dropping them anywhere on the page.

import { ask, Refusal } from "./api.js";
import { button, make } from "./dom.js";
import { state, update } from "./state.js";

/** The step that shows each kind of file. @type {Record<string, string>} */
const STEPS = { book: "book", plant: "plant", keep: "plan" };

/** @type {(file: File, role: string) => Promise<void>} */
async function upload(file, role) {
  if (file.size > state.desk.mostBytes) {
    const text = `${file.name} is past the workbench's limit of ${state.desk.mostBytes >> 20} MiB`;
    throw new Refusal({ kind: "problem", text, help: "save the orders alone, or use `duely plan`" });
  }
  const taken = await ask("PUT", `files/${role}?name=${encodeURIComponent(file.name)}`, file);
  state.lastChange = taken === "keep" ? `Keep the promises of ${file.name}` : "";
  location.hash = STEPS[taken] ?? "book";
}

/** @type {(files: File[], role: string) => void} */
function take(files, role) {
  // The plant file says which of the others are its tables, and a plan needs its book.
  const turn = (/** @type {File} */ { name }) => (/\.toml$/i.test(name) ? 0 : /plan\.\w+$|\.json$/i.test(name) ? 2 : 1);
  const uploadAll = async () => {
    for (const file of files.sort((a, b) => turn(a) - turn(b))) await upload(file, role);
  };
  update(uploadAll, "desk");
}

/** @type {(label: string, role: string, more?: Partial<HTMLButtonElement>) => HTMLElement} */
export function fileButton(label, role, more) {
  const input = make("input", { type: "file", onchange: () => take(Array.from(input.files ?? []), role) });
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
    take(Array.from(event.dataTransfer.files), "any");
  });
}
