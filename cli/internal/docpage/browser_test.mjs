// Reads the pages that browser_test.go has written, as a person would.

/* global document, getComputedStyle, innerWidth */

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { launch } from "../../../internal/testenv/browser.mjs";

// The markup of browser_test.go, as the page must show it.
const markup = String.raw`</script></style></title></svg></pre>]]>--><img src=x onerror=alert(1)>"'&lt;\xFF\u202E`;
const file = `<img src=x onerror=alert(1)>&lt;".nez`;

const browser = await launch();
after(() => browser.close());

/** Opens a page, and notes whatever it does besides showing itself. */
async function open(name) {
  const page = await browser.newPage();
  const url = pathToFileURL(join(process.env.PAGES, name)).href;
  const events = [];
  await page.route("**", (route) => (route.request().url() === url ? route.continue() : route.abort()));
  page.on("request", (request) => request.url() === url || events.push(`request for ${request.url()}`));
  page.on("console", (message) => events.push(message.text())); // such as a breach of the policy
  page.on("dialog", (dialog) => events.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  return { name, page, events };
}

const strange = await open("strange.html");
const pages = [strange, await open("sql.html")];

test("text stays text", async () => {
  const { page } = strange;
  const texts = (selector) => page.locator(selector).allTextContents();
  assert.equal(await page.title(), file);
  assert.deepEqual(await texts("h1, main h2 code"), [file, `in ${file}`]);
  assert.deepEqual(await texts("header .prose"), [`Opening ${markup}`]);
  assert.deepEqual(await texts("main .prose"), [`Comment ${markup} ${markup}`, `Imported ${markup}`, `Template ${markup}`]);
  assert.deepEqual(await texts("samp"), [markup, markup, `\n${markup}`, "Long".repeat(60), markup]);
  assert.ok((await texts("h3")).some((name) => name.startsWith(`"${markup.slice(0, 70)}`)));
  assert.ok((await texts("svg title")).includes(`"${markup}"`));
  assert.ok((await texts("svg text")).includes("'<svg>'"));
  assert.ok((await texts("#rule-Start .nez"))[0].includes("</svg></pre>]]>--><img src=x"));
  assert.ok((await texts(".tree .literal")).some((leaf) => leaf.includes("</script></style>")));
  assert.equal(await page.locator("script, img, body style, [onerror], [style]").count(), 0);
  assert.doesNotMatch(await page.content(), /[\u202E\uFFFD]/);
});

test("a click on a call or a table goes to its rule", async () => {
  const { page } = strange;
  for (const [selector, name] of [
    ["#rule-Start svg:visible a:has-text('last')", "last"],
    ["#rule-Symbols svg:visible a:not(.rr-call)", "Far"],
    ["#rule-Start svg:visible a:has-text('script')", '"</script>'],
  ]) {
    await page.locator(selector).first().click();
    const heading = page.locator("article:target h3");
    assert.ok((await heading.textContent()).startsWith(name), selector);
    const { y } = await heading.boundingBox();
    assert.ok(y >= 0 && y < page.viewportSize().height, `${name} is at ${y}`);
  }
});

test("the second rule is near, and a click or printing shows all of the first", async () => {
  const { page } = await open("sql.html");
  const hidden = () => page.locator(".example, .tree").evaluateAll((all) => all.filter((element) => !element.checkVisibility()).length);
  await page.setViewportSize({ width: 1366, height: 768 });
  assert.ok((await page.locator("article svg:visible").nth(1).boundingBox()).y < 1.5 * 768);
  assert.ok((await hidden()) > 0);
  await page.emulateMedia({ media: "print" });
  assert.equal(await hidden(), 0);
  await page.emulateMedia({ media: "screen" });
  for (const summary of await page.locator("summary").all()) await summary.click();
  assert.equal(await hidden(), 0);
});

test("each row of a wrapped line but the first has an arrow", async () => {
  const { line, rows, arrows } = await strange.page.locator("#rule-Tests samp span").evaluate((span) => {
    const row = parseFloat(getComputedStyle(span).lineHeight);
    const { height, backgroundImage } = getComputedStyle(span, "::after");
    return { line: span.textContent, rows: Math.round(span.offsetHeight / row), arrows: backgroundImage === "none" ? 0 : Math.round(parseFloat(height) / row) };
  });
  assert.ok(rows > 1, line);
  assert.equal(arrows, rows - 1);
});

function brokenLinks() {
  const ids = [...document.querySelectorAll("[id]")].map((element) => `#${element.id}`);
  const targets = [...document.querySelectorAll("a")].map((a) => a.getAttribute("href"));
  return [...ids.filter((id, i) => ids.indexOf(id) !== i), ...targets.filter((target) => !ids.includes(target))];
}

/** Lists what sticks out of the page, its diagram or its box, or lies on something else. */
function layoutFaults(printing) {
  const faults = [];
  const slack = 1;
  const inside = (a, b) => a.left >= b.left - slack && a.right <= b.right + slack && a.top >= b.top - slack && a.bottom <= b.bottom + slack;
  const meet = (a, b) => a.left < b.right - slack && b.left < a.right - slack && a.top < b.bottom - slack && b.top < a.bottom - slack;
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  for (const element of document.querySelectorAll(printing ? "pre, .diagram, nav, li" : ".diagram:not(.scrolls), .examples li")) {
    if (element.scrollWidth > element.clientWidth + slack) faults.push(`clipped: ${element.textContent}`);
  }
  for (const definition of document.querySelectorAll(".definition:has(svg)")) {
    const shown = [...definition.querySelectorAll("svg")].filter((svg) => svg.checkVisibility());
    if (shown.length !== 1) faults.push(`${shown.length} diagrams for ${definition.parentElement.id}`);
  }
  for (const svg of [...document.querySelectorAll("svg")].filter((svg) => svg.checkVisibility())) {
    const report = (fault, element) => faults.push(`${svg.ariaLabel}: ${fault}: ${element.textContent}`);
    const measure = (selector) => [...svg.querySelectorAll(selector)].map((element) => ({ element, at: element.getBoundingClientRect() }));
    const [texts, boxes, frames] = [measure("text"), measure(".rr-box"), measure(".rr-frame")];
    for (const { element, at } of measure("text, rect, path")) {
      if (!inside(at, svg.getBoundingClientRect())) report("outside the picture", element);
    }
    for (const list of [texts, boxes]) {
      list.forEach((a, i) => list.slice(i + 1).some((b) => meet(a.at, b.at)) && report("overlap", a.element));
    }
    for (const { element, at } of texts) {
      for (const box of boxes) {
        if (box.element.parentElement.contains(element) ? !inside(at, box.at) : meet(at, box.at)) report("across a box", element);
      }
      if (frames.some((frame) => meet(at, frame.at) && !inside(at, frame.at))) report("across a frame", element);
    }
  }
  return faults;
}

/** Lists the texts whose contrast is under WCAG's 4.5, and gives the page's luminance. */
function contrast() {
  const channels = (colour) => [...colour.match(/[\d.]+/g).map(Number), 1].slice(0, 4);
  const over = (under, [r, g, b, alpha]) => [r, g, b].map((c, i) => c * alpha + under[i] * (1 - alpha));
  const luminance = (colour) =>
    colour
      .slice(0, 3)
      .map((c) => (c <= 10 ? c / 255 / 12.92 : ((c / 255 + 0.055) / 1.055) ** 2.4))
      .reduce((sum, c, i) => sum + c * [0.2126, 0.7152, 0.0722][i], 0);
  const background = (element) => {
    if (!element) return [255, 255, 255];
    const box = element.querySelector(":scope > .rr-box");
    return over(background(element.parentElement), channels(box ? getComputedStyle(box).fill : getComputedStyle(element).backgroundColor));
  };
  const faint = [...document.querySelectorAll("body :not(title)")].filter((element) => {
    if (![...element.childNodes].some((child) => child.nodeType === child.TEXT_NODE && child.data.trim())) return false;
    const style = getComputedStyle(element);
    const pair = [channels(element.closest("svg") ? style.fill : style.color), background(element)].map(luminance);
    return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05) < 4.5;
  });
  return { faint: faint.map((element) => element.textContent), isDark: luminance(background(document.body)) < 0.5 };
}

for (const { name, page, events } of pages) {
  test(`${name}: every link lands, and every diagram has a label`, async () => {
    assert.deepEqual(await page.evaluate(brokenLinks), []);
    assert.equal(await page.locator("svg:not([aria-label])").count(), 0);
  });

  for (const [width, media] of [[1366, "screen"], [390, "screen"], [680, "print"]]) {
    test(`${name}: all fits ${width} pixels of ${media}`, async () => {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ media });
      await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
      assert.deepEqual(await page.evaluate(layoutFaults, media === "print"), []);
    });
  }

  test(`${name}: text can be read in light and dark, and print is light`, async () => {
    for (const [media, colorScheme, isDark] of [["screen", "light", false], ["screen", "dark", true], ["print", "dark", false]]) {
      await page.emulateMedia({ media, colorScheme });
      assert.deepEqual(await page.evaluate(contrast), { faint: [], isDark });
    }
  });

  test(`${name}: nothing is fetched or run, and the policy would stop it`, async () => {
    assert.deepEqual(events, []);
    await assert.rejects(page.addScriptTag({ content: "document.title = 'ran'" }), /Content Security Policy/);
  });
}
