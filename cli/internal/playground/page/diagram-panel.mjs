// The panel of railroad diagrams. Each is drawn as it comes into sight.

import { Channel } from "./api.mjs";
import { byId, element, explainFailure, fill } from "./dom.mjs";
import { subject } from "./shelf.mjs";

export class DiagramPanel {
  #box = byId("diagrams");
  #channel = new Channel();
  /** @type {import("./api.mjs").Diagram[]} */
  #diagrams = [];
  /** @type {WeakMap<Element, string>} */
  #markup = new WeakMap();
  #current = "";
  #key = "";

  #observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) this.#draw(target);
    }
  }, { root: this.#box, rootMargin: "400px" });

  constructor() {
    this.#box.addEventListener("click", (event) => {
      const href = /** @type {Element} */ (event.target).closest("a")?.getAttribute("href");
      if (!href) return;
      event.preventDefault();
      this.visit(this.#diagrams[Number(href.slice("#rule-".length))].name)?.focus({ preventScroll: true });
    });
  }

  /**
   * Forgets the diagrams and the current rule, if they are those of another grammar.
   * @param {import("./shelf.mjs").Work} work
   */
  open({ key }) {
    if (key === this.#key) return;
    [this.#key, this.#current] = [key, ""];
    this.#box.replaceChildren();
  }

  /**
   * @param {import("./shelf.mjs").Work} work
   * @param {number} delay
   */
  async refresh(work, delay) {
    const padding = 44; // of a section, and a scroll bar
    this.#box.ariaBusy = "true";
    const answer = await this.#channel.ask("diagram", { ...subject(work), width: byId("diagram-panel").clientWidth - padding }, delay);
    if (!answer) return;
    this.#box.ariaBusy = "false";
    this.#box.hidden = "error" in answer;
    byId("no-diagram").hidden = true;
    if ("error" in answer) {
      explainFailure(byId("no-diagram"), answer.error);
      return;
    }

    this.#observer.disconnect();
    this.#diagrams = answer.diagrams;
    const rules = answer.diagrams.map(({ name, doc, svg }) =>
      element("section", { tabindex: "-1" }, element("h3", {}, name), element("p", {}, doc), this.#picture(svg)));
    const legend = answer.legend.flatMap(({ doc, svg }) => [this.#picture(svg), element("p", {}, doc)]);
    fill(this.#box, [...rules, element("details", {}, element("summary", {}, "How to read these diagrams"), ...legend)]);
    this.visit(this.#current);
  }

  cancel() {
    this.#channel.cancel();
  }

  /**
   * Marks a rule's section, scrolls to it if need be, and returns it.
   * @param {string} rule
   */
  visit(rule) {
    this.#current = rule;
    this.#box.querySelector(".current")?.classList.remove("current");
    const section = this.#box.children[this.#diagrams.findIndex((d) => d.name === rule)];
    if (!(section instanceof HTMLElement)) return undefined;
    section.classList.add("current");
    const { scrollTop, clientHeight } = this.#box;
    if (section.offsetTop < scrollTop || section.offsetTop + section.offsetHeight > scrollTop + clientHeight) this.#box.scrollTop = section.offsetTop;
    return section;
  }

  /**
   * Returns an empty place of a diagram's height.
   * @param {string} svg
   */
  #picture(svg) {
    const picture = element("div", { class: "picture" });
    picture.style.minHeight = `${/ height="(\d+)"/.exec(svg)?.[1]}px`;
    this.#markup.set(picture, svg);
    this.#observer.observe(picture);
    return picture;
  }

  /** @param {Element} picture */
  #draw(picture) {
    this.#observer.unobserve(picture);
    // This is the only markup that the page parses. Package railroad has escaped all text in it.
    const parsed = new DOMParser().parseFromString(this.#markup.get(picture) ?? "", "text/html");
    picture.replaceChildren(...parsed.body.children);
  }
}
