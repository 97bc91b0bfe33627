// The controls of the forms. Each shows a setting's text, and calls `set` with the new one.
// A text from a plant file that a control cannot show is offered as it is written.

import { box, make } from "./dom.js";
import { state } from "./state.js";

/**
 * @typedef {(text: string) => void} Setter
 * @typedef {(text: string, set: Setter) => HTMLElement} Control
 */

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** @type {(label: string, control: HTMLElement) => HTMLElement} */
export const labelled = (label, control) =>
  control.matches("input, select, .either")
    ? make("label", { className: "field" }, make("span", {}, label), control)
    : make("fieldset", { className: "field" }, make("legend", {}, label), control);

/** @type {(value: string | undefined, set: Setter, more?: Partial<HTMLInputElement>) => HTMLInputElement} */
export function text(value, set, more) {
  const input = make("input", { type: "text", autocomplete: "off", spellcheck: false, ...more, value: value ?? "" });
  const save = () => {
    if (!("isUnsent" in input.dataset)) return;
    delete input.dataset.isUnsent;
    set(input.value.trim());
  };
  input.oninput = () => {
    input.dataset.isUnsent = "";
  };
  // A date changes with each digit that is typed, so that waits for Enter or for the end of the visit.
  let isTypedDate = false;
  input.onkeydown = ({ key }) => {
    isTypedDate = input.type === "date" && key !== "Enter";
    if (input.type === "date" && key === "Enter") save();
  };
  input.onchange = () => {
    if (!isTypedDate) save();
  };
  input.onblur = () => {
    isTypedDate = false;
    save();
  };
  return input;
}

/** A text field that offers the `suggestions` with this id. @type {(id: string) => typeof text} */
export const suggesting = (id) => (value, set, more) => {
  const input = text(value, set, more);
  input.setAttribute("list", id);
  return input;
};

/** @type {(id: string, texts: string[]) => HTMLElement} */
export const suggestions = (id, texts) => make("datalist", { id }, ...texts.map((value) => make("option", { value })));

/** @type {(options: [string, string][], value: string | undefined, set: Setter, more?: Partial<HTMLSelectElement>) => HTMLSelectElement} */
export function choice(options, value, set, more) {
  const all = value && !options.some(([known]) => known === value) ? [...options, [value, value]] : options;
  const select = make("select", more, ...all.map(([value, label]) => make("option", { value }, label)));
  select.value = value ?? "";
  select.onchange = () => set(select.value);
  return select;
}

/**
 * A choice whose last option gives way to a field, for any text that is not listed.
 * @type {(options: [string, string][], other: string, value: string | undefined, set: Setter, more: { id?: string }) => HTMLElement}
 */
export function choiceOrText(options, other, value, set, more) {
  const OTHER = "\n";
  const choose = (/** @type {string} */ chosen) => {
    if (chosen !== OTHER) return set(chosen);
    const input = text("", set, more);
    select.replaceWith(input);
    input.focus();
  };
  const select = choice(options, value, choose, more);
  select.append(make("option", { value: OTHER }, other));
  return box("either", select);
}

/** One of the plant's lines, or "" for all. @type {(all: string, value: string | undefined, set: Setter) => HTMLElement} */
export const lineChoice = (all, value, set) =>
  choice(
    [["", all], ...state.desk.lines.map((name) => /** @type {[string, string]} */ ([name, lineName(name)]))],
    value,
    set,
  );

/** @param {string} name */
export const lineName = (name) => (/^\d+$/.test(name) ? `Line ${name}` : name);

/** @type {(label: string, isOn: boolean, set: (isOn: boolean) => void) => HTMLElement} */
export function tick(label, isOn, set) {
  const input = make("input", { type: "checkbox", checked: isOn, onchange: () => set(input.checked) });
  return make("label", { className: "tick" }, input, label);
}

/**
 * A measure whose usual unit is added, in plain sight, to a bare number.
 * @type {(unit: () => string) => (value: string | undefined, set: Setter, more?: Partial<HTMLInputElement>) => HTMLInputElement}
 */
const measure = (unit) => (value, set, more) => {
  const complete = (/** @type {string} */ typed) => {
    input.value = /^[\d.,]+$/.test(typed) ? typed + unit() : typed;
    set(input.value);
  };
  const input = text(value, complete, { className: "short", ...more });
  return input;
};

export const rate = measure(() => `${state.book.facts?.unit ?? ""}/h`);
export const span = measure(() => (state.book.facts?.isDated === false ? "" : "min"));
export const days = measure(() => (state.book.facts?.isDated === false ? "" : "d"));

/** A time on the 24-hour clock, as the plan shows them. 6, 630 and 6.30 are completed. @type {typeof text} */
export function clock(value, set, more) {
  const complete = (/** @type {string} */ typed) => {
    const [, hour, minute = "00"] = /^(\d\d?)(?:[:.]?(\d\d))?$/.exec(typed) ?? [];
    input.value = hour ? `${hour.padStart(2, "0")}:${minute}` : typed;
    set(input.value);
  };
  const input = text(value, complete, { className: "clock", placeholder: "hh:mm", ...more });
  return input;
}

/**
 * A date, with a time if one is wanted. What is half typed is passed on as it is, to be refused.
 * @type {(value: string | undefined, set: Setter, id?: string) => HTMLElement}
 */
export function moment(value, set, id = "") {
  const parts = /^(?:(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d))?)?$/.exec(value ?? "");
  if (!parts || state.book.facts?.isDated === false) return text(value, set, { id });
  const join = () => set(`${date.validity.badInput ? "an unfinished date" : date.value} ${time.value}`.trim());
  const date = text(parts[1], join, { id, type: "date", max: "9999-12-31", ariaLabel: "Date" });
  const time = clock(parts[2], join, { ariaLabel: "Time, if any" });
  date.addEventListener("focusout", () => {
    if (date.validity.badInput) join();
  });
  return box("row tight", date, time);
}

/** Closed time. With no end it lasts out its day, and an end with no date is on that day. @type {Control} */
export function closure(value, set) {
  const ends = value.split("..");
  /** @type {(at: number) => Setter} */
  const setEnd = (at) => (end) => {
    ends[at] = end;
    const [first = "", given = ""] = ends;
    const day = first.slice(0, "2027-03-01".length);
    const last = /^(\d\d:\d\d)?$/.test(given) ? `${day} ${given}`.trim() : given;
    set(last === first || !first ? first : `${first}..${last}`);
  };
  return box(
    "row",
    labelled("From", moment(ends[0], setEnd(0))),
    labelled("To, or empty for that day", moment(ends[1], setEnd(1))),
  );
}

/** A weekly shift. @type {Control} */
export function shift(value, set) {
  const [, names = "", from, to] = /^([A-Za-z,-]+) (\d\d:\d\d)-(\d\d:\d\d)$/.exec(value) ?? [];
  const works = DAYS.map(() => false);
  for (const run of names.split(",")) {
    const [first = -1, last = first] = run.split("-").map((name) => DAYS.indexOf(name));
    if (first < 0 || last < first) return text(value, set, { ariaLabel: "Shift" });
    works.fill(true, first, last + 1);
  }

  const nextDay = make("span", { className: "caption" }, "next day");
  const showNextDay = () => {
    nextDay.hidden = !end.value || end.value > start.value;
  };
  const join = () => {
    showNextDay();
    set(`${dayRuns(works) || "on no day"} ${start.value}-${end.value}`);
  };
  const start = clock(from, join, { ariaLabel: "From" });
  const end = clock(to, join, { ariaLabel: "To" });
  const days = DAYS.map((name, day) =>
    tick(name, works[day] ?? false, (isOn) => {
      works[day] = isOn;
      join();
    }),
  );
  showNextDay();
  return box("row", box("row tight days", ...days), box("row tight", start, "to", end, nextDay));
}

/** "Mon-Wed,Sat". @param {boolean[]} works */
function dayRuns(works) {
  const runs = [];
  for (let first = 0; first < DAYS.length; first++) {
    if (!works[first] || works[first - 1]) continue;
    let last = first;
    while (works[last + 1]) last++;
    runs.push(last > first ? `${DAYS[first]}-${DAYS[last]}` : DAYS[first]);
  }
  return runs.join(",");
}
