// The editor of the input, which marks a node's text or a rejection.

import { byId, element } from "./dom.mjs";
import { basics } from "./editor.mjs";
import { Decoration, EditorState, EditorView, StateEffect, StateField, WidgetType, isolateHistory, placeholder } from "./vendor/codemirror.mjs";

/**
 * @typedef {import("./api.mjs").Span} Span
 * @typedef {import("@codemirror/state").Range<Decoration>} Mark
 *
 * @typedef {object} Listeners
 * @property {(text: string) => void} edit by the user
 * @property {(selection: Span) => void} select the cursor has moved, without an edit
 */

/** @type {import("@codemirror/state").StateEffectType<Mark[]>} */
const setMarks = StateEffect.define();

const marks = StateField.define({
  create: () => Decoration.none,
  update(old, transaction) {
    const effect = transaction.effects.find((e) => e.is(setMarks));
    return effect ? Decoration.set(effect.value, true) : old.map(transaction.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Something to see in a line that is not part of the input. */
class Inset extends WidgetType {
  /**
   * @param {string} className
   * @param {string} text
   */
  constructor(className, text = "") {
    super();
    this.className = className;
    this.text = text;
  }

  /** @param {Inset} other */
  eq(other) {
    return this.className === other.className && this.text === other.text;
  }

  toDOM() {
    return element("span", { class: this.className, "aria-hidden": "true" }, this.text);
  }

  ignoreEvent() {
    return false;
  }
}

export class InputEditor {
  view;
  #extensions;

  /** @param {Listeners} listeners */
  constructor(listeners) {
    this.#extensions = [
      basics("Input"),
      // A carriage return is then a character like any other, as it is to the parser.
      EditorState.lineSeparator.of("\n"),
      EditorView.lineWrapping,
      placeholder("Type an input, or generate one"),
      marks,
      EditorView.updateListener.of(({ docChanged, selectionSet, state, transactions }) => {
        if (transactions.some((t) => t.isUserEvent("replace"))) return;
        if (docChanged) listeners.edit(state.doc.toString());
        else if (selectionSet) listeners.select(state.selection.main);
      }),
    ];
    this.view = new EditorView({ parent: byId("input"), extensions: this.#extensions });
  }

  /**
   * Shows a text, with a new history.
   * @param {string} text
   */
  open(text) {
    this.view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.view.scrollDOM.scrollTop = 0;
  }

  /**
   * Replaces the text in a way that can be undone, and that the listeners do not hear of.
   * @param {string} text
   */
  replace(text) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: setMarks.of([]),
      userEvent: "replace",
      annotations: isolateHistory.of("full"),
    });
    this.view.scrollDOM.scrollTop = 0;
  }

  unmark() {
    this.view.dispatch({ effects: setMarks.of([]) });
  }

  /** @param {Span} span */
  markNode(span) {
    this.#mark([this.#highlight(span, "chosen")], span.from);
  }

  /** @param {import("./api.mjs").Rejection} rejection */
  markRejection(rejection) {
    const lineEnd = this.view.state.doc.lineAt(rejection.from).to;
    const all = [this.#highlight(rejection, "rejected"), Decoration.widget({ widget: new Inset("expectation", rejection.message), side: 2 }).range(lineEnd)];
    if (rejection.opener) all.push(this.#highlight(rejection.opener, "opener"));
    this.#mark(all, rejection.from);
  }

  /**
   * @param {Span} span
   * @param {string} className
   */
  #highlight({ from, to }, className) {
    const hasNoWidth = to === from || (to === from + 1 && this.view.state.sliceDoc(from, to) === "\n");
    return hasNoWidth
      ? Decoration.widget({ widget: new Inset(`${className} point`), side: 1 }).range(from)
      : Decoration.mark({ class: className }).range(from, to);
  }

  /**
   * Sets the marks and, unless the user is in the editor, scrolls it to an offset.
   * @param {Mark[]} all
   * @param {number} offset
   */
  #mark(all, offset) {
    const { view } = this;
    view.dispatch({ effects: setMarks.of(all) });
    if (view.hasFocus) return;
    const { top, bottom } = view.scrollDOM.getBoundingClientRect();
    const at = view.coordsAtPos(offset);
    if (at && at.top >= top && at.bottom <= bottom) return;
    view.dispatch({ effects: EditorView.scrollIntoView(offset, { y: "start", yMargin: 24 }) });
    // In the next frame CodeMirror scrolls the window too, which on a phone would move what the user is working on.
    const { scrollX, scrollY } = window;
    requestAnimationFrame(() => scrollTo(scrollX, scrollY));
  }
}
