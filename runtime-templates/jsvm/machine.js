// The machine has an offset, a stack of frames, the edits, the symbols and the memo.
// Every instruction names its successor. One that can fail also names where to go
// then: instruction 0, which backtracks, or straight to the next alternative.

// An instruction is these fields of the code, and an address is the index of the first.
const OP = 0;
const NEXT = 1;
const ALT = 2;
const B = 3;
const X = 4;
const Y = 5;
const TAG_NAME = 6;
const LABEL_NAME = 7;
const INSTRUCTION_SIZE = 8;

// A frame is these fields of the stack.
const RESUME = 0; // the address of a choice point's alternative; a return address, negated; or 0
const POS = 1; // or the value of a counter
const EDITS = 2; // or, for a memo, the work so far
const SYMBOLS = 3; // their height or, for a memo, their state
const FRAME_SIZE = 4;

const DEFAULT_MAX_DEPTH = 10_000_000;
const HIGHEST_MAX_DEPTH = 64_000_000;
/** Steps are handed out in batches, so that the machine counts in small integers. */
const STEP_BATCH = 2 ** 20;

/** Runs a verified program. */
class Machine {
  /** @param {Program} program */
  constructor({ code, starts, sets, classes, jumps, texts, tables, memos, items, explains }) {
    const tableSize = Stored.endOfInput + 1;
    this.code = new Int32Array(code.length * INSTRUCTION_SIZE);
    /** By address: the bytes of an instruction's word. */
    this.words = new Uint8Array(code.length * INSTRUCTION_SIZE);
    this.wordView = new DataView(this.words.buffer);
    code.forEach((it, pc) => {
      const x = has(it, Operand.hasSet) ? it.x * 256 : it.x;
      const y = has(it, Operand.hasJumps) ? it.y * tableSize : it.y;
      this.code.set([it.op, it.next * INSTRUCTION_SIZE, it.alt * INSTRUCTION_SIZE, it.b, x, y, it.tag, it.label], pc * INSTRUCTION_SIZE);
      this.wordView.setBigUint64(pc * INSTRUCTION_SIZE, it.word, true);
    });
    /** For each set in turn, by byte: 1 for a member. */
    this.sets = new Uint8Array(sets.length * 256);
    sets.flat().forEach((word, i) => {
      for (let bit = 0; word > 0n; bit++, word >>= 1n) this.sets[64 * i + bit] = Number(word & 1n);
    });
    /** For each jump table in turn, by byte and then for the end of input: an address. */
    this.jumps = new Int32Array(jumps.length * tableSize);
    jumps.forEach((table, i) => this.jumps.set(table.map((pc) => pc * INSTRUCTION_SIZE), i * tableSize));
    this.starts = starts.map(({ pc }) => pc * INSTRUCTION_SIZE);
    this.symbolKinds = tables.map(({ searched }) => (searched ? INDEXED_SYMBOL : PLAIN_SYMBOL));
    this.classes = classes;
    this.texts = texts;
    this.memos = Math.min(memos, Stored.maxMemos);
    this.items = items;
    this.explains = explains;
    this.firstStack = new Int32Array(256 * FRAME_SIZE);
    this.maxDepth = 0;
    this.maxSteps = Infinity;
    this.stepsLeft = Infinity;
  }

  /** @type {(start: number, options: Options, maxDepth: number) => number} Returns the offset at which the program succeeded, or FAIL. */
  start(start, options, maxDepth) {
    this.maxDepth = Math.min(maxDepth, HIGHEST_MAX_DEPTH);
    this.maxSteps = this.stepsLeft = limitOption("maxSteps", options.maxSteps, Infinity);
    useTables(this.symbolKinds.length);
    return this.run(this.starts[start], Boolean(options.prefix));
  }

  /** @type {(pos: number) => number} */
  moreSteps(pos) {
    if (this.stepsLeft === 0) throw limitError(pos, `the parse passes the limit of ${this.maxSteps} steps`);
    const batch = Math.min(this.stepsLeft, STEP_BATCH);
    this.stepsLeft -= batch;
    return batch;
  }

  /** @type {(stack: Int32Array, pos: number) => Int32Array} */
  largerStack(stack, pos) {
    if (stack.length >= this.maxDepth * FRAME_SIZE) throw limitError(pos, `the input nests deeper than the limit of ${this.maxDepth} stack frames`);
    const larger = new Int32Array(Math.min(2 * stack.length, this.maxDepth * FRAME_SIZE));
    larger.set(stack);
    return larger;
  }

  /** @type {(ip: number, prefix: boolean) => number} */
  run(ip, prefix) {
    const { code, words, sets, jumps } = this;
    const bytes = input;
    const end = bytes.length;
    /** @type {Int32Array} */
    let stack = this.firstStack.subarray(0, this.maxDepth * FRAME_SIZE);
    let sp = 0;
    let pos = 0;
    for (let steps = 0; ; steps--) {
      if (steps === 0) steps = this.moreSteps(pos) | 0;
      // Engines make a jump table only of cases that are literals. One that ends in
      // `break` goes on to its successor.
      switch (code[ip + OP]) {
        case /*{{.Case "failtwice"}}*/:
          sp -= FRAME_SIZE;
        // falls through
        case /*{{.Case "fail"}}*/:
          do {
            if (sp === 0) return FAIL;
            sp -= FRAME_SIZE;
            ip = stack[sp + RESUME];
          } while (ip <= 0);
          pos = stack[sp + POS];
          top = stack[sp + EDITS];
          unwind(stack[sp + SYMBOLS]);
          continue;
        case /*{{.Case "end"}}*/:
          if (prefix || pos === end) return pos;
          ip = code[ip + ALT];
          continue;

        case /*{{.Case "byte"}}*/:
          if (pos < end && bytes[pos] === code[ip + B]) {
            pos++;
            break;
          }
          ip = code[ip + ALT];
          continue;
        case /*{{.Case "set"}}*/:
          if (pos < end && sets[code[ip + X] + bytes[pos]] !== 0) {
            pos++;
            break;
          }
          ip = code[ip + ALT];
          continue;
        case /*{{.Case "word"}}*/:
        case /*{{.Case "peek"}}*/: {
          const length = code[ip + B];
          let same = 0;
          if (length <= end - pos) while (same < length && bytes[pos + same] === words[ip + same]) same++;
          if (same < length) {
            ip = code[ip + ALT];
            continue;
          }
          if (code[ip + OP] === Op.word) pos += length;
          break;
        }
        case /*{{.Case "test"}}*/:
          if (pos < end && sets[code[ip + X] + bytes[pos]] !== 0) break;
          ip = code[ip + ALT];
          continue;
        case /*{{.Case "switch"}}*/:
          ip = jumps[code[ip + Y] + (pos < end ? bytes[pos] : Stored.endOfInput)];
          continue;
        case /*{{.Case "bytespan"}}*/:
          if (pos === end || bytes[pos] !== code[ip + B]) {
            ip = code[ip + ALT];
            continue;
          }
          pos++;
        // falls through
        case /*{{.Case "span"}}*/: {
          const set = code[ip + X];
          while (pos < end && sets[set + bytes[pos]] !== 0) pos++;
          break;
        }
        case /*{{.Case "spanswitch"}}*/:
        case /*{{.Case "peekswitch"}}*/: {
          const set = code[ip + X];
          let ahead = pos;
          while (ahead < end && sets[set + bytes[ahead]] !== 0) ahead++;
          if (code[ip + OP] === Op.spanswitch) pos = ahead;
          ip = jumps[code[ip + Y] + (ahead < end ? bytes[ahead] : Stored.endOfInput)];
          continue;
        }
        case /*{{.Case "until"}}*/: {
          const stop = code[ip + B];
          while (pos < end && bytes[pos] !== stop) pos++;
          break;
        }

        case /*{{.Case "call"}}*/:
          if (sp === stack.length) stack = this.largerStack(stack, pos);
          stack[sp + RESUME] = 0 - code[ip + NEXT];
          sp += FRAME_SIZE;
          ip = code[ip + ALT];
          continue;
        case /*{{.Case "return"}}*/:
          sp -= FRAME_SIZE;
          ip = 0 - stack[sp + RESUME];
          continue;
        case /*{{.Case "choice"}}*/:
        case /*{{.Case "mark"}}*/:
          if (sp === stack.length) stack = this.largerStack(stack, pos);
          sp = pushFrame(stack, sp, code[ip + ALT], pos, top, height);
          break;
        case /*{{.Case "marks"}}*/:
          for (let left = code[ip + B]; left > 0; left--) {
            if (sp === stack.length) stack = this.largerStack(stack, pos);
            sp = pushFrame(stack, sp, 0, pos, top, height);
          }
          break;
        case /*{{.Case "commit"}}*/:
          sp -= FRAME_SIZE;
          break;
        case /*{{.Case "progress"}}*/:
          sp -= FRAME_SIZE;
          if (pos !== stack[sp + POS]) break;
          top = stack[sp + EDITS];
          unwind(stack[sp + SYMBOLS]);
          ip = code[ip + ALT];
          continue;
        case /*{{.Case "rewind"}}*/:
          sp -= FRAME_SIZE;
          pos = stack[sp + POS];
          break;

        case /*{{.Case "leaf"}}*/:
          sp -= FRAME_SIZE;
          leaf(stack[sp + POS], pos, code[ip + TAG_NAME]);
          if (code[ip + B] === Stored.kindLink) attach(code[ip + LABEL_NAME]);
          break;
        case /*{{.Case "node"}}*/:
        case /*{{.Case "fold"}}*/:
          sp -= FRAME_SIZE;
          build(stack[sp + EDITS], stack[sp + POS], pos, code[ip + TAG_NAME]);
          if (code[ip + OP] === Op.fold) foldLater(code[ip + LABEL_NAME]);
          else if (code[ip + B] === Stored.kindLink) attach(code[ip + LABEL_NAME]);
          break;
        case /*{{.Case "link"}}*/:
          sp -= FRAME_SIZE;
          resolve(stack[sp + EDITS], stack[sp + POS], pos);
          attach(code[ip + LABEL_NAME]);
          break;
        case /*{{.Case "label"}}*/:
          if (top === 0 || edits[2 * top - 2] !== NODE) throw missingEdit();
          attach(code[ip + LABEL_NAME]);
          break;
        case /*{{.Case "resolve"}}*/:
          sp -= FRAME_SIZE;
          resolve(stack[sp + EDITS], stack[sp + POS], pos, code[ip + B] === 1);
          break;
        case /*{{.Case "tag"}}*/:
          retag(code[ip + TAG_NAME]);
          break;
        case /*{{.Case "replace"}}*/:
          replace(code[ip + TAG_NAME]);
          break;
        case /*{{.Case "drop"}}*/:
          sp -= FRAME_SIZE;
          top = stack[sp + EDITS];
          break;

        case /*{{.Case "symbol"}}*/:
          sp -= FRAME_SIZE;
          declare(code[ip + X], this.symbolKinds[code[ip + X]], stack[sp + POS], pos);
          break;
        case /*{{.Case "is"}}*/:
        case /*{{.Case "isa"}}*/:
        case /*{{.Case "scan"}}*/:
          sp -= FRAME_SIZE;
          if (this.acceptText(ip, stack[sp + POS], pos)) break;
          ip = code[ip + ALT];
          continue;
        case /*{{.Case "caseless"}}*/:
        case /*{{.Case "char"}}*/:
        case /*{{.Case "match"}}*/:
        case /*{{.Case "exists"}}*/:
        case /*{{.Case "existstext"}}*/: {
          const after = this.skip(ip, pos);
          if (after === FAIL) {
            ip = code[ip + ALT];
            continue;
          }
          pos = after | 0;
          break;
        }
        case /*{{.Case "hide"}}*/:
          declare(code[ip + X], BARRIER, 0, 0);
          break;
        case /*{{.Case "block"}}*/:
          sp -= FRAME_SIZE;
          unwind(stack[sp + SYMBOLS]);
          break;
        case /*{{.Case "count"}}*/:
          if (sp === stack.length) stack = this.largerStack(stack, pos);
          sp = pushFrame(stack, sp, 0, latestCount(code[ip + X]), 0, 0);
          break;
        case /*{{.Case "countdown"}}*/:
          if (--stack[sp - FRAME_SIZE + POS] >= 0) break;
          ip = code[ip + ALT];
          continue;

        case /*{{.Case "memo"}}*/: {
          const state = code[ip + B] === 0 ? 0 : symbolState();
          const after = recall(this.memoKey(ip, pos), pos, state);
          if (after >= 0) {
            pos = after;
            break;
          }
          if (after === UNKNOWN) {
            if (sp === stack.length) stack = this.largerStack(stack, pos);
            sp = pushFrame(stack, sp, 0, pos, work, state);
          }
          ip = after === UNKNOWN ? code[ip + ALT] : 0;
          continue;
        }
        case /*{{.Case "store"}}*/:
          sp -= 2 * FRAME_SIZE;
          this.store(ip, stack, sp, this.explains ? 0 : top - stack[sp + FRAME_SIZE + EDITS], pos);
          break;
        case /*{{.Case "storefail"}}*/:
          sp -= FRAME_SIZE;
          this.store(ip, stack, sp, 0, FAIL);
          break;

        case /*{{.Case "expect"}}*/:
          if (pos >= farthest) this.expect(ip, pos);
          break;
        case /*{{.Case "open"}}*/:
          // Of the names that start at one offset, the outermost counts. Brackets change nothing.
          if (code[ip + B] !== Stored.opensBracket && nameAt(pos) === FAIL) push(code[ip + X], pos);
          else if (top > 0) push(edits[2 * top - 2], edits[2 * top - 1]);
          else push(0, FAIL);
          break;
        case /*{{.Case "close"}}*/:
          if (top === 0) throw missingEdit();
          top--;
          break;
        default:
          throw new Error(`internal error in nezvm.mjs: opcode ${code[ip + OP]} is not implemented`);
      }
      ip = code[ip + NEXT];
    }
  }

  /** @type {(ip: number, pos: number) => number} Runs one of the rarer tests of the input, and returns the offset after it, or FAIL. */
  skip(ip, pos) {
    const x = this.code[ip + X];
    switch (this.code[ip + OP]) {
      case Op.char:
        return skipChar(pos, this.classes[x]);
      case Op.match:
        return skipLatest(x, pos);
      case Op.exists:
        return exists(x) ? pos : FAIL;
      case Op.existstext:
        return existsText(x, this.texts[this.code[ip + Y]]) ? pos : FAIL;
      default: // caseless: the bits of x pick the letters
        for (let i = 0; i < this.code[ip + B]; i++, pos++) {
          if (pos === input.length || (input[pos] | (((x >> i) & 1) << 5)) !== this.words[ip + i]) return FAIL;
        }
        return pos;
    }
  }

  /** @type {(ip: number, start: number, end: number) => boolean} Runs an instruction that tests the text since a mark. */
  acceptText(ip, start, end) {
    const table = this.code[ip + X];
    if (this.code[ip + OP] === Op.is) return isLatest(table, start, end);
    if (this.code[ip + OP] === Op.isa) return isKnown(table, start, end);
    const mask = this.wordView.getBigUint64(ip, true);
    const count = mask === 0n ? decimalCount(start, end) : maskedCount(start, end, mask);
    if (count !== FAIL) declare(table, COUNT_SYMBOL, count, count);
    return count !== FAIL;
  }

  /** @type {(ip: number, pos: number) => number} What an explaining call notes depends on the name around it, so that is part of its key. */
  memoKey(ip, pos) {
    return 1 + this.code[ip + X] + (this.explains ? (nameAt(pos) + 1) * this.memos : 0);
  }

  /** @type {(ip: number, stack: Int32Array, frame: number, count: number, end: number) => void} */
  store(ip, stack, frame, count, end) {
    const pos = stack[frame + POS];
    remember(this.memoKey(ip, pos), pos, stack[frame + SYMBOLS], stack[frame + EDITS], count, end);
  }

  /** @type {(ip: number, pos: number) => void} */
  expect(ip, pos) {
    const { code, items } = this;
    const item = (code[ip + B] === Stored.expectsSymbol && symbolItem(code[ip + Y])) || items[code[ip + X]];
    noteExpected(pos, item !== "" && nameAt(pos) !== FAIL ? items[nameAt(pos)] : item);
  }
}

/** @type {(stack: Int32Array, sp: number, resume: number, pos: number, editMark: number, symbolMark: number) => number} */
function pushFrame(stack, sp, resume, pos, editMark, symbolMark) {
  stack[sp + RESUME] = resume;
  stack[sp + POS] = pos;
  stack[sp + EDITS] = editMark;
  stack[sp + SYMBOLS] = symbolMark;
  return sp + FRAME_SIZE;
}

/**
 * Returns the item that replaces those expected at an offset, or FAIL. A program that explains builds no
 * tree, so each of its edits holds the innermost name and its offset, which backtracking then restores.
 * @type {(pos: number) => number}
 */
function nameAt(pos) {
  return top > 0 && edits[2 * top - 1] === pos ? edits[2 * top - 2] : FAIL;
}

/** @type {() => BytecodeError} The verifier does not follow the edits, so this one fault is found as the code runs. */
function missingEdit() {
  return new BytecodeError("the bytecode is not valid: an instruction finds nothing to label or to close");
}
