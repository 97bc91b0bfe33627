// Controls that save themselves, and that show beside them why something was refused.

import { button, make } from "./dom.js";
import { sentence, wording } from "./notices.js";
import { post, submit, tell } from "./state.js";

/** @import { Notice } from "./api.js" */

/** @type {WeakMap<HTMLElement, HTMLElement>} */
const faults = new WeakMap();

/**
 * Marks a control and says why under it, or takes the mark away.
 * @type {(control: HTMLElement, notice: Notice | null, remedy?: HTMLElement) => void}
 */
export function mark(control, notice, remedy) {
  faults.get(control)?.remove();
  const inputs = control.matches("input, select") ? [control] : control.querySelectorAll("input:not([type=checkbox])");
  for (const input of inputs) input.ariaInvalid = notice && "true";
  if (!notice) return;
  if (!control.checkVisibility()) {
    tell("refusal", notice);
    return;
  }
  const words = [sentence(wording(notice)), notice.help && sentence(notice.help)].filter(Boolean).join(" ");
  const fault = make("p", { className: "fault", role: "alert" }, words, remedy);
  faults.set(control, fault);
  (control.closest(".scroll, .item, .field") ?? control).after(fault);
  fault.scrollIntoView({ block: "nearest" });
}

/**
 * Saves what a control shows. The command is made when its turn comes, so that it can build on the last one.
 * @param {HTMLElement} control
 * @param {() => object} command
 * @param {() => void} [done] It runs before the next command is made.
 */
export async function save(control, command, done) {
  const request = async (/** @type {number} */ revision) => {
    const desk = await post(command(), revision);
    done?.();
    return desk;
  };
  const putBack = button("Put back what was there", () => tell("forms"), { className: "quiet" });
  mark(control, await submit(request, true), putBack);
}

/**
 * A control that saves each new value by itself.
 * @template Value
 * @param {(set: (value: Value) => void) => HTMLElement} build
 * @param {(value: Value) => object} command
 */
export function saving(build, command) {
  const control = build((value) => save(control, () => command(value)));
  return control;
}

/** Brings an element into sight, and the keyboard to it. @param {Element | null} element */
export function reveal(element) {
  element?.closest("details")?.setAttribute("open", "");
  element?.scrollIntoView({ block: "center", inline: "center" });
  const control = element?.matches("input, select, button") ? element : element?.querySelector("input, select, button");
  if (control instanceof HTMLElement) control.focus({ preventScroll: true });
}
