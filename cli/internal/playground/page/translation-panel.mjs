// The panel with the files that a target makes of the grammar.

import { Channel, session } from "./api.mjs";
import { byId, count, download, element, explainFailure } from "./dom.mjs";
import { basics } from "./editor.mjs";
import { subject } from "./shelf.mjs";
import { Tabs } from "./tabs.mjs";
import { Decoration, EditorState, EditorView, MatchDecorator, ViewPlugin } from "./vendor/codemirror.mjs";

// A line that is a comment in some host language is dimmed, so that the code stands out.
const commentLines = new MatchDecorator({ regexp: /^\s*(?:\/\/|--|#(?= |$)).*/g, decoration: Decoration.mark({ class: "host-comment" }) });
const dimComments = ViewPlugin.define((view) => ({
  marks: commentLines.createDeco(view),
  /** @param {import("@codemirror/view").ViewUpdate} update */
  update(update) {
    this.marks = commentLines.updateDeco(update, this.marks);
  },
}), { decorations: (plugin) => plugin.marks });

export class TranslationPanel {
  #channel = new Channel();
  #target = byId("target", HTMLSelectElement);
  #extensions = [basics("Translation"), EditorState.readOnly.of(true), dimComments];
  #viewer = new EditorView({ parent: byId("file"), extensions: this.#extensions });
  #tabs = new Tabs(byId("files"), (index) => this.#showFile(this.#files[index]));
  /** @type {import("./api.mjs").Output[]} */
  #files = [];
  /** @type {import("./api.mjs").Output | undefined} */
  #shown;

  /** @param {() => void} onChoose the target or an option has changed */
  constructor(onChoose) {
    this.#target.append(...session.targets.map((name) => new Option(name, name)));
    byId("translation-options").addEventListener("change", onChoose);
    byId("download-file").addEventListener("click", () => this.#shown && download(this.#shown));
  }

  /**
   * @param {import("./shelf.mjs").Work} work
   * @param {number} delay
   */
  async refresh(work, delay) {
    const isChecked = (/** @type {string} */ id) => byId(id, HTMLInputElement).checked;
    const options = { target: this.#target.value, noTree: !isChecked("with-tree"), driver: isChecked("with-driver"), split: isChecked("with-split") };
    this.#setBusy(true);
    const answer = await this.#channel.ask("translate", { ...subject(work), ...options }, delay);
    if (!answer) return;
    this.#setBusy(false);
    this.#files = "error" in answer ? [] : answer.files;
    byId("translation-files").hidden = this.#files.length === 0;
    if (this.#files.length === 0) {
      byId("file").hidden = true;
      explainFailure(byId("no-translation"), "error" in answer ? answer.error : "the target made no files");
      return;
    }
    byId("files").replaceChildren(...this.#files.map(({ name }) => element("button", { role: "tab", "aria-controls": "file" }, name)));
    this.#tabs.select(Math.max(0, this.#files.findIndex(({ name }) => name === this.#shown?.name)));
  }

  cancel() {
    this.#channel.cancel();
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    byId("file").ariaBusy = String(busy);
    byId("download-file", HTMLButtonElement).disabled = busy; // the file is that of an older grammar
  }

  /** @param {import("./api.mjs").Output} file */
  #showFile(file) {
    const { scrollDOM } = this.#viewer;
    const scrollTop = file.name === this.#shown?.name ? scrollDOM.scrollTop : 0;
    this.#shown = file;
    byId("file").hidden = file.text === undefined;
    byId("no-translation").hidden = file.text !== undefined;
    if (file.text === undefined) {
      const size = count(atob(file.bytes ?? "").length, "byte");
      byId("no-translation").replaceChildren(element("p", {}, `${file.name} (${size}) is not text. You can download it.`));
    } else {
      this.#viewer.setState(EditorState.create({ doc: file.text, extensions: this.#extensions }));
      scrollDOM.scrollTop = scrollTop;
    }
  }
}
