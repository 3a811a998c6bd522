// The header: which grammar is open, and what can be done with it as a whole.

import { session } from "./api.mjs";
import { byId, download, element } from "./dom.mjs";
import { notify } from "./notices.mjs";
import { addDraft, deleteDraft, drafts, hasOriginal, save } from "./shelf.mjs";

/** @typedef {import("./shelf.mjs").Work} Work */

const starter = `// { } builds a node, #Tag names it, and $label( ) links a child.
Greeting = { 'Hello, ' $who(Name) '!' #Greeting }
Name = { [A-Za-z]+ #Name }

example Greeting Hello, world!
`;

export class DocumentMenu {
  #select = byId("documents", HTMLSelectElement);
  #work;
  #open;

  /**
   * @param {Work} work
   * @param {(key: string) => void} open
   */
  constructor(work, open) {
    this.#work = work;
    this.#open = open;
    this.#select.addEventListener("change", () => open(this.#select.value));
    byId("new").addEventListener("click", () => open(addDraft({ name: "untitled.nez", path: "untitled.nez", grammar: starter }).key));
    byId("revert").addEventListener("click", () => this.#revert());
    byId("delete").addEventListener("click", () => this.#delete());
    byId("download-grammar").addEventListener("click", () => {
      download({ name: this.#work.path.replace(/.*\//s, ""), text: this.#work.grammar });
    });
  }

  /** @param {Work} work */
  show(work) {
    this.#work = work;
    const groups = Object.entries({ "Your file": session.given ? [session.given] : [], Drafts: drafts(), Examples: session.examples });
    this.#select.replaceChildren(...groups.filter(([, members]) => members.length > 0).map(([label, members]) =>
      element("optgroup", { label }, ...members.map(({ name, key }) => new Option(name, key)))));
    this.#select.value = work.key;
    document.title = `${work.name} · neztrans playground`;
    byId("revert").hidden = !hasOriginal(work);
    byId("delete").hidden = hasOriginal(work);
    this.edited();
  }

  edited() {
    byId("revert", HTMLButtonElement).disabled = this.#work.grammar === this.#work.base;
  }

  #revert() {
    const work = this.#work;
    const draft = addDraft({ ...work, name: `${work.name} (edited)` });
    work.grammar = work.base;
    save(work);
    this.#open(work.key);
    notify("draft", "info", `This is the original. Your version is now the draft “${draft.name}”.`, { "Open it": () => this.#open(draft.key) });
  }

  #delete() {
    const draft = this.#work;
    deleteDraft(draft);
    this.#open((session.given ?? session.examples[0]).key);
    notify("deleted", "info", `The draft “${draft.name}” is deleted.`, { Undo: () => this.#open(addDraft(draft).key) });
  }
}
