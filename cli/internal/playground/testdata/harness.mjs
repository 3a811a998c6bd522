// Starts the playground of the binary that NEZTRANS names, and drives its page.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/**
 * Starts a playground on a free port, unless the arguments name one. The time
 * limit is generous, since the machine may be busy.
 */
export async function serve(args = [], cwd = undefined) {
  const server = spawn(process.env.NEZTRANS, ["playground", "--port", "0", "--timeout", "60s", ...args], { cwd, stdio: ["ignore", "pipe", "pipe"] });
  let stderr = "";
  server.stderr.on("data", (data) => (stderr += data));
  const closed = once(server, "close");
  const [url] = await Promise.race([once(createInterface(server.stdout), "line"), closed]);
  assert.match(String(url), /^http:/, stderr);
  const stop = async () => {
    server.kill("SIGINT");
    await closed;
  };
  return { url, port: new URL(url).port, stop };
}

/** One tab with the playground. Its faults are what no test should see. */
export class Tab {
  faults = [];

  static async open(context, url) {
    const tab = new Tab();
    const page = (tab.page = await context.newPage());
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && tab.faults.push(message.text()));
    page.on("pageerror", (error) => tab.faults.push(error.stack));
    page.on("dialog", (dialog) => {
      if (dialog.type() !== "beforeunload") tab.faults.push(`dialog: ${dialog.message()}`);
      dialog.accept();
    });
    page.on("request", (request) => new URL(request.url()).origin === new URL(url).origin || tab.faults.push(`request: ${request.url()}`));
    await page.goto(url);
    await tab.settled();
    return tab;
  }

  /** Waits until the grammar is checked and the input is parsed. */
  async settled() {
    await this.page.waitForFunction(() =>
      /good|warning|error/.test(document.querySelector("#health").className) && document.querySelector("#tree").ariaBusy === "false" &&
      !document.querySelector('[aria-busy="true"]:not([hidden] *)'));
  }

  async reload() {
    await this.page.reload();
    await this.settled();
  }

  /** Runs a function in the page, with the view of the editor that has the id. */
  async withEditor(id, run, argument) {
    const view = await this.page.evaluateHandle(async (id) => {
      const { EditorView } = await import("./vendor/codemirror.mjs");
      return EditorView.findFromDOM(document.getElementById(id));
    }, id);
    return view.evaluate(run, argument);
  }

  text(id) {
    return this.withEditor(id, (view) => view.state.doc.toString());
  }

  /** Replaces an editor's text, without waiting for what follows. */
  write(id, text) {
    // As JSON, a lone surrogate survives the way into the page.
    return this.withEditor(id, (view, json) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: JSON.parse(json) } }), JSON.stringify(text));
  }

  async set(grammar, input) {
    await this.write("grammar", grammar);
    await this.write("input", input);
    await this.settled();
  }

  /** Pastes over all of an editor's text. */
  async paste(id, text) {
    const content = this.page.locator(`#${id} .cm-content`);
    await content.press("ControlOrMeta+a");
    await content.evaluate((target, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  select(id, anchor, head = anchor) {
    return this.withEditor(id, (view, selection) => view.dispatch({ selection }), { anchor, head });
  }

  /** Waits until an element that the selector finds has a text. */
  see(selector, text) {
    return this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  /** Presses the button of that name. */
  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  show(view) {
    return this.page.getByRole("tab", { name: view, exact: true }).click();
  }

  async choose(grammar) {
    await this.page.selectOption("#documents", { label: grammar });
    await this.settled();
  }

  /** Returns the rows of the tree, each as its label, tag and leaf text. */
  rows(filter = "") {
    return this.page.locator(`[role=treeitem]${filter}`).evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll(".label, .tag, .text")].map((part) => part.textContent).join(" ")));
  }

  async chosen() {
    return (await this.rows('[aria-selected="true"]'))[0];
  }

  /** Returns the text in the input that has a mark. */
  async marked(className = "chosen") {
    return (await this.page.locator(`#input .${className}`).allTextContents()).join("");
  }
}
