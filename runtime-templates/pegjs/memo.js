// {{if needs "memoized"}}{{use "memoPlace"}}
/** @type {<T>(rule: () => T) => () => T} Keeps a rule's results by offset. */
function memoized(rule) {
  const results = new Map();
  return () => {
    const key = memoPlace();
    const known = results.get(key);
    if (known) {
      moveTo(known.end);
      return known.value;
    }
    const value = rule();
    results.set(key, { value, end: currPos() });
    return value;
  };
}
// {{end}}

// {{if needs "stackIds"}}
/** @type {Map<string, number>} */
const stackIds = new Map();
// {{end}}

// {{if needs "stackId"}}{{use "Table" "stackIds"}}
/** @type {(table: Table) => number} Interns a stack: equal stacks get one id for the whole parse. */
function stackId({ top }) {
  const fresh = [];
  for (let entry = top; entry.id < 0; entry = entry.below) fresh.push(entry);
  for (const entry of fresh.reverse()) {
    const key = entry.value === null ? `${entry.below.id}` : `${entry.below.id} ${entry.value}`;
    if (!stackIds.has(key)) stackIds.set(key, stackIds.size + 1);
    entry.id = stackIds.get(key);
  }
  return top.id;
}
// {{end}}

// {{if needs "memoizedWithSymbols"}}{{use "Table" "stackId" "pushSymbol" "trail" "memoPlace"}}
/**
 * Keeps a rule's results by offset and by the tables that it reads, and pushes
 * its symbols again when a result is reused.
 * @type {<T>(rule: () => T, reads: Table[]) => () => T}
 */
function memoizedWithSymbols(rule, reads) {
  const results = new Map();
  return () => {
    const key = reads.reduce((text, table) => `${text} ${stackId(table)}`, /** @type {number | string} */ (memoPlace()));
    const known = results.get(key);
    if (known) {
      const pushes = [];
      for (let step = known.after; step !== known.before; step = step.previous) pushes.push(step);
      for (const { table, value } of pushes.reverse()) pushSymbol(table, value);
      moveTo(known.end);
      return known.value;
    }
    const before = trail;
    const value = rule();
    results.set(key, { value, end: currPos(), before, after: trail });
    return value;
  };
}
// {{end}}
