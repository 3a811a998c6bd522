/** @type {(instruction: Instruction, operands: number) => boolean} */
const has = ({ op }, operands) => (OPERANDS[op] & operands) !== 0;

/**
 * Checks stored code: every operand names something that exists, no loop idles, and the
 * stack is used in order. No instruction may have one of the forbidden marks.
 * @type {(program: Program, forbidden: number) => void}
 */
function verify(program, forbidden) {
  const { code, starts, rules, jumps, names } = program;
  if (code.length === 0 || Object.values(code[0]).some(Boolean) || starts.length === 0 || names.length === 0 || names.length > Stored.maxNames) {
    throw damaged("a program is incomplete");
  }
  /** @type {(pc: number) => boolean} */
  const outside = (pc) => pc >= code.length;
  if ([...starts, ...rules].some((entry) => outside(entry.pc)) || jumps.some((table) => table.some(outside))) throw damaged("a jump leaves the code");
  const invalid = code.findIndex((it) => it.op >= OPERANDS.length || outside(it.next) || outside(it.alt) || has(it, forbidden) || !hasValidOperands(program, it));
  if (invalid >= 0) throw damaged(`instruction ${invalid} is not valid`);

  const jumpTargets = jumps.map((table) => [...new Set(table)]);
  const successors = code.map((it) => [
    ...(has(it, Operand.hasNext) ? [it.next] : []),
    ...(has(it, Operand.hasAlt) ? [it.alt] : []),
    ...(has(it, Operand.hasJumps) ? jumpTargets[it.y] : []),
  ]);
  if (hasIdleLoop(code, successors)) throw damaged("the code loops without consuming");
  new StackChecker(code, successors).run(starts);
}

/** @type {(program: Program, it: Instruction) => boolean} */
function hasValidOperands(program, it) {
  const { op, b, x, y } = it;
  return (
    (has(it, Operand.hasNext) || it.next === 0) &&
    (has(it, Operand.hasAlt) || it.alt === 0) &&
    Math.max(it.tag, it.label) < program.names.length &&
    (!has(it, Operand.hasSet) || x < program.sets.length) &&
    (!has(it, Operand.hasClass) || x < program.classes.length) &&
    (!has(it, Operand.hasJumps) || y < program.jumps.length) &&
    (!has(it, Operand.hasTable) || x < program.tables.length) &&
    (!has(it, Operand.hasText) || y < program.texts.length) &&
    (!has(it, Operand.hasItem) || x < program.items.length) &&
    (!has(it, Operand.hasMemo) || (x < Math.min(program.memos, Stored.maxMemos) && (b === 0 || (b === 1 && program.keyed)))) &&
    (!has(it, Operand.hasWord) || (b >= 1 && b <= Stored.wordSize)) &&
    (op !== Op.expect || b !== Stored.expectsSymbol || y < program.tables.length) &&
    ((op !== Op.leaf && op !== Op.node) || b === Stored.kindNode || b === Stored.kindLink) &&
    (op !== Op.marks || b >= 1)
  );
}

/** @type {(code: Instruction[], successors: number[][]) => boolean} Looks for a cycle that neither consumes nor pushes a frame. */
function hasIdleLoop(code, successors) {
  const idle = code.map((it, pc) => (has(it, Operand.polls) ? [] : successors[pc].slice(has(it, Operand.advances) ? 1 : 0)));
  // Sort the instructions topologically. Those of a cycle are left over.
  const sources = new Int32Array(code.length);
  for (const targets of idle) for (const target of targets) sources[target]++;
  const sorted = [...code.keys()].filter((pc) => sources[pc] === 0);
  for (const pc of sorted) {
    for (const target of idle[pc]) if (--sources[target] === 0) sorted.push(target);
  }
  return sorted.length < code.length;
}

const Frame = { none: 0, return: 1, choice: 2, mark: 3, counter: 4, memo: 5 };
const FRAME_KINDS = Object.keys(Frame).length;
const BAD_STACK = 0; // the outcome of popping a frame that is not there
const EMPTY_STACK = 1; // that of a start rule's caller

/**
 * Gives each reachable instruction one stack type: the kinds of the frames pushed since its
 * routine was called. Every path to it must agree on that, and it may only use the kind of
 * frame that it is meant for. A type is a number, and equal types have equal numbers.
 */
class StackChecker {
  /**
   * @param {Instruction[]} code
   * @param {number[][]} successors
   */
  constructor(code, successors) {
    this.code = code;
    this.successors = successors;
    /** By type: its top frame. */
    this.tops = [Frame.none, Frame.none];
    /** By type: the one without that frame. */
    this.below = [BAD_STACK, BAD_STACK];
    /** @type {Map<number, number>} By type and kind of frame: the one with that frame more. */
    this.pushed = new Map();
    this.typeAt = new Int32Array(code.length);
    /** @type {number[]} */
    this.pending = [];
  }

  /** @type {(starts: EntryPoint[]) => void} */
  run(starts) {
    for (const { pc } of starts) this.reach(pc, EMPTY_STACK);
    for (const pc of this.pending) {
      if (!this.check(pc, this.typeAt[pc])) throw damaged(`instruction ${pc} misuses the stack`);
      if (this.tops.length > Stored.maxStackTypes) throw damaged("the code nests too deeply");
    }
  }

  /** @type {(pc: number, stack: number) => boolean} Tells whether an instruction may run on a stack, and its successors on what it leaves. */
  check(pc, stack) {
    const { op, b, next, alt } = this.code[pc];
    switch (op) {
      case Op.fail: case Op.byte: case Op.set: case Op.word: case Op.peek: case Op.caseless: case Op.char: case Op.test:
      case Op.switch: case Op.span: case Op.spanswitch: case Op.peekswitch: case Op.bytespan: case Op.until:
      case Op.label: case Op.tag: case Op.replace: case Op.match: case Op.exists: case Op.existstext: case Op.hide:
      case Op.expect: case Op.open: case Op.close:
        return this.reachAll(pc, stack);
      case Op.end:
        return stack === EMPTY_STACK && this.reachAll(pc, stack);
      case Op.call:
        return this.reach(next, stack) && this.reach(alt, this.push(EMPTY_STACK, Frame.return));
      case Op.return:
        return this.tops[stack] === Frame.return;
      case Op.choice:
        return this.reach(next, this.push(stack, Frame.choice)) && this.reach(alt, stack);
      case Op.commit:
        return this.reachAll(pc, this.pop(stack, Frame.choice, Frame.counter));
      case Op.failtwice:
        return this.tops[stack] === Frame.choice;
      case Op.progress:
        return this.reachAll(pc, this.pop(stack, Frame.choice, Frame.mark));
      case Op.mark:
        return this.reachAll(pc, this.push(stack, Frame.mark));
      case Op.marks:
        for (let i = 0; i < b; i++) stack = this.push(stack, Frame.mark);
        return this.reachAll(pc, stack);
      case Op.rewind: case Op.leaf: case Op.node: case Op.fold: case Op.link: case Op.resolve: case Op.drop:
      case Op.symbol: case Op.is: case Op.isa: case Op.block: case Op.scan:
        return this.reachAll(pc, this.pop(stack, Frame.mark));
      case Op.count:
        return this.reachAll(pc, this.push(stack, Frame.counter));
      case Op.countdown:
        return this.tops[stack] === Frame.counter && this.reachAll(pc, stack);
      case Op.memo:
        return this.reach(next, stack) && this.reach(alt, this.push(stack, Frame.memo));
      case Op.store:
        return this.reachAll(pc, this.pop(this.pop(stack, Frame.choice), Frame.memo));
      case Op.storefail:
        return this.tops[stack] === Frame.memo;
      default:
        return false;
    }
  }

  /** @type {(stack: number, kind: number) => number} */
  push(stack, kind) {
    const key = stack * FRAME_KINDS + kind;
    const type = this.pushed.get(key) ?? this.tops.length;
    if (type === this.tops.length) {
      this.pushed.set(key, type);
      this.tops.push(kind);
      this.below.push(stack);
    }
    return type;
  }

  /** @type {(stack: number, ...kinds: number[]) => number} The top frame must be of one of the kinds. */
  pop(stack, ...kinds) {
    return kinds.includes(this.tops[stack]) ? this.below[stack] : BAD_STACK;
  }

  /** @type {(pc: number, stack: number) => boolean} Instruction 0 backtracks, which it can do on any stack. */
  reach(pc, stack) {
    if (stack === BAD_STACK) return false;
    if (this.typeAt[pc] === BAD_STACK) {
      this.typeAt[pc] = stack;
      this.pending.push(pc);
    }
    return pc === 0 || this.typeAt[pc] === stack;
  }

  /** @type {(pc: number, stack: number) => boolean} */
  reachAll(pc, stack) {
    return this.successors[pc].every((target) => this.reach(target, stack));
  }
}
