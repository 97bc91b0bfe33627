// Any number of shifts or of closed times. An entry is saved only once it is whole and right.

import { box, button } from "./dom.js";
import { save } from "./faults.js";
import { closure, shift } from "./fields.js";

/** @typedef {{ control: import("./fields.js").Control, name: string, fresh: string }} Kind */

export const SHIFTS = { control: shift, name: "a shift", fresh: "Mon-Fri 06:00-14:00" };
export const CLOSURES = { control: closure, name: "closed time", fresh: "" };

/**
 * @param {string[]} values
 * @param {(values: string[]) => object} command
 * @param {Kind} kind
 */
export function several(values, command, { control, name, fresh }) {
  /** What the server has of each entry. An empty one is not there yet, or no longer. */
  const saved = [...values];

  /** @type {(at: number, value: string) => { item: HTMLElement, set: (text: string) => void }} */
  const entry = (at, value) => {
    /** @type {(text: string, done?: () => void) => void} */
    const set = (text, done) =>
      save(
        item,
        () => command(saved.with(at, text).filter(Boolean)),
        () => {
          saved[at] = text;
          done?.();
        },
      );
    const remove = () =>
      set("", () => {
        item.remove();
        add.focus();
      });
    const item = box("row item", control(value, set), button("Remove", remove, { className: "quiet" }));
    return { item, set };
  };
  const add = button(`Add ${name}`, () => {
    const { item, set } = entry(saved.push("") - 1, fresh);
    add.before(item);
    item.querySelector("input")?.focus();
    if (fresh) set(fresh);
  });
  return box("several", ...values.map((value, at) => entry(at, value).item), add);
}
