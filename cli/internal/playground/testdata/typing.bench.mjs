// Types into the playground, with java8.nez and 100 KB of Java, and prints how long
// the page takes to catch up and how long it ever keeps the main thread.

import { join } from "node:path";

import { launch } from "../../../../internal/testenv/browser.mjs";
import { Tab, serve } from "./harness.mjs";

const method = (n) => `
    /** Counts the words that are longer than ${n}. */
    public static Map<String, Integer> count${n}(List<String> words, int limit) throws IOException {
        Map<String, Integer> counts = new HashMap<>();
        for (int i = 0; i < words.size() && i < limit; i++) {
            String word = words.get(i).trim();
            if (word.length() > ${n}) counts.put(word, counts.getOrDefault(word, 0) + 1);
            else System.out.println("skipped " + word + " at " + (i * 2 - 1));
        }
        return counts;
    }
`;
let java = "public class Words {";
for (let n = 0; java.length < 100_000; n++) java += method(n);
java += "}\n";

/** Runs an action, and returns the milliseconds from its first event to the frame after an element is no longer busy. */
async function time(page, id, action) {
  await page.evaluate((id) => {
    const target = document.getElementById(id);
    let start;
    for (const type of ["keydown", "click"]) addEventListener(type, (event) => (start ??= event.timeStamp), { once: true, capture: true });
    window.elapsed = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (target.ariaBusy !== "false") return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      observer.observe(target, { attributeFilter: ["aria-busy"] });
    });
  }, id);
  await action();
  return page.evaluate(() => window.elapsed);
}

/** Prints the times of several runs, and the longest task among them. */
async function measure(tab, name, runs, run) {
  await tab.page.evaluate(() => (window.longestTask = 0));
  const times = [];
  for (let i = 0; i < runs; i++) {
    times.push(Math.round(await run()));
    await tab.page.waitForTimeout(400); // for the diagnostics, and for saving
  }
  times.sort((a, b) => a - b);
  const longest = await tab.page.evaluate(() => window.longestTask);
  console.log(`${name}: median ${times[runs >> 1]} ms, worst ${times.at(-1)} ms; longest task ${longest || "under 50"} ms`);
}

const [browser, server] = await Promise.all([launch(), serve([join(process.env.NEZ_CORPUS, "java8.nez")])]);
try {
  const tab = await Tab.open(await browser.newContext({ viewport: { width: 1366, height: 768 } }), server.url);
  const { page } = tab;
  await tab.write("input", java);
  await tab.settled();
  await page.evaluate(() => {
    new PerformanceObserver((tasks) => {
      for (const { duration } of tasks.getEntries()) window.longestTask = Math.max(window.longestTask, duration);
    }).observe({ type: "longtask" });
    // A task that is long on purpose shows that the browser reports them.
    window.longestTask = 0;
    setTimeout(() => {
      for (const start = performance.now(); performance.now() < start + 80;);
    });
  });
  await page.waitForFunction(() => window.longestTask >= 75);

  await page.focus("#input .cm-content");
  await tab.select("input", java.indexOf("count100"));
  await measure(tab, "a key in the input, to the tree", 21, () => time(page, "tree", () => page.keyboard.press("x")));
  await page.focus("#grammar .cm-content");
  await measure(tab, "a key in the grammar, to the tree", 11, () => time(page, "tree", () => page.keyboard.press("Space")));
  console.log(`${java.length} bytes: ${await page.textContent("#verdict")}`);
  await measure(tab, "showing the diagrams", 3, () => time(page, "diagrams", () => tab.show("Diagram")));
  await measure(tab, "showing the translation", 3, () => time(page, "file", () => tab.show("Translation")));
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
