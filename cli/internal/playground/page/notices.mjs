// The banners under the header. There is at most one on each topic.

import { button, byId, element } from "./dom.mjs";

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/**
 * Shows a notice until it is withdrawn, or one of its buttons is pressed. An error
 * stays for as long as its cause does.
 * @param {string} topic
 * @param {"info" | "warning" | "error"} tone
 * @param {string} text
 * @param {Record<string, () => void>} actions by their labels
 */
export function notify(topic, tone, text, actions = {}) {
  if (tone === "error" && shown.get(topic)?.firstChild?.textContent === text) return;
  withdraw(topic);
  const notice = element("div", { class: `notice ${tone}` }, element("span", {}, text));
  for (const [label, action] of Object.entries(actions)) {
    const act = () => {
      if (tone !== "error") withdraw(topic);
      action();
    };
    notice.append(button(label, act, "primary"));
  }
  if (tone !== "error") notice.append(button("Dismiss", () => withdraw(topic)));
  shown.set(topic, notice);
  byId("notices").append(notice);
}

/** @param {string} topic */
export function withdraw(topic) {
  shown.get(topic)?.remove();
  shown.delete(topic);
}
