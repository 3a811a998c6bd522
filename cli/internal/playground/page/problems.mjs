// The grammar's diagnostics and their fixes, in the editor and in the list below it.

import { button, byId, count, element, setStatus } from "./dom.mjs";
import { goTo, position } from "./editor.mjs";
import { ChangeSet, isolateHistory, setDiagnostics } from "./vendor/codemirror.mjs";

/**
 * @typedef {import("./api.mjs").Problem} Problem
 * @typedef {import("./api.mjs").Fix} Fix
 */

const mostListed = 100;

export class Problems {
  #view;
  /** @type {Problem[]} */
  #problems = [];
  /** @type {string[]} */
  #notes = [];
  /** The edits since the problems were found. */
  #edits = ChangeSet.empty(0);

  /** @param {import("@codemirror/view").EditorView} view */
  constructor(view) {
    this.#view = view;
  }

  /**
   * Starts on another grammar.
   * @param {string[]} notes which stay in the list
   */
  open(notes) {
    this.#notes = notes;
    this.show([]);
    setStatus(byId("health"), "", "Checking…");
  }

  /** @param {ChangeSet} changes */
  edited(changes) {
    this.#edits = this.#edits.compose(changes);
  }

  /** Returns the failing examples of the last run, at their places now. */
  failingExamples() {
    return this.#problems.filter((p) => p.code === "example").map((p) => ({ ...p, ...this.#moved(p) }));
  }

  /** @param {string} error why the grammar could not be checked */
  fail(error) {
    this.show([]);
    setStatus(byId("health"), "error", `Not checked: ${error}`);
  }

  /** @param {Problem[]} problems in the text as it is now */
  show(problems) {
    const { state } = this.#view;
    this.#problems = problems;
    this.#edits = ChangeSet.empty(state.doc.length);
    const diagnostics = problems.map(({ from, to, severity, message, notes = [], fixes = [] }) => ({
      from, to, severity,
      message: [message, ...notes].join("\n"),
      actions: fixes.map((fix) => ({ name: fix.title, apply: () => this.#apply(fix) })),
    }));
    this.#view.dispatch(setDiagnostics(state, diagnostics));

    const errors = problems.filter((p) => p.severity === "error");
    const warnings = problems.filter((p) => p.severity !== "error");
    const examples = errors.filter((p) => p.code === "example").length;
    const counts = Object.entries({ error: errors.length - examples, "failing example": examples, warning: warnings.length });
    const summary = counts.filter(([, n]) => n > 0).map(([noun, n]) => count(n, noun));
    setStatus(byId("health"), errors.length ? "error" : warnings.length ? "warning" : "good", summary.join(", ") || "No problems");

    const items = [...errors, ...warnings].slice(0, mostListed).map((p) => this.#item(p));
    if (problems.length > mostListed) items.push(element("li", {}, `${problems.length - mostListed} more are underlined in the grammar.`));
    byId("problems").replaceChildren(...items, ...this.#notes.slice(0, mostListed).map((note) => element("li", {}, note)));
  }

  /** @param {Problem} problem */
  #item(problem) {
    const { from, severity, message, notes = [], fixes = [] } = problem;
    return element(
      "li",
      { class: severity },
      button(position(this.#view, from), () => goTo(this.#view, this.#moved(problem)), "place"),
      `${severity}: ${message}`,
      ...notes.map((note) => element("div", { class: "note" }, note)),
      element("div", {}, ...fixes.map((fix) => button(fix.title, () => this.#apply(fix), "small"))),
    );
  }

  /** @param {import("./api.mjs").Span} span */
  #moved({ from, to }) {
    return { from: this.#edits.mapPos(from), to: this.#edits.mapPos(to) };
  }

  /** @param {Fix} fix */
  #apply({ changes }) {
    // The next check, which is on its way, says whether text that was edited still needs it.
    if (changes.some(({ from, to }) => this.#edits.touchesRange(from, to))) return;
    const moved = changes.map((change) => ({ ...this.#moved(change), insert: change.insert }));
    this.#view.dispatch({ changes: moved, selection: { anchor: moved[0].from }, scrollIntoView: true, annotations: isolateHistory.of("full") });
    this.#view.focus();
  }
}
