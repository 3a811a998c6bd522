// Converting a pest, Peggy or ABNF grammar: the dialog, and the offer after a paste.

import { Channel, session } from "./api.mjs";
import { byId } from "./dom.mjs";
import { notify, withdraw } from "./notices.mjs";
import { addDraft, save } from "./shelf.mjs";

/** @typedef {import("./shelf.mjs").Work} Work */

/** @param {string} notation */
function title(notation) {
  return { peggy: "Peggy", abnf: "ABNF" }[notation] ?? notation;
}

export class Importing {
  #dialog = byId("import-dialog", HTMLDialogElement);
  #text = byId("import-text", HTMLTextAreaElement);
  #notation = byId("notation", HTMLSelectElement);
  #errors = byId("import-errors");
  #conversions = new Channel();
  #guesses = new Channel();
  #work;
  #openDraft;
  /** The notation as which the last conversion read the text. */
  #readAs = "";
  /**
   * The grammar on both sides of the paste that is being converted.
   * @type {{before: string, after: string} | undefined}
   */
  #paste;

  /**
   * @param {Work} work
   * @param {(draft: Work) => void} openDraft
   */
  constructor(work, openDraft) {
    this.#work = work;
    this.#openDraft = openDraft;
    this.#notation.append(...session.notations.map((name) => new Option(title(name), name)));
    byId("import").addEventListener("click", () => this.#showDialog());
    byId("import-convert").addEventListener("click", () => this.#convert());
    byId("import-cancel").addEventListener("click", () => this.#dialog.close());
    this.#dialog.addEventListener("close", () => {
      this.#conversions.cancel();
      this.#paste = undefined;
    });
    this.#dialog.addEventListener("input", () => {
      this.#conversions.cancel();
      this.#setSource({ notation: this.#notation.value, text: this.#text.value });
    });
  }

  /** @param {Work} work */
  open(work) {
    this.#work = work;
    this.#paste = undefined;
    this.#readAs = "";
    this.#guesses.cancel();
    this.#conversions.cancel();
    withdraw("paste");
    // The given file could not be imported, and the dialog is where to see why.
    const { given } = session;
    if (work.key === given?.key && given.source && given.grammar === "" && work.grammar === "") {
      this.#tryConverting().then((converted) => converted && this.#showDialog());
    }
  }

  /**
   * Offers to convert what was pasted into the grammar, if it is in another notation.
   * @param {string} text
   * @param {string} before the grammar before the paste
   */
  async offer(text, before) {
    withdraw("paste");
    if (!text.includes("=")) return; // every notation defines a rule with one
    const paste = { before, after: this.#work.grammar };
    const answer = await this.#guesses.ask("recognise", { source: { text } });
    if (!answer || "error" in answer || !answer.notation) return;
    notify("paste", "info", `What you pasted looks like ${title(answer.notation)}.`, {
      "Convert it to Nez": () => {
        this.#paste = paste;
        this.#setSource({ notation: answer.notation, text });
        this.#convert();
      },
    });
  }

  /** @param {import("./api.mjs").Foreign} source */
  #setSource(source) {
    this.#work.source = source;
    save(this.#work);
    this.#showOptions();
  }

  /** Shows the options of the notation that was chosen, or else detected. */
  #showOptions() {
    const notation = this.#work.source.notation || this.#readAs;
    for (const option of this.#dialog.querySelectorAll("label")) {
      option.hidden = (option.dataset.notation ?? notation) !== notation;
    }
  }

  #showDialog(errors = "") {
    this.#errors.textContent = errors;
    this.#errors.hidden = errors === "";
    this.#showOptions();
    this.#text.value = this.#work.source.text;
    this.#notation.value = this.#work.source.notation;
    if (!this.#dialog.open) this.#dialog.showModal();
  }

  /** Returns the source as Nez, or else shows in the dialog why it cannot be converted. */
  async #tryConverting() {
    const isChecked = (/** @type {string} */ id) => byId(id, HTMLInputElement).checked;
    const options = { grammarExtras: isChecked("grammar-extras"), stubPredicates: isChecked("stub-predicates"), bytes: isChecked("bytes") };
    const answer = await this.#conversions.ask("import", { source: this.#work.source, ...options });
    if (!answer) return null;
    if ("error" in answer) {
      this.#showDialog(answer.error);
      return null;
    }
    this.#readAs = answer.notation;
    if (!answer.errors) return answer;
    this.#showDialog([`Read as ${title(answer.notation)}, it cannot be converted.`, ...answer.errors].join("\n\n"));
    return null;
  }

  async #convert() {
    const converted = await this.#tryConverting();
    if (!converted) return;
    this.#dialog.close();
    const work = this.#work;
    const { notation, grammar, notes = [] } = converted;
    const name = `from-${notation}.nez`;
    const draft = addDraft({ name, path: name, grammar, notes, source: work.source, input: work.typed || null, typed: work.typed });
    // The paste was on its way to the draft, so the grammar that it landed in gets its text back.
    if (this.#paste?.after === work.grammar) {
      work.grammar = this.#paste.before;
      save(work);
    }
    this.#openDraft(draft);
  }
}
