// The panel with the input and its tree, or its rejection.

import { Channel } from "./api.mjs";
import { button, byId, count, download, element, explainFailure, setStatus } from "./dom.mjs";
import { goTo, position } from "./editor.mjs";
import { InputEditor } from "./input-editor.mjs";
import { InputMenu } from "./input-menu.mjs";
import { notify, withdraw } from "./notices.mjs";
import { save, subject } from "./shelf.mjs";
import { Tree } from "./tree.mjs";
import { TreeView } from "./tree-view.mjs";

/** @typedef {import("./shelf.mjs").Work} Work */

export class ParsePanel {
  #work;
  #parses = new Channel();
  #samples = new Channel();
  #menu;
  /**
   * The tree of the input as it is now. While a parse is on its way, the view has an older one.
   * @type {Tree | undefined}
   */
  #tree;

  #editor = new InputEditor({
    edit: (text) => {
      this.#work.typed = text;
      this.#inputChanged(text);
    },
    select: (selection) => this.#chooseAround(selection),
  });

  #treeView = new TreeView({
    choose: (node) => this.#markNode(node),
    locate: (node) => {
      const span = this.#tree?.span(node);
      return span ? `${position(this.#editor.view, span.from)}–${position(this.#editor.view, span.to)}` : "";
    },
  });

  /**
   * @param {Work} work
   * @param {(start: string) => void} chooseStart
   */
  constructor(work, chooseStart) {
    this.#work = work;
    this.#menu = new InputMenu(({ text, rule }) => {
      this.#replaceInput(text);
      if (rule !== undefined) chooseStart(rule);
    });
    byId("sample").addEventListener("click", () => this.#generate());
    byId("download-input").addEventListener("click", () => download({ name: "input.txt", text: this.#work.input ?? "" }));
  }

  /** @param {Work} work */
  open(work) {
    this.#work = work;
    this.#tree = undefined;
    this.#editor.open(work.input ?? "");
    this.#menu.show(work, []);
    this.#treeView.clear();
    this.#showTree(true);
    setStatus(byId("verdict"), "", "Parsing…");
  }

  /**
   * Takes in the result of checking the grammar. Work without an input gets the
   * longest example of its start rule, or else a sample.
   * @param {import("./api.mjs").Example[] | null} examples null if the grammar has errors
   * @param {string} start
   */
  offer(examples, start) {
    if (examples) this.#menu.show(this.#work, examples);
    if (this.#work.input !== null) return;
    const [longest] = (examples ?? []).filter((x) => x.rule === start && !x.negated).sort((a, b) => b.text.length - a.text.length);
    if (longest) {
      this.#replaceInput(longest.text);
    } else {
      this.#parse(0);
      if (examples) this.#generate({ quietly: true });
    }
  }

  /** @param {number} delay */
  refresh(delay) {
    this.#dropSample();
    if (this.#work.input === null) this.#parses.cancel();
    else this.#parse(delay);
  }

  /** @param {string} text */
  #replaceInput(text) {
    this.#tree = undefined;
    this.#treeView.clear();
    this.#editor.replace(text);
    this.#inputChanged(text);
  }

  /** @param {string} text */
  #inputChanged(text) {
    this.#work.input = text;
    this.#tree = undefined;
    save(this.#work);
    this.#menu.show(this.#work);
    this.refresh(0);
  }

  /** @param {number} delay */
  async #parse(delay) {
    const input = this.#work.input ?? "";
    const [verdict, results] = [byId("verdict"), [byId("tree"), byId("no-tree")]];
    for (const result of results) result.ariaBusy = "true";
    const slow = setTimeout(() => setStatus(verdict, "", "Parsing…"), delay + 400);
    const answer = await this.#parses.ask("parse", { ...subject(this.#work), input }, delay);
    clearTimeout(slow);
    if (!answer) return;

    for (const result of results) result.ariaBusy = "false";
    this.#tree = "tree" in answer ? new Tree(answer.tree, input) : undefined;
    this.#showTree(this.#tree !== undefined);
    if (this.#tree) {
      setStatus(verdict, "good", `Accepted, ${count(this.#tree.size, "node")}`);
      this.#treeView.show(this.#tree);
      if (this.#editor.view.hasFocus) this.#chooseAround(this.#editor.view.state.selection.main);
      else this.#markNode(this.#treeView.chosen);
    } else if ("rejection" in answer) {
      setStatus(verdict, "error", `Rejected at ${position(this.#editor.view, answer.rejection.from)}`);
      this.#editor.markRejection(answer.rejection);
      this.#explain(answer.rejection);
    } else if ("error" in answer) {
      setStatus(verdict, "warning", "No result");
      this.#editor.unmark();
      explainFailure(byId("no-tree"), answer.error);
    }
  }

  /** @param {boolean} shown */
  #showTree(shown) {
    byId("tree").hidden = !shown;
    byId("no-tree").hidden = shown;
  }

  /** @param {import("./api.mjs").Span} selection */
  #chooseAround(selection) {
    if (!this.#tree) return;
    const node = this.#tree.around(selection);
    this.#treeView.reveal(node);
    this.#markNode(node);
  }

  /** @param {number} node or -1 */
  #markNode(node) {
    if (this.#tree && node >= 0) this.#editor.markNode(this.#tree.span(node));
    else this.#editor.unmark();
  }

  /** @param {import("./api.mjs").Rejection} rejection */
  #explain(rejection) {
    const { view } = this.#editor;
    const text = view.state.doc;
    const place = (/** @type {import("./api.mjs").Span} */ span) =>
      button(position(view, span.from), () => view.state.doc === text && goTo(view, span), "place");
    const explanation = byId("no-tree");
    explanation.replaceChildren(element("p", { class: "failure" }, place(rejection), ` ${rejection.message}`));
    if (rejection.opener) {
      const { from, to } = rejection.opener;
      explanation.append(element("p", {}, `The ${text.sliceString(from, to)} at `, place(rejection.opener), " is not closed."));
    }
    if (rejection.expected.length > 0) {
      const items = rejection.expected.slice(0, 500).map((item) => element("li", {}, item));
      explanation.append(element("h3", {}, "What could stand there"), element("ul", { class: "expected" }, ...items));
    }
  }

  async #generate({ quietly = false } = {}) {
    withdraw("sample");
    byId("sample").ariaBusy = "true";
    const answer = await this.#samples.ask("sample", { ...subject(this.#work), seed: Math.floor(Math.random() * 2 ** 32) });
    if (!answer) return;
    byId("sample").ariaBusy = "false";
    if ("error" in answer) {
      if (!quietly) notify("sample", "warning", `No sample: ${answer.error}`);
    } else if (answer.text !== undefined) {
      this.#replaceInput(answer.text);
    } else if (!quietly) {
      const size = count(atob(answer.bytes ?? "").length, "byte");
      notify("sample", "info", `The sample (${size}) is not text, so the editor cannot hold it.`, { "Download it": () => download(answer) });
    }
  }

  /** Forgets the last sample, or the one on its way, since the work has changed. */
  #dropSample() {
    withdraw("sample");
    this.#samples.cancel();
    byId("sample").ariaBusy = "false";
  }
}
