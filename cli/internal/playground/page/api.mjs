// Requests to the server, and the types of its answers. Offsets count UTF-16 units.

import { notify, withdraw } from "./notices.mjs";

/**
 * @typedef {{from: number, to: number}} Span
 * @typedef {{notation: string, text: string}} Foreign A grammar in another notation.
 * @typedef {{key: string, name: string, path: string, grammar: string, start?: string, on?: string[], source?: Foreign, notes?: string[]}} Original
 * @typedef {{given: Original | null, examples: Original[], targets: string[], notations: string[], maxRequest: number}} Session
 * @typedef {{title: string, changes: (Span & {insert: string})[]}} Fix
 * @typedef {Span & {severity: "error" | "warning", code: string, message: string, notes?: string[], fixes?: Fix[]}} Problem
 * @typedef {{rule: string, text: string, negated: boolean}} Example
 * @typedef {{names: string[], nodes: number[]}} FlatTree
 * @typedef {Span & {message: string, expected: string[], opener?: Span}} Rejection
 * @typedef {{name: string, text?: string, bytes?: string}} Output A file: text, or else bytes in Base64.
 * @typedef {{name: string, doc: string, svg: string}} Diagram
 *
 * @typedef {object} Results
 * @property {{kinds: string[], tokens: number[], rules: string[], definitions: (Span & {name: string})[]}} scan
 * @property {{problems: Problem[], firstRule: string, conditions: string[] | null, inputs: Example[] | null}} check
 * @property {{problems: Problem[]}} examples
 * @property {{tree: FlatTree} | {rejection: Rejection}} parse
 * @property {Output} sample
 * @property {{diagrams: Diagram[], legend: Diagram[]}} diagram
 * @property {{files: Output[]}} translate
 * @property {{notation: string}} recognise
 * @property {{notation: string, grammar?: string, notes?: string[], errors?: string[]}} import
 */

const sessionText = await (await fetch("api/session")).text();

/** @type {Session} */
export const session = JSON.parse(sessionText);

/** Has a "reconnect" event when the server is back after it stopped. */
export const connection = new EventTarget();

/** A series of requests, of which only the newest counts. */
export class Channel {
  #newest = new AbortController();

  /**
   * Cancels the last request, and after a delay makes another.
   * @template {keyof Results} Operation
   * @param {Operation} operation
   * @param {object} request
   * @param {number} delay in milliseconds
   * @returns {Promise<Results[Operation] | {error: string} | null>} null if it was cancelled
   */
  async ask(operation, request, delay = 0) {
    this.cancel();
    const { signal } = (this.#newest = new AbortController());
    await new Promise((resolve) => setTimeout(resolve, delay));
    if (signal.aborted) return null;
    const answer = await post(operation, request, signal);
    return signal.aborted ? null : answer;
  }

  cancel() {
    this.#newest.abort();
  }
}

/**
 * @param {string} operation
 * @param {object} request
 * @param {AbortSignal} signal
 */
async function post(operation, request, signal) {
  const body = new TextEncoder().encode(JSON.stringify(request));
  if (body.length > session.maxRequest) {
    return { error: `the text is larger than the playground's limit of ${session.maxRequest >> 20} MiB for a request` };
  }
  try {
    const response = await fetch(`api/${operation}`, { method: "POST", headers: { "Content-Type": "application/json" }, body, signal });
    return response.ok ? await response.json() : { error: (await response.text()).trim() };
  } catch {
    if (!signal.aborted) awaitServer();
    return { error: "the server has stopped" };
  }
}

let awaitingServer = false;

async function awaitServer() {
  if (awaitingServer) return;
  awaitingServer = true;
  notify("server", "error", "The server has stopped. You can still edit and download. Run “neztrans playground” again on this port, and the page carries on.");
  let text = null;
  while (text === null) {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    text = await fetch("api/session").then((response) => response.text()).catch(() => null);
  }
  awaitingServer = false;
  withdraw("server");
  if (text !== sessionText) {
    notify("server", "warning", "The server is back, with another grammar or a newer file. Your work stays if you reload.", { Reload: () => location.reload() });
  }
  connection.dispatchEvent(new Event("reconnect"));
}
