// The ARIA pattern for tabs.

/** A list of tabs, which may change. One is selected, and it alone is in the tab order. */
export class Tabs {
  #list;
  #onSelect;

  /**
   * @param {HTMLElement} list
   * @param {(index: number) => void} onSelect
   */
  constructor(list, onSelect) {
    this.#list = list;
    this.#onSelect = onSelect;
    list.addEventListener("click", ({ target }) => {
      const index = this.#tabs().indexOf(/** @type {HTMLElement} */ (target));
      if (index >= 0) this.select(index);
    });
    list.addEventListener("keydown", (event) => {
      const tabs = this.#tabs();
      const at = tabs.indexOf(/** @type {HTMLElement} */ (event.target));
      const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      const index = (next + tabs.length) % tabs.length;
      this.select(index);
      tabs[index].focus();
    });
  }

  /** @param {number} index */
  select(index) {
    this.#tabs().forEach((tab, i) => {
      tab.ariaSelected = String(i === index);
      tab.tabIndex = i === index ? 0 : -1;
    });
    this.#onSelect(index);
  }

  #tabs() {
    return /** @type {HTMLElement[]} */ ([...this.#list.children]);
  }
}
