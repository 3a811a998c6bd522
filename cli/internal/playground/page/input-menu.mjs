// The menu of inputs: the grammar's examples, and what the user last wrote.

import { abbreviate, byId, fill } from "./dom.mjs";

/** @typedef {import("./api.mjs").Example} Example */

const mostListed = 200;

export class InputMenu {
  #select = byId("inputs", HTMLSelectElement);
  #typed = "";
  /** @type {Example[]} */
  #examples = [];

  /** @param {(input: {text: string, rule?: string}) => void} onChoose */
  constructor(onChoose) {
    this.#select.addEventListener("change", () => onChoose(this.#examples[Number(this.#select.value)] ?? { text: this.#typed }));
  }

  /**
   * @param {import("./shelf.mjs").Work} work
   * @param {Example[]} [examples] if they have changed
   */
  show({ input, typed, start }, examples) {
    this.#typed = typed;
    if (examples) {
      this.#examples = examples.slice(0, mostListed);
      const prompt = Object.assign(new Option("Examples", "none"), { disabled: true });
      fill(this.#select, [prompt, new Option("What you last wrote", "typed"), ...this.#examples.map((x, i) => new Option(title(x), String(i)))]);
    }
    const back = this.#select.options[1];
    back.hidden = back.disabled = typed === "" || typed === input;
    this.#select.disabled = this.#examples.length === 0 && back.hidden;
    // Several rules may share a text, so a choice that still fits stays.
    if (this.#examples[Number(this.#select.value)]?.text === input) return;
    const index = this.#examples.findIndex((x) => x.text === input && (start === "" || x.rule === start));
    this.#select.value = index >= 0 ? String(index) : "none";
  }
}

/** @param {Example} example */
function title({ rule, text, negated }) {
  return `${negated ? "!" : ""}${rule}: ${abbreviate(text, 48).replace(/\s+/g, " ")}`;
}
