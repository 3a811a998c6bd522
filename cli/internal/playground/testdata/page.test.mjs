// Drives every feature of the playground in headless Chromium.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { launch } from "../../../../internal/testenv/browser.mjs";
import { Tab, serve } from "./harness.mjs";

const { deepEqual, equal, match, ok } = assert;
const folder = mkdtempSync(join(tmpdir(), "playground-"));
let browser, context, examples;

before(async () => {
  [browser, examples] = await Promise.all([launch(), serve()]);
  context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
  context.setDefaultTimeout(60_000);
});

after(async () => {
  await Promise.all([browser?.close(), examples?.stop()]);
  rmSync(folder, { recursive: true });
});

/**
 * Declares a test that gets a tab on the examples or, with arguments, on a
 * playground of its own. It fails on a console error or a request to another origin.
 */
function pageTest(name, run, { args, files = {} } = {}) {
  test(name, async (t) => {
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
    const start = async (...more) => {
      const server = await serve([...args, ...more], folder);
      t.after(server.stop);
      return server;
    };
    const server = args ? await start() : examples;
    const tab = await Tab.open(context, server.url);
    const storage = await context.newCDPSession(tab.page);
    try {
      await run(tab, { server, start });
      deepEqual(tab.faults, []);
    } finally {
      await tab.page.goto("about:blank");
      await storage.send("Storage.clearDataForOrigin", { origin: new URL(server.url).origin, storageTypes: "local_storage" });
      await Promise.all(context.pages().map((page) => page.close()));
    }
  });
}

/** Returns the name and the bytes of the file that a button saves. */
async function downloaded(tab, button) {
  const [download] = await Promise.all([tab.page.waitForEvent("download"), tab.press(button)]);
  return { name: download.suggestedFilename(), data: readFileSync(await download.path()) };
}

const words = "Words = { ($(Word) / [ \\r\\n])* #Words }\nWord = { (![ \\r\\n] <char>)+ #Word }\n";

pageTest("each example opens with an input that it accepts", async (tab) => {
  const names = await tab.page.locator("#documents option").allTextContents();
  ok(names.includes("sql.nez"));
  for (const name of names) {
    await tab.choose(name);
    match(await tab.page.textContent("#verdict"), /^Accepted/, name);
    equal(await tab.page.textContent("#health"), "No problems", name);
    ok((await tab.text("input")).length > 0, name);
  }
});

pageTest("the grammar has colours, completion, diagnostics and fixes", async (tab) => {
  const { page } = tab;
  await tab.set("// 😀\nList = { '😀' $item(Numbr) #List }\nNumber = [0-9]+\nexample List 😀x", "😀1");
  await tab.see("#problems", "undefined rule Numbr");
  await tab.see(".nez-literal", "'😀'");
  deepEqual(await page.locator(".nez-definition").allTextContents(), ["List", "Number"]);
  equal(await page.locator(".cm-lintRange-error").textContent(), "Numbr");
  await tab.see("#no-tree", "calc.nez:2:20: undefined rule Numbr");

  await page.locator("#problems li.error .place").click();
  equal(await tab.withEditor("grammar", ({ state }) => state.sliceDoc(state.selection.main.from, state.selection.main.to)), "Numbr");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Control+Space");
  await tab.see(".cm-tooltip-autocomplete", "Number");
  await page.keyboard.press("Escape");
  await tab.see("#problems li.error", "undefined rule Numb;");
  await tab.settled();

  // With the server's answers held back, colours and fixes follow an edit by themselves.
  await page.evaluate(() => {
    const realFetch = window.fetch;
    const released = new Promise((resolve) => (window.release = resolve));
    window.fetch = (...request) => released.then(() => realFetch(...request));
  });
  await tab.withEditor("grammar", (view) => view.dispatch({ changes: { from: 0, insert: "\n\n" } }));
  deepEqual(await page.locator(".nez-definition").allTextContents(), ["List", "Number"]);
  await page.locator("#problems li.error button.small").first().click();
  match(await tab.text("grammar"), /^\n\n\/\/ 😀\nList = \{ '😀' \$item\(Number\) #List \}\n/);
  await page.evaluate(() => window.release());

  await tab.see("#health", "1 failing example");
  equal((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "example List 😀x");
  await tab.see("#verdict", "Accepted, 2 nodes");
});

pageTest("a start rule, conditions and the examples' inputs can be chosen", async (tab) => {
  const { page } = tab;
  await tab.set("A = { 'a' #A }\nB = { <if Long> 'bb' #Long / 'b' #Short }\nexample A a\nexample B b", "bb");
  await page.selectOption("#start", "B");
  await tab.see("#verdict", "Rejected at 1:2");
  await page.getByLabel("Long").check();
  await tab.see(".node", "#Long");

  await tab.reload();
  await tab.see("#start", "B");
  equal(await page.inputValue("#start"), "B");
  deepEqual(await tab.rows(), ["#Long 'bb'"]);

  await page.selectOption("#inputs", { label: "A: a" });
  await tab.see(".node", "#A");
  equal(await page.inputValue("#start"), "A");
  await page.selectOption("#inputs", { label: "What you last wrote" });
  equal(await tab.text("input"), "bb");
});

pageTest("a node and its text choose each other", async (tab) => {
  const { page } = tab;
  await tab.write("grammar", words);
  await tab.paste("input", "é😀 two\r\nthree");
  await tab.settled();
  equal(await tab.text("input"), "é😀 two\r\nthree");
  deepEqual(await tab.rows(), ["#Words", "#Word 'é😀'", "#Word 'two'", "#Word 'three'"]);
  for (const word of ["é😀", "two", "three"]) {
    await page.locator(".node", { hasText: `'${word}'` }).click();
    equal(await tab.marked(), word);
  }
  equal(await page.textContent(".node .aside"), "2:1–2:6");

  await page.locator(".node .twisty").first().click();
  deepEqual(await tab.rows(), ["#Words"]);
  await tab.select("input", 5);
  equal(await tab.chosen(), "#Word 'two'");
  await tab.select("input", 1, 6);
  equal(await tab.chosen(), "#Words");

  await page.locator("#input .cm-content").press("ControlOrMeta+End");
  await page.keyboard.type(" four");
  await tab.see('.node[aria-selected="true"]', "'four'");
  equal(await tab.marked(), "four");

  await tab.write("input", "\ud800 after");
  await tab.settled();
  await page.locator(".node", { hasText: "'after'" }).click();
  equal(await tab.marked(), "after");

  await tab.set("S = { $({ . . #Cut }) $({ #Empty }) $({ .* #Rest }) }", "a😀b");
  deepEqual((await tab.rows()).slice(1), ["#Cut 'a\\xF0'", "#Empty ''", "#Rest '\\x9F\\x98\\x80b'"]);
  await page.locator(".node", { hasText: "#Rest" }).click();
  equal(await tab.marked(), "😀b");
  await page.locator(".node", { hasText: "#Empty" }).click();
  equal(await page.locator("#input .chosen.point").count(), 1);
});

pageTest("a long text is shortened between characters", async (tab) => {
  const text = `a${"😀".repeat(100)}`;
  await tab.set(`S = { $({ .* #Whole }) } / ''\nexample S ${text}`, text);
  deepEqual(await tab.rows(), ["#", `#Whole 'a${"😀".repeat(59)}…'`]);
  await tab.see("#inputs", `S: a${"😀".repeat(23)}…`);
});

pageTest("the tree, the tabs and the dividers work from the keyboard", async (tab) => {
  const { page } = tab;
  await page.getByRole("tree").focus();
  for (const [key, chosen, rows] of [
    ["ArrowDown", "#Mul", 5], ["ArrowRight", "$left #Add", 5], ["ArrowLeft", "$left #Add", 3], ["ArrowDown", "$right #Int '3'", 3],
    ["ArrowLeft", "#Mul", 3], ["End", "$right #Int '3'", 3], ["ArrowUp", "$left #Add", 3], ["Enter", "$left #Add", 5], ["ArrowLeft", "$left #Add", 3],
  ]) {
    await page.keyboard.press(key);
    deepEqual([await tab.chosen(), (await tab.rows()).length], [chosen, rows], key);
  }
  const item = page.getByRole("treeitem", { level: 2, selected: true, expanded: false });
  equal(await item.getAttribute("id"), await page.getAttribute("#tree", "aria-activedescendant"));
  deepEqual([await item.getAttribute("aria-posinset"), await item.getAttribute("aria-setsize")], ["1", "2"]);
  equal(await tab.marked(), "1 + 2");

  // What is collapsed and chosen stays so in the next tree.
  await tab.write("input", "(1 + 2 + 7) * 3");
  await tab.settled();
  deepEqual([await tab.rows(), await tab.marked()], [["#Mul", "$left #Add", "$right #Int '3'"], "1 + 2 + 7"]);

  await page.getByRole("tab", { name: "Parse" }).press("ArrowLeft");
  equal(await page.getByRole("tab", { name: "Translation", selected: true }).evaluate((tab) => tab === document.activeElement), true);
  ok(await page.getByRole("tabpanel", { name: "Translation" }).isVisible());

  const width = async () => (await page.locator("#grammar-pane").boundingBox()).width;
  const wide = await width();
  await page.locator("#columns").press("ArrowLeft");
  ok((await width()) < wide);
  await page.locator("#columns").hover();
  await page.mouse.down();
  await page.mouse.move(450, 300);
  ok(Math.abs((await width()) - 450) < 20);
});

pageTest("very wide and very deep trees have only their visible rows", async (tab) => {
  const { page } = tab;
  await tab.write("input", `${"-".repeat(30_000)}7`);
  await tab.see("#verdict", "Accepted, 30,001 nodes");
  await tab.select("input", 30_000);
  equal(await tab.chosen(), "$of #Int '7'");
  const leaf = await page.locator('.node[aria-level="30001"] .text').boundingBox();
  ok(leaf.x < 1300 && leaf.y < 768, "the leaf is in sight");

  await tab.set(words, `${"w ".repeat(50_000)}last`);
  ok((await tab.rows()).length < 60);
  await page.locator("#tree").evaluate((tree) => tree.scrollTo(0, tree.scrollHeight));
  await page.locator(".node", { hasText: "'last'" }).click();
  await tab.see("#input .chosen", "last");
});

pageTest("a rejection is shown in place", async (tab) => {
  const { page } = tab;
  await tab.write("input", "1 +\n2 😀 3");
  await tab.see("#verdict", "Rejected at 2:3");
  equal(await tab.marked("rejected"), "😀");
  match(await tab.marked("expectation"), /^unexpected '😀'; expected /);
  ok((await page.locator(".expected li").allTextContents()).includes("'*'"));
  equal(await page.isVisible("#tree"), false);

  await tab.write("input", "2 * (1");
  await tab.see("#no-tree", "The ( at 1:5 is not closed.");
  ok(await page.isVisible("#input .rejected.point"));
  equal(await tab.marked("opener"), "(");

  await tab.write("input", "2");
  await tab.see("#verdict", "Accepted");
  equal(await page.locator("#input :is(.rejected, .expectation, .opener)").count(), 0);
});

pageTest("a sample is generated, or is said not to be text", async (tab) => {
  await tab.set("A = 'sample' [0-9]", "mine");
  await tab.press("Generate a sample");
  await tab.see("#verdict", "Accepted");
  match(await tab.text("input"), /^sample\d$/);
  await tab.page.locator("#input .cm-content").press("ControlOrMeta+z");
  equal(await tab.text("input"), "mine");

  await tab.write("grammar", "A = 0xFF 0x00");
  await tab.press("Generate a sample");
  await tab.see(".notice", "The sample (2 bytes) is not text");
  deepEqual([...(await downloaded(tab, "Download it")).data], [255, 0]);
  equal(await tab.text("input"), "mine");

  await tab.write("grammar", "A = !'a' 'a'");
  await tab.press("Generate a sample");
  await tab.see(".notice", "No sample: found no input");
  await tab.write("grammar", "A = 'a'");
  equal(await tab.page.locator(".notice").count(), 0);
});

pageTest("diagrams are made only when shown, and their calls are links", async (tab) => {
  const { page } = tab;
  const asked = [];
  page.on("request", (request) => asked.push(request.url().replace(/.*\//, "")));
  await tab.write("grammar", `${Array.from({ length: 80 }, (_, i) => `R${i} = 'r' R${79 - i}? R${i + 1}\n`).join("")}R80 = 'end'`);
  await tab.settled();
  ok(asked.includes("parse") && !asked.includes("diagram") && !asked.includes("translate"));

  const enter = async (rule) => tab.select("grammar", (await tab.text("grammar")).indexOf(`\n${rule} =`) + 2);
  await tab.see("#start", "R80");
  await enter("R1");
  await tab.show("Diagram");
  await page.locator("#diagrams .current a", { hasText: "R78" }).click();
  await tab.see("#diagrams .current svg", "R79");
  ok((await page.locator("#diagrams svg").count()) < 50);
  await enter("R40");
  await tab.see("#diagrams .current svg", "R41");

  await tab.choose("sql.nez");
  equal(await page.locator("#diagrams").evaluate((list) => list.scrollTop), 0);
  await tab.write("grammar", "A = (");
  await tab.see("#no-diagram", "sql.nez:1:5");
});

pageTest("every target's files can be read and downloaded", async (tab) => {
  const { page } = tab;
  const files = () => page.locator("#files [role=tab]").allTextContents();
  await tab.show("Translation");
  for (const target of await page.locator("#target option").allTextContents()) {
    await page.selectOption("#target", target);
    await tab.settled();
    match((await files())[0], /^calc\./i, target);
  }

  await page.selectOption("#target", "c");
  await page.getByLabel("Driver").check();
  await tab.settled();
  deepEqual((await files()).sort(), ["calc.c", "calc.h", "calc_main.c"]);
  await tab.show("calc_main.c");
  const driver = await downloaded(tab, "Download this file");
  deepEqual([driver.name, String(driver.data)], ["calc_main.c", await tab.text("file")]);
  match(String(driver.data), /int main\(/);

  await page.selectOption("#target", "govm");
  await tab.see("#no-translation", "is not text");
  const bytecode = await downloaded(tab, "Download this file");
  writeFileSync(join(folder, bytecode.name), bytecode.data);
  const server = await serve([bytecode.name], folder);
  try {
    equal(await (await Tab.open(context, server.url)).text("grammar"), await tab.text("grammar"));
  } finally {
    await server.stop();
  }
});

pageTest("a grammar in another notation is converted, and nothing is lost", async (tab) => {
  const { page } = tab;
  await tab.set(words, "1,22");
  await tab.paste("grammar", 'list = { item ~ ("," ~ item)* }\r\nitem = { ASCII_DIGIT+ }\r\n');
  await tab.see(".notice", "looks like pest");
  await tab.press("Convert it to Nez");
  await tab.see(".node", "#item");
  deepEqual(await tab.rows(), ["#", "#list", "#item '1'", "#item '22'"]);
  await tab.choose("calc.nez");
  equal(await tab.text("grammar"), words);

  await tab.choose("json.nez");
  await tab.press("Import…");
  await page.fill("#import-text", "date = year missing\nyear = 4DIGIT\n");
  await tab.press("Convert");
  await tab.see("#import-errors", /Read as ABNF.*pasted.abnf:1:13: error.*missing/s);
  await page.fill("#import-text", 'digits = d:$[0-9]+ { alert("ran"); return d; }');
  await page.selectOption("#notation", "peggy");
  await tab.press("Convert");
  await tab.see("#problems", "The JavaScript is left out");
  await tab.see("#input .cm-content", /^\d+$/);
  await tab.see("#verdict", "Accepted");
  deepEqual(await page.locator('#documents [label="Drafts"] option').allTextContents(), ["from-peggy.nez", "from-pest.nez"]);
});

pageTest("the options of a detected notation stay in the dialog", async (tab) => {
  const { page } = tab;
  await tab.press("Import…");
  await page.fill("#import-text", 'a = "x" &{ return true; }');
  await tab.press("Convert");
  await tab.see("#import-errors", "Read as Peggy");
  await page.getByLabel("Stub predicates").check();
  deepEqual(await page.locator("dialog .check:visible").allInnerTexts(), ["Stub predicates"]);
  await tab.press("Convert");
  await tab.see("#problems", "undefined rule");
});

pageTest("a given grammar that cannot be imported opens with its errors", async (tab) => {
  await tab.see("#import-errors", "nope");
  await tab.page.fill("#import-text", 'a = { "x" }');
  await tab.press("Convert");
  await tab.see("#verdict", "Accepted");

  // Going back to the file shows the mended source, and makes no further draft of it.
  await tab.press("Delete");
  await tab.see("dialog", "Import a pest");
  equal(await tab.page.inputValue("#import-text"), 'a = { "x" }');
  deepEqual(await tab.page.locator('#documents [label="Drafts"] option').allTextContents(), []);
}, { args: ["broken.pest"], files: { "broken.pest": "a = { nope }" } });

pageTest("work survives a reload, a revert and a deletion, and can be downloaded", async (tab, { server }) => {
  const texts = async (of = tab) => [await of.text("grammar"), await of.text("input")];
  await tab.choose("json.nez");
  const original = await tab.text("grammar");
  await tab.write("grammar", words);
  await tab.write("input", "one\r\ntwo");
  await tab.reload();
  deepEqual(await texts(), [words, "one\r\ntwo"]);
  await tab.choose("xml.nez");
  await tab.choose("json.nez");
  deepEqual(await downloaded(tab, "Download the grammar"), { name: "json.nez", data: Buffer.from(words) });
  equal(String((await downloaded(tab, "Download the input")).data), "one\r\ntwo");

  await tab.press("Revert");
  equal(await tab.text("grammar"), original);
  await tab.press("Open it");
  await tab.press("Delete");
  await tab.press("Undo");
  await tab.reload();
  deepEqual(await texts(), [words, "one\r\ntwo"]);

  // A second tab follows the first, and so never saves older text over it.
  const second = await Tab.open(context, server.url);
  await tab.write("input", "from the first");
  await second.see("#input", "from the first");

  await tab.press("New");
  await tab.see(".node", "#Greeting");
});

pageTest("edits outlast the server, and a change of the file", async (tab, { server, start }) => {
  await tab.see("#health", "1 error");
  await tab.set("import B from 'b.nez'\nA = { B #Mine }", "b");
  await tab.see(".node", "#Mine");

  await server.stop();
  await tab.write("input", "bb");
  await tab.see(".notice", "The server has stopped");
  writeFileSync(join(folder, "a.nez"), "A = { 'b'+ #Theirs }");
  await start("--port", server.port);
  await Promise.all([tab.page.waitForEvent("load"), tab.press("Reload")]);
  await tab.see(".notice", "a.nez has changed since you edited it here");
  await tab.see(".node", "#Theirs");

  await tab.reload();
  await tab.choose("a.nez (edited)");
  match(await tab.text("grammar"), /#Mine/);
  tab.faults = tab.faults.filter((fault) => !/net::ERR_(CONNECTION|EMPTY)/.test(fault));
}, { args: ["a.nez"], files: { "a.nez": "import B from 'b.nez'\nA = B (", "b.nez": "B = 'b'" } });

pageTest("a draft keeps its imports when the file is given by another path", async (tab, { server }) => {
  await tab.set("import B from 'b.nez'\nA = { B #Mine }", "b");
  await tab.press("Revert");
  await tab.press("Open it");
  await tab.page.goto("about:blank");
  await server.stop();
  const again = await serve([join(folder, "a.nez"), "--port", server.port]);
  try {
    await tab.page.goto(again.url);
    await tab.settled();
    deepEqual(await tab.rows(), ["#Mine 'b'"]);
  } finally {
    await again.stop();
  }
}, { args: ["a.nez"], files: { "a.nez": "import B from 'b.nez'\nA = B", "b.nez": "B = 'b'" } });

pageTest("a full storage is reported until there is room", async (tab) => {
  await tab.page.evaluate(() => {
    for (let size = 1 << 22, n = 0; size > 0; n++) {
      try {
        localStorage.setItem(`filler${n}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await tab.write("input", "1".repeat(500));
  await tab.see(".notice", "Your work is not being saved");
  await tab.choose("json.nez");
  await tab.choose("calc.nez");
  equal(await tab.text("input"), "1".repeat(500));
  await tab.page.evaluate(() => localStorage.clear());
  await tab.write("input", "2");
  await tab.page.locator(".notice").waitFor({ state: "detached" });
});

pageTest("an endless parse is stopped, and the page carries on", async (tab) => {
  await tab.write("grammar", "S = (&(('ab' / 'a')* !.) .)*");
  await tab.write("input", "a".repeat(1 << 20));
  await tab.see("#no-tree", "parsing was stopped at the time limit of 2s");
  // On a busy machine, even a short parse may take longer than the limit.
  for (let tries = 0; tries < 20 && !(await tab.page.isVisible("#tree")); tries++) {
    await tab.write("input", "aa");
    await tab.settled();
  }
  match(await tab.page.textContent("#verdict"), /^Accepted/);
}, { args: ["--timeout", "2s"] });

pageTest("a late answer does not replace a newer one", async (tab) => {
  // The first answer arrives whole, as if its cancellation had come too late.
  await tab.page.evaluate(() => {
    const realFetch = window.fetch;
    window.fetch = async (url, options) => {
      window.fetch = realFetch;
      const answer = await (await realFetch(url, { ...options, signal: undefined })).json();
      await new Promise((resolve) => (window.release = resolve));
      return { ok: true, json: () => answer };
    };
  });
  await tab.write("input", "1");
  await tab.page.waitForFunction(() => Boolean(window.release));
  await tab.write("input", "2");
  await tab.see(".node", "'2'");
  await tab.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 0, window.release())));
  deepEqual(await tab.rows(), ["#Int '2'"]);
});

const markup = "</script></style></svg><img src=x onerror=alert(1)><b id=injected>";
const markupFile = "<img src=x onerror=alert(1)>.nez";

pageTest("markup stays text", async (tab) => {
  const { page } = tab;
  const isInert = async () => equal(await page.locator("#injected, img:not(h1 img, .cm-widgetBuffer), body script").count(), 0);
  equal(await page.title(), `${markupFile} · neztrans playground`);
  for (const place of ["#grammar", "#input", "#inputs", "#start", "#problems"]) await tab.see(place, "</script>");
  deepEqual(await tab.rows(), [`#Text '${markup}'`]);
  await isInert();

  await tab.write("input", `<${markup}`);
  await tab.see(".expected", "</script>");
  await tab.show("Diagram");
  await tab.see("#diagrams svg", "</script>");
  await tab.see("#diagrams p", markup);
  await tab.see("#diagrams h3", markup);
  await tab.show("Translation");
  await tab.see("#file", markup);
  await tab.press("Import…");
  await page.fill("#import-text", `a = { ${markup}`);
  await tab.press("Convert");
  await tab.see("#import-errors", "</script>");
  await isInert();
}, {
  args: [markupFile],
  files: { [markupFile]: `// ${markup}\n\n// ${markup}\nA = { "${markup}" #Text }\n"${markup}" = '${markup}'\n"unused ${markup}" = ''\nexample A ${markup}\n` },
});

pageTest("the page suits a phone, and the colours follow the system", async (tab) => {
  const { page } = tab;
  await page.setViewportSize({ width: 390, height: 844 });
  await tab.choose("indent.nez");
  for (const view of ["Diagram", "Translation", "Parse"]) {
    await tab.show(view);
    await tab.settled();
    const outside = await page.locator("button:visible, select:visible").evaluateAll((controls) =>
      controls.filter((control) => control.getBoundingClientRect().right > innerWidth).map((control) => control.id));
    deepEqual([outside, await page.evaluate(() => document.documentElement.scrollWidth)], [[], 390], view);
  }
  // Showing a rejection scrolls the input, and not the page.
  await tab.write("input", `${"a = 1\n".repeat(200)}?`);
  await tab.see("#input .rejected", "?");
  equal(await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => resolve(scrollY)))), 0);

  const paper = () => page.locator("#grammar-pane").evaluate((pane) => getComputedStyle(pane).backgroundColor);
  equal(await paper(), "rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  equal(await paper(), "rgb(24, 28, 37)");
});
