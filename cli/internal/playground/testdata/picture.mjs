// Remakes docs/playground.png, with the binary that NEZTRANS names.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { launch } from "../../../../internal/testenv/browser.mjs";
import { Tab, serve } from "./harness.mjs";

const grammar = `// Arithmetic with calls. { } builds a node, #Tag names it,
// and $label( ) links a child.

Formula = _ Sum !.

// A rule that calls itself first groups to the left.
Sum = { $left(Sum) ('+' #Add / '-' #Sub) _ $right(Product) } / Product
Product = { $left(Product) ('*' #Mul / '/' #Div) _ $right(Value) } / Value

Value = <name 'a value' Call / Number / Name / '(' _ Sum ')'> _
Call = { $function(Name) '(' _ <List $(Sum) (',' _)>? ')' #Call }
Number = { [0-9]+ ('.' [0-9]+)? #Number }
Name = { [\\p{L}_]+ #Name }
_ = [ \\t\\r\\n]*

<List item separator> = item (separator item)*

// Examples are tests, which run as you type.
example Formula 2 * π * max(radius + 0.5, 1) - gap
example !Formula 1 +
`;

const folder = mkdtempSync(join(tmpdir(), "playground-"));
writeFileSync(join(folder, "formula.nez"), grammar);
const [browser, server] = await Promise.all([launch(), serve(["formula.nez"], folder)]);
try {
  const tab = await Tab.open(await browser.newContext({ viewport: { width: 1280, height: 640 } }), server.url);
  await tab.page.locator("#columns").press("ArrowLeft");
  for (let i = 0; i < 2; i++) await tab.page.locator("#rows").press("ArrowUp");
  await tab.page.locator(".node", { hasText: "#Call" }).click();
  await tab.page.screenshot({ path: fileURLToPath(new URL("../../../../docs/playground.png", import.meta.url)) });
} finally {
  await Promise.all([browser.close(), server.stop()]);
  rmSync(folder, { recursive: true });
}
