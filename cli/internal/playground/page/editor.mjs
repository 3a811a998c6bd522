// What the page's editors have in common.

import {
  EditorView, defaultKeymap, highlightActiveLineGutter, highlightSpecialChars, history, historyKeymap, keymap, lineNumbers, searchKeymap,
} from "./vendor/codemirror.mjs";

const nonce = document.querySelector("meta[name=style-nonce]")?.getAttribute("content") ?? "";

/**
 * Returns the extensions of any editor. Tab is left to move the focus.
 * @param {string} label for a screen reader
 */
export function basics(label) {
  return [
    EditorView.cspNonce.of(nonce),
    EditorView.contentAttributes.of({ "aria-label": label }),
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
  ];
}

/**
 * Selects a span, scrolls to it and takes the focus.
 * @param {EditorView} view
 * @param {import("./api.mjs").Span} span
 */
export function goTo(view, { from, to }) {
  view.dispatch({ selection: { anchor: from, head: to }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
  view.focus();
}

/**
 * Returns "line:column" for an offset, counted as on the command line.
 * @param {EditorView} view
 * @param {number} offset
 */
export function position(view, offset) {
  const line = view.state.doc.lineAt(offset);
  const before = line.text.slice(0, offset - line.from);
  const surrogatePairs = before.match(/[\u{10000}-\u{10FFFF}]/gu)?.length ?? 0;
  return `${line.number}:${before.length - surrogatePairs + 1}`;
}
