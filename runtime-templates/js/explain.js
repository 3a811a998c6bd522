// A rejected input is matched again, by a parsing machine that notes what it expected
// at the farthest failure. These are its opcodes, each with its operands.
const Op = {
  fail: 0, // item
  byte: 1, // byte, item
  literal: 2, // literal, item
  caseless: 3, // literal, item
  set: 4, // set, item
  class: 5, // table of characters, set, item
  call: 6, // address
  return: 7,
  choice: 8, // address: opens a frame whose failure leads there
  commit: 9, // address: closes a frame, and jumps
  mark: 10, // opens a frame
  once: 11, // opens a frame in place of the choice that follows
  token: 12, // item: opens a frame in which nothing is noted
  not: 13, // address: is a choice in which nothing is noted
  refuse: 14, // item: makes that frame fail
  name: 15, // item: opens a frame that renames what is expected at its start
  loop: 16, // address: closes a frame, and jumps unless that consumed nothing
  close: 17,
  rewind: 18, // goes back to the start of the frame
  recall: 19, // rule
  // {{if .Symbols}}
  // These have a table as their first operand, unless another is named.
  recallWithSymbols: 20, // rule
  declare: 21,
  declareIndexed: 22,
  hide: 23,
  unwind: 24, // no operand
  is: 25,
  isa: 26,
  match: 27,
  exists: 28,
  existsText: 29, // table, literal
  decimal: 30,
  masked: 31, // table, mask, shift
  count: 32, // opens a frame that holds the latest count
  countDown: 33, // address: jumps at zero, and otherwise opens a frame
  // {{end}}
};

// {{.ExplainerTables}}

/** @type {(start: number) => void} */
function explain(start) {
  resetPass();
  const explainer = new Explainer(EXPLAIN_STARTS[start]);
  while (explainer.step() || explainer.backtrack());
}

class Frame {
  /** @param {Explainer} explainer whose state it keeps */
  constructor({ pos, quiet, name, namedAt }) {
    this.pos = pos;
    this.quiet = quiet;
    this.name = name;
    this.namedAt = namedAt;
    /** Where a failure carries on, or 0. */
    this.alternative = 0;
    /** What a failure expects otherwise. */
    this.item = 0;
    this.caller = 0;
    // {{if .Symbols}}
    this.height = height;
    this.count = 0;
    // {{end}}
    // {{if .Memo}}
    /** That of the call in the memo, or 0. */
    this.key = 0;
    this.state = 0;
    this.work = 0;
    // {{end}}
  }
}

class Explainer {
  /** @param {number} pc */
  constructor(pc) {
    this.pc = pc;
    this.pos = 0;
    /** @type {Frame[]} */
    this.stack = [];
    this.quiet = false;
    /** The item that replaces those expected at namedAt. */
    this.name = 0;
    this.namedAt = FAIL;
  }

  get frame() {
    return this.stack[this.stack.length - 1];
  }

  operand() {
    return EXPLAIN_CODE[this.pc++];
  }

  open() {
    this.stack.push(new Frame(this));
    return this.frame;
  }

  close() {
    const frame = /** @type {Frame} */ (this.stack.pop());
    ({ quiet: this.quiet, name: this.name, namedAt: this.namedAt } = frame);
    return frame;
  }

  /** Goes to the latest alternative, and tells whether there is one. */
  backtrack() {
    while (this.stack.length > 0) {
      const frame = this.close();
      // {{if .Memo}}
      if (frame.key !== 0) remember(frame.key, frame.pos, frame.state, frame.work, 0, FAIL);
      // {{end}}
      // {{if .Symbols}}
      unwind(frame.height);
      // {{end}}
      this.pos = frame.pos;
      this.pc = frame.alternative;
      if (this.pc !== 0) return true;
      this.expect(frame.item);
    }
    return false;
  }

  /** @type {(item: number) => false} Notes a failure here. */
  expect(item) {
    if (this.quiet || this.pos < farthest) return false;
    // {{if .Symbols}}
    const text = item < 0 ? symbolItem(-1 - item) : ITEMS[item];
    // {{else}}
    const text = ITEMS[item];
    // {{end}}
    noteExpected(this.pos, text !== "" && this.namedAt === this.pos ? ITEMS[this.name] : text);
    return false;
  }

  /** @type {(matched: boolean, length: number) => boolean} Ends a terminal, whose last operand is its item. */
  consume(matched, length) {
    const item = this.operand();
    if (matched) this.pos += length;
    return matched || this.expect(item);
  }

  // {{if needs "opSet" "opClass"}}
  /** @type {(set: number) => boolean} */
  inSet(set) {
    return this.pos < input.length && ((CLASSES[set >> 3][input[this.pos]] >> (set & 7)) & 1) !== 0;
  }
  // {{end}}

  /** Runs one instruction, and tells whether it succeeded. */
  step() {
    const { pos } = this;
    switch (this.operand()) {
      case Op.fail:
        return this.expect(this.operand());
      case Op.byte:
        return this.consume(this.operand() === (pos < input.length ? input[pos] : FAIL), 1);
      // {{if needs "opLiteral"}}{{use "lookingAt"}}
      case Op.literal: {
        const text = LITERALS[this.operand()];
        return this.consume(input.length - pos >= text.length && lookingAt(input, pos, text), text.length);
      }
      // {{end}}
      // {{if needs "opCaseless"}}{{use "caseless"}}
      case Op.caseless: {
        const text = LITERALS[this.operand()];
        return this.consume(caseless(pos, text), text.length);
      }
      // {{end}}
      // {{if needs "opSet"}}
      case Op.set:
        return this.consume(this.inSet(this.operand()), 1);
      // {{end}}
      // {{if needs "opClass"}}{{use "skipChar"}}
      case Op.class: {
        const after = skipChar(pos, CHARS[this.operand()]);
        const isByte = this.inSet(this.operand());
        return after === FAIL ? this.consume(isByte, 1) : this.consume(true, after - pos);
      }
      // {{end}}
      case Op.call:
        this.open().caller = this.pc + 1;
        this.pc = this.operand();
        break;
      case Op.return: {
        const frame = this.close();
        // {{if .Memo}}
        if (frame.key !== 0) remember(frame.key, frame.pos, frame.state, frame.work, 0, pos);
        // {{end}}
        this.pc = frame.caller;
        break;
      }
      case Op.choice:
        this.open().alternative = this.operand();
        break;
      case Op.commit:
        this.close();
        this.pc = this.operand();
        break;
      case Op.mark:
        this.open();
        break;
      case Op.once:
        this.open();
        this.pc += 2;
        break;
      case Op.token:
        this.open().item = this.operand();
        this.quiet = true;
        break;
      case Op.not:
        this.open().alternative = this.operand();
        this.quiet = true;
        break;
      case Op.refuse:
        this.frame.alternative = 0;
        this.frame.item = this.operand();
        return false;
      case Op.name:
        this.open().item = this.operand();
        if (this.namedAt !== pos) this.name = this.frame.item;
        this.namedAt = pos;
        break;
      case Op.loop: {
        const frame = this.close();
        const again = this.operand();
        if (pos > frame.pos) this.pc = again;
        // {{if .Symbols}}
        else unwind(frame.height);
        // {{end}}
        break;
      }
      case Op.close:
        this.close();
        break;
      case Op.rewind:
        this.pos = this.frame.pos;
        break;
      // {{if needs "opRecall"}}
      case Op.recall:
        return this.recallCall(this.operand(), 0);
      // {{end}}
      // {{if needs "opRecallWithSymbols"}}
      case Op.recallWithSymbols:
        return this.recallCall(this.operand(), symbolState());
      // {{end}}
      // {{if needs "opDeclare"}}{{use "declare"}}
      case Op.declare:
        declare(this.operand(), PLAIN_SYMBOL, this.frame.pos, pos);
        break;
      // {{end}}
      // {{if needs "opDeclareIndexed"}}{{use "declare"}}
      case Op.declareIndexed:
        declare(this.operand(), INDEXED_SYMBOL, this.frame.pos, pos);
        break;
      // {{end}}
      // {{if needs "opHide"}}{{use "declare"}}
      case Op.hide:
        declare(this.operand(), BARRIER, 0, 0);
        break;
      // {{end}}
      // {{if needs "opUnwind"}}
      case Op.unwind:
        unwind(this.frame.height);
        break;
      // {{end}}
      // {{if needs "opIs"}}{{use "isLatest"}}
      case Op.is:
        return isLatest(this.operand(), this.frame.pos, pos);
      // {{end}}
      // {{if needs "opIsa"}}{{use "isKnown"}}
      case Op.isa:
        return isKnown(this.operand(), this.frame.pos, pos);
      // {{end}}
      // {{if needs "opMatch"}}{{use "skipLatest"}}
      case Op.match: {
        const table = this.operand();
        const after = skipLatest(table, pos);
        if (after === FAIL) return this.expect(-1 - table);
        this.pos = after;
        break;
      }
      // {{end}}
      // {{if needs "opExists"}}
      case Op.exists:
        return exists(this.operand()) || this.expect(0);
      // {{end}}
      // {{if needs "opExistsText"}}{{use "existsText"}}
      case Op.existsText:
        return existsText(this.operand(), LITERALS[this.operand()]) || this.expect(0);
      // {{end}}
      // {{if needs "opDecimal"}}{{use "decimalCount"}}
      case Op.decimal:
        return this.declareCount(this.operand(), decimalCount(this.frame.pos, pos));
      // {{end}}
      // {{if needs "opMasked"}}{{use "maskedCount"}}
      case Op.masked: {
        const table = this.operand();
        const mask = MASKS[this.operand()];
        this.pc++; // maskedCount finds the shift in the mask
        return this.declareCount(table, maskedCount(this.frame.pos, pos, mask));
      }
      // {{end}}
      // {{if needs "opCount"}}{{use "latestCount"}}
      case Op.count:
        this.open().count = latestCount(this.operand());
        break;
      case Op.countDown: {
        const done = this.operand();
        if (this.frame.count-- > 0) this.open();
        else this.pc = done;
        break;
      }
      // {{end}}
    }
    return true;
  }
  // {{if needs "opDecimal" "opMasked"}}{{use "declare" "COUNT_SYMBOL"}}

  /** @type {(table: number, count: number) => boolean} */
  declareCount(table, count) {
    if (count !== FAIL) declare(table, COUNT_SYMBOL, count, count);
    return count !== FAIL;
  }
  // {{end}}
  // {{if needs "opRecall" "opRecallWithSymbols"}}

  /** @type {(rule: number, state: number) => boolean} Returns from a rule whose result is known. */
  recallCall(rule, state) {
    // What a call notes depends on its context, so that is part of the key.
    const key = rule | ((this.quiet ? 1 : this.namedAt === this.pos ? 2 + this.name : 0) << 16);
    const end = recall(key, this.pos, state);
    if (end === UNKNOWN) {
      this.frame.key = key;
      this.frame.state = state;
      this.frame.work = work;
    } else if (end !== FAIL) {
      this.pos = end;
      this.pc = this.close().caller;
    }
    return end !== FAIL;
  }
  // {{end}}
}
