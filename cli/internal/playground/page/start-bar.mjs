// The choice of a start rule, and of the conditions that start as true.

import { byId, element, fill } from "./dom.mjs";

export class StartBar {
  #select = byId("start", HTMLSelectElement);
  #group = byId("conditions");
  /** @type {string[]} */
  #rules = [];
  /** @type {string[]} */
  #conditions = [];

  /** @param {(choice: {start: string} | {on: string[]}) => void} onChoose */
  constructor(onChoose) {
    this.#select.addEventListener("change", () => onChoose({ start: this.#select.selectedIndex > 0 ? this.#select.value : "" }));
    this.#group.addEventListener("change", () => onChoose({ on: this.#boxes().filter((box) => box.checked).map((box) => box.value) }));
  }

  /**
   * Shows a choice among what the grammar offers. A list that is not given stays.
   * As on the server, a start rule that has gone means the first.
   * @param {{start: string, on: string[]}} choice
   * @param {{rules?: string[], conditions?: string[] | null}} offered
   */
  show({ start, on }, { rules, conditions } = {}) {
    if (rules && !sameNames(rules, this.#rules)) {
      this.#rules = rules;
      fill(this.#select, rules.map((name) => new Option(name, name)));
    }
    if (conditions && !sameNames(conditions, this.#conditions)) {
      this.#conditions = conditions;
      fill(this.#group, conditions.map((name) => element("label", { class: "check" }, element("input", { type: "checkbox", value: name }), name)));
    }
    this.#select.selectedIndex = Math.max(0, this.#rules.indexOf(start));
    for (const box of this.#boxes()) box.checked = on.includes(box.value);
  }

  #boxes() {
    return [...this.#group.querySelectorAll("input")];
  }
}

/**
 * @param {string[]} a
 * @param {string[]} b
 */
function sameNames(a, b) {
  return a.length === b.length && a.every((name, i) => name === b[i]);
}
