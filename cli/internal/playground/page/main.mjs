// Joins the parts of the page: when the open work changes, it asks each to catch up.

import { Channel, connection } from "./api.mjs";
import { DiagramPanel } from "./diagram-panel.mjs";
import { DocumentMenu } from "./document-menu.mjs";
import { byId } from "./dom.mjs";
import { GrammarEditor } from "./grammar-editor.mjs";
import { Importing } from "./importing.mjs";
import { notify, withdraw } from "./notices.mjs";
import { ParsePanel } from "./parse-panel.mjs";
import { Problems } from "./problems.mjs";
import * as shelf from "./shelf.mjs";
import { makeSplitter } from "./splitter.mjs";
import { StartBar } from "./start-bar.mjs";
import { Tabs } from "./tabs.mjs";
import { TranslationPanel } from "./translation-panel.mjs";

/** How long typing in the grammar must pause, in milliseconds, before more than its colours follows. */
const typingPause = 120;

let work = take(shelf.load());

const scans = new Channel();
const checks = new Channel();

const grammar = new GrammarEditor({
  edit(text, changes) {
    work.grammar = text;
    shelf.save(work);
    problems.edited(changes);
    menu.edited();
    scan();
    refresh(typingPause);
  },
  paste: (text, before) => importing.offer(text, before),
  visit: (rule) => diagram.visit(rule),
});
const problems = new Problems(grammar.view);
const startBar = new StartBar(choose);
const parse = new ParsePanel(work, (start) => choose({ start }));
const diagram = new DiagramPanel();
const translation = new TranslationPanel(() => refreshView(0));
const menu = new DocumentMenu(work, (key) => open(take(key)));
const importing = new Importing(work, open);

const views = new Tabs(byId("views"), (index) => {
  ["parse-panel", "diagram-panel", "translation-panel"].forEach((id, i) => (byId(id).hidden = i !== index));
  refreshView(0);
});

/** @param {string} key */
function take(key) {
  const { work: taken, displaced } = shelf.take(key);
  if (!taken) throw new Error(`there is no grammar ${key}`);
  withdraw("draft");
  if (displaced) {
    notify("draft", "warning", `${taken.name} has changed since you edited it here. This is its new text; your version is the draft “${displaced.name}”.`, {
      "Open it": () => open(take(displaced.key)),
    });
  }
  return taken;
}

/** @param {shelf.Work} next */
function open(next) {
  work = next;
  shelf.rememberAsOpen(work);
  menu.show(work);
  grammar.open(work.grammar);
  problems.open(work.notes);
  startBar.show(work, { rules: [], conditions: [] });
  parse.open(work);
  diagram.open(work);
  importing.open(work);
  scan();
  refresh(0);
}

/** @param {{start: string} | {on: string[]}} choice */
function choose(choice) {
  Object.assign(work, choice);
  shelf.save(work);
  startBar.show(work);
  refresh(0);
}

/** @param {number} delay */
function refresh(delay) {
  check(delay);
  parse.refresh(delay);
  refreshView(delay);
}

/**
 * Diagrams and translations are made only while they are shown.
 * @param {number} delay
 */
function refreshView(delay) {
  for (const [id, panel] of Object.entries({ "diagram-panel": diagram, "translation-panel": translation })) {
    if (byId(id).hidden) panel.cancel();
    else panel.refresh(work, delay);
  }
}

async function scan() {
  const answer = await scans.ask("scan", { grammar: grammar.text() });
  if (!answer || "error" in answer) return; // checking fails as well, and says why
  grammar.colour(answer);
  startBar.show(work, answer);
}

/** @param {number} delay */
async function check(delay) {
  const request = { ...shelf.subject(work), grammar: grammar.text() };
  const checked = await checks.ask("check", request, delay);
  if (!checked) return;
  if ("error" in checked) {
    problems.fail(checked.error);
    parse.offer(null, "");
    return;
  }
  // The examples that failed stay until they have run again, so that they do not flicker.
  const hasExamples = Boolean(checked.inputs?.length);
  problems.show([...checked.problems, ...(hasExamples ? problems.failingExamples() : [])]);
  startBar.show(work, checked);
  parse.offer(checked.inputs, work.start || checked.firstRule);
  if (!hasExamples) return;

  const ran = await checks.ask("examples", request);
  if (!ran) return;
  /** @type {import("./api.mjs").Problem[]} */
  const failures = "error" in ran ? [{ from: 0, to: 0, severity: "warning", code: "examples", message: ran.error }] : ran.problems;
  problems.show([...checked.problems, ...failures]);
}

connection.addEventListener("reconnect", () => {
  scan();
  refresh(0);
});
shelf.otherTabs.addEventListener("change", (event) => {
  if (/** @type {CustomEvent} */ (event).detail === work) open(work);
  else menu.show(work);
});

makeSplitter(byId("columns"), "--grammar-width");
makeSplitter(byId("rows"), "--input-height");
views.select(0);
open(work);
