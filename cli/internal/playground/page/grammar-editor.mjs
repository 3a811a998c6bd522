// The editor of the grammar. Its colours are the tokens of the server's scanner.

import { byId } from "./dom.mjs";
import { basics } from "./editor.mjs";
import {
  Decoration, EditorState, EditorView, RangeSetBuilder, StateEffect, StateField, autocompletion, bracketMatching, keymap, lintKeymap, placeholder,
} from "./vendor/codemirror.mjs";

/**
 * @typedef {import("./api.mjs").Results["scan"]} Scan
 * @typedef {import("@codemirror/view").DecorationSet} DecorationSet
 * @typedef {import("@codemirror/view").ViewUpdate} ViewUpdate
 *
 * @typedef {object} Listeners
 * @property {(text: string, changes: import("@codemirror/state").ChangeSet) => void} edit
 * @property {(pasted: string, before: string) => void} paste comes after the edit
 * @property {(rule: string) => void} visit the cursor has moved into a rule
 */

/** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
const setColours = StateEffect.define();

// Until the next scan arrives, the last one's colours move with the text.
const colours = StateField.define({
  create: () => Decoration.none,
  update: (old, transaction) => transaction.effects.find((e) => e.is(setColours))?.value ?? old.map(transaction.changes),
  provide: (field) => EditorView.decorations.from(field),
});

// Nez ignores a byte order mark, so the server's offsets would not count one.
const dropByteOrderMark = EditorState.transactionFilter.of((transaction) => {
  const marks = transaction.docChanged && /^\uFEFF+/.exec(transaction.newDoc.line(1).text);
  return marks ? [transaction, { changes: { from: 0, to: marks[0].length }, sequential: true }] : transaction;
});

export class GrammarEditor {
  view;
  #extensions;
  #listeners;
  /** @type {Pick<Scan, "rules" | "definitions">} */
  #outline = { rules: [], definitions: [] };

  /** @param {Listeners} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
    this.#extensions = [
      basics("Grammar"),
      EditorView.lineWrapping,
      placeholder("Write a Nez grammar, or paste one in pest, Peggy or ABNF"),
      colours,
      dropByteOrderMark,
      bracketMatching(),
      keymap.of(lintKeymap),
      autocompletion({ activateOnTyping: false, icons: false, override: [(context) => this.#complete(context)] }),
      EditorView.updateListener.of((update) => this.#report(update)),
    ];
    this.view = new EditorView({ parent: byId("grammar"), extensions: this.#extensions });
  }

  /**
   * Shows a text, with a new history.
   * @param {string} text
   */
  open(text) {
    this.#outline = { rules: [], definitions: [] };
    this.view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.view.scrollDOM.scrollTop = 0;
  }

  /** Returns the text that offsets count in, whose lines end in LF. */
  text() {
    return this.view.state.doc.toString();
  }

  /** @param {Scan} scan of the text as it is now */
  colour(scan) {
    this.#outline = scan;
    const { kinds, tokens } = scan;
    const marks = kinds.map((kind) => Decoration.mark({ class: `nez-${kind}` }));
    /** @type {RangeSetBuilder<Decoration>} */
    const builder = new RangeSetBuilder();
    for (let i = 0; i < tokens.length; i += 3) {
      if (tokens[i] < tokens[i + 1]) builder.add(tokens[i], tokens[i + 1], marks[tokens[i + 2]]);
    }
    this.view.dispatch({ effects: setColours.of(builder.finish()) });
  }

  /** @param {import("@codemirror/autocomplete").CompletionContext} context */
  #complete(context) {
    const from = context.matchBefore(/\w+/)?.from ?? context.pos;
    return { from, options: this.#outline.rules.filter((name) => /^\w+$/.test(name)).map((label) => ({ label })), validFor: /^\w*$/ };
  }

  /** @param {ViewUpdate} update */
  #report(update) {
    if (update.docChanged) {
      this.#listeners.edit(update.state.doc.toString(), update.changes);
      if (update.transactions.some((t) => t.isUserEvent("input.paste") || t.isUserEvent("input.drop"))) {
        update.changes.iterChanges((_a, _b, _c, _d, pasted) => this.#listeners.paste(pasted.toString(), update.startState.doc.toString()));
      }
    } else if (update.selectionSet) {
      const at = update.state.selection.main.head;
      const definition = this.#outline.definitions.find(({ from, to }) => from <= at && at <= to);
      if (definition) this.#listeners.visit(definition.name);
    }
  }
}
