// The work on each grammar, which localStorage keeps between visits.

import { session } from "./api.mjs";
import { notify, withdraw } from "./notices.mjs";

/**
 * The work on the given grammar, on an example, or on a draft, which has no original.
 * @typedef {object} Work
 * @property {string} key
 * @property {string} name
 * @property {string} path what its imports are relative to
 * @property {string} given the key of the given grammar whose files it imports, or "" if it imports the examples
 * @property {string} grammar
 * @property {string} base the original when the work began
 * @property {string} start "" for the first rule
 * @property {string[]} on
 * @property {string | null} input null until one has been chosen to fit the grammar
 * @property {string} typed the last input that the user wrote, which a sample or an example does not replace
 * @property {import("./api.mjs").Foreign} source the text in the dialog for importing
 * @property {string} baseSource the original's source when the work began
 * @property {string[]} notes how the grammar may differ from what it was made of
 */

const prefix = "neztrans:";
const originals = new Map([...(session.given ? [session.given] : []), ...session.examples].map((o) => [o.key, o]));

/** @type {Map<string, Work>} */
const works = new Map();
/** @type {Set<Work>} */
const unsaved = new Set();
let saveTimer = 0;

/** Has a "change" event, with the Work as its detail, when another tab has saved some. */
export const otherTabs = new EventTarget();

/** @returns {Work} */
function blank() {
  const source = { notation: "", text: "" };
  return { key: "", name: "", path: "", given: "", grammar: "", base: "", start: "", on: [], input: null, typed: "", source, baseSource: "", notes: [] };
}

/**
 * @param {string} key
 * @returns {Work | undefined}
 */
function read(key) {
  try {
    const saved = JSON.parse(localStorage.getItem(prefix + key) ?? "null");
    // To save room, typed is left out where it equals the input.
    return typeof saved?.grammar === "string" ? { ...blank(), typed: saved.input ?? "", ...saved, key } : undefined;
  } catch {
    return undefined; // storage is turned off, which saving reports
  }
}

/**
 * Returns the work under a key. If its original has changed since it was edited,
 * the edits move to a draft, which is returned as well.
 * @param {string} key
 * @returns {{work?: Work, displaced?: Work}}
 */
export function take(key) {
  if (works.has(key)) return { work: works.get(key) };
  const [saved, original] = [read(key), originals.get(key)];
  if (!original) return {};
  const work = { ...blank(), ...structuredClone(original), given: original === session.given ? key : "", base: original.grammar };
  work.baseSource = work.source.text;
  works.set(key, work);
  if (!saved) return { work };

  Object.assign(work, { start: saved.start, on: saved.on, input: saved.input, typed: saved.typed });
  if (saved.baseSource === work.baseSource) work.source = saved.source;
  if (saved.base === original.grammar) {
    work.grammar = saved.grammar;
  } else if (saved.grammar !== saved.base && saved.grammar !== original.grammar) {
    const displaced = addDraft({ ...saved, name: `${work.name} (edited)` });
    save(work);
    return { work, displaced };
  }
  return { work };
}

export function drafts() {
  return [...works.values()].filter((work) => !hasOriginal(work)).sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

/** @param {Work} work */
export function hasOriginal(work) {
  return originals.has(work.key);
}

/** @param {Partial<Work> & {name: string, path: string}} parts */
export function addDraft(parts) {
  const taken = new Set(drafts().map((draft) => draft.name));
  let name = parts.name;
  for (let n = 2; taken.has(name); n++) name = `${parts.name} ${n}`;
  const draft = { ...blank(), ...structuredClone(parts), key: `draft:${crypto.randomUUID()}`, name, base: "" };
  save(draft);
  return draft;
}

/** @param {Work} draft */
export function deleteDraft(draft) {
  works.delete(draft.key);
  unsaved.delete(draft);
  try {
    localStorage.removeItem(prefix + draft.key);
  } catch {
    // It was never stored.
  }
  flush(); // there may be room now
}

/**
 * Saves work soon, and at the latest as the page is left.
 * @param {Work} work
 */
export function save(work) {
  works.set(work.key, work);
  unsaved.add(work);
  saveTimer ||= window.setTimeout(flush, 300);
}

function flush() {
  clearTimeout(saveTimer);
  saveTimer = 0;
  // Drafts go first, since one may hold the edits that another write is about to replace.
  const queue = [...unsaved].sort((a, b) => Number(hasOriginal(a)) - Number(hasOriginal(b)));
  try {
    for (const work of queue) {
      localStorage.setItem(prefix + work.key, JSON.stringify({ ...work, typed: work.typed === work.input ? undefined : work.typed }));
      unsaved.delete(work);
    }
    withdraw("storage");
  } catch {
    notify("storage", "error", "Your work is not being saved: the browser’s storage is full or turned off. Download what you want to keep, or delete some drafts.");
  }
}

// A given grammar opens afresh in each new tab; without one, the last grammar does.
const lastOpened = {
  storage: () => (session.given ? sessionStorage : localStorage),
  key: `${prefix}last:${session.given?.key ?? ""}`,
};

/** @param {Work} work */
export function rememberAsOpen(work) {
  try {
    lastOpened.storage().setItem(lastOpened.key, work.key);
  } catch {
    // A reload then opens the first grammar.
  }
}

/** Loads the drafts, and returns the key of the work to open first. */
export function load() {
  let last = "";
  try {
    for (const stored of Object.keys(localStorage)) {
      const draft = stored.startsWith(`${prefix}draft:`) && read(stored.slice(prefix.length));
      if (draft) works.set(draft.key, draft);
    }
    last = lastOpened.storage().getItem(lastOpened.key) ?? "";
  } catch {
    // Storage is turned off, which saving reports.
  }
  return works.has(last) || originals.has(last) ? last : (session.given ?? session.examples[0]).key;
}

addEventListener("pagehide", flush);
document.addEventListener("visibilitychange", flush);
addEventListener("beforeunload", (event) => {
  flush();
  if (unsaved.size > 0) event.preventDefault();
});

// Following the other tabs keeps this one from saving older text over theirs.
addEventListener("storage", ({ key }) => {
  const theirs = key?.startsWith(prefix) && read(key.slice(prefix.length));
  if (!theirs) return;
  const ours = works.get(theirs.key);
  if (ours ? unsaved.has(ours) : !theirs.key.startsWith("draft:")) return;
  works.set(theirs.key, Object.assign(ours ?? theirs, theirs));
  otherTabs.dispatchEvent(new CustomEvent("change", { detail: ours ?? theirs }));
});

/**
 * Returns the part of a request that says which grammar it is about.
 * @param {Work} work
 */
export function subject({ path, given, grammar, start, on }) {
  // Since the work was saved, the same file may have been given by another path.
  return { path: given === session.given?.key ? session.given.path : path, given: given !== "", grammar, start, on };
}
