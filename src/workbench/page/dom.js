// Builds elements. Users' text only ever becomes a text node or a property.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(className: string, ...children: Child[]) => HTMLElement} */
export const box = (className, ...children) => make("div", { className }, ...children);

/** @type {(text: string) => HTMLElement} */
export const caption = (text) => make("p", { className: "caption" }, text);

/** @type {(label: string, onclick: () => void, more?: Partial<HTMLButtonElement>) => HTMLButtonElement} */
export const button = (label, onclick, more) => make("button", { type: "button", onclick, ...more }, label);

/** An item of a list of chips, with a button that removes it. @type {(words: string, remove: () => void) => HTMLElement} */
export const chip = (words, remove) =>
  make("li", {}, words, button("Remove", remove, { className: "quiet", ariaLabel: `Remove: ${words}` }));

/** @type {(label: string, step: string) => HTMLElement} */
export const stepLink = (label, step) => make("a", { href: `#${step}`, className: "button main" }, label);

/** Shows a step at once. @param {string} step */
export function goToStep(step) {
  location.hash = step;
  dispatchEvent(new Event("hashchange"));
}

/** An instant in seconds since 1970, on this computer's clock. @param {number} seconds */
export const when = (seconds) =>
  new Date(1000 * seconds).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** The second click would land on whatever has moved under the pointer. */
export function ignoreDoubleClicks() {
  /** @param {MouseEvent} event */
  const ignore = (event) => {
    if (event.detail < 2 || !(event.target instanceof Element) || !event.target.closest("button")) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("click", ignore, { capture: true });
}

/** Leaving a field saves it as the pointer goes down. The click is lost if its button is replaced before it comes up. */
let release = Promise.resolve();
addEventListener("pointerdown", () => {
  release = new Promise((resolve) => {
    const soon = () => setTimeout(resolve);
    addEventListener("pointerup", soon, { once: true });
    // A list that drops down takes the pointer with it.
    setTimeout(resolve, 500);
  });
});
export const pointerRelease = () => release;

/** The ids of the parts that have been unfolded, or folded away. @type {Map<string, boolean>} */
const unfolded = new Map();

/**
 * A part that folds away, and stays as it was left when it is drawn again.
 * @type {(id: string, title: string, isOpen: boolean, ...children: Child[]) => HTMLElement}
 */
export function fold(id, title, isOpen, ...children) {
  const part = make("details", { id, open: unfolded.get(id) ?? isOpen }, make("summary", {}, title), ...children);
  part.ontoggle = () => {
    if (part.open !== isOpen || unfolded.has(id)) unfolded.set(id, part.open);
  };
  return part;
}

/**
 * Markup from the server, which has escaped users' text in it.
 * @param {string} html
 */
export function markup(html) {
  const { content } = make("template", { innerHTML: html });
  for (const element of content.querySelectorAll("[data-style]")) {
    if (element instanceof HTMLElement) element.style.cssText = element.dataset.style ?? "";
  }
  return content;
}

/**
 * Replaces all that is in `parent`. The keyboard stays at the same place with what it has typed, and what is
 * scrolled stays so.
 * @param {Element} parent
 * @param {...Child} children
 */
export function redraw(parent, ...children) {
  /** @type {() => HTMLElement[]} */
  const controls = () => Array.from(parent.querySelectorAll("a, button, input, select, summary"));
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  const place = controls().indexOf(focused);
  const scrolled = Array.from(parent.querySelectorAll(".scroll"), ({ scrollLeft, scrollTop }) => [
    scrollLeft,
    scrollTop,
  ]);

  const typed = focused instanceof HTMLInputElement && "isUnsent" in focused.dataset ? focused.value : null;

  // A browser may take the removal for leaving the field.
  if (place >= 0) focused.onchange = focused.onblur = null;
  parent.replaceChildren(...present(children));

  for (const [at, frame] of parent.querySelectorAll(".scroll").entries()) {
    const [left = 0, top = 0] = scrolled[at] ?? [];
    if (left || top) frame.scrollTo(left, top);
  }
  if (place >= 0) {
    const successor =
      document.getElementById(focused.id) ?? controls()[place] ?? controls().at(-1) ?? parent.closest("[tabindex]");
    if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
    if (typed !== null && successor instanceof HTMLInputElement && successor.id === focused.id) {
      successor.value = typed;
      successor.dataset.isUnsent = "";
    }
  }
}
