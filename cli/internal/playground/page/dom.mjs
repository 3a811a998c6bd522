// Helpers for the document. Text goes into it only as text nodes and attribute values.

/**
 * Returns the element that index.html has under an id.
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`the page has no fitting #${id}`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} action
 */
export function button(label, action, className = "") {
  const made = element("button", { class: className }, label);
  made.addEventListener("click", action);
  return made;
}

/**
 * Replaces an element's children with more than a call can take as arguments.
 * @param {Element} parent
 * @param {Node[]} children
 */
export function fill(parent, children) {
  const fragment = new DocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/**
 * Sets the text and colour of a status line.
 * @param {HTMLElement} status
 * @param {"good" | "warning" | "error" | ""} tone
 * @param {string} text
 */
export function setStatus(status, tone, text) {
  status.className = `status ${tone}`;
  if (status.textContent !== text) status.textContent = text; // or a screen reader would say it again
}

/**
 * Fills and shows the element that says why a panel has no result.
 * @param {HTMLElement} explanation
 * @param {string} error
 */
export function explainFailure(explanation, error) {
  explanation.replaceChildren(element("p", { class: "failure" }, error));
  explanation.hidden = false;
}

/**
 * Hands a file to the browser to save.
 * @param {import("./api.mjs").Output} file
 */
export function download({ name, text, bytes = "" }) {
  const content = text ?? Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0));
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/**
 * Returns "1 node" or "1,200 nodes".
 * @param {number} n
 * @param {string} noun
 */
export function count(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/**
 * Returns a text, or its start and an ellipsis if it is too long. No character is cut in half.
 * @param {string} text
 * @param {number} most UTF-16 units
 */
export function abbreviate(text, most) {
  return text.length <= most ? text : `${text.slice(0, most).replace(/[\uD800-\uDBFF]$/, "")}…`;
}
