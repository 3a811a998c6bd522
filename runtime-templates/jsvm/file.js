// A .nzb file is the magic, the format version as four little-endian bytes, the
// SHA-256 of all other bytes, and a body.
const MAGIC = Uint8Array.of(0x89, 0x4e, 0x5a, 0x42, 0x0d, 0x0a, 0x1a, 0x0a);
const SUM_AT = MAGIC.length + 4;
const HEADER_SIZE = SUM_AT + 32;

/** @typedef {{ op: number, b: number, tag: number, label: number, next: number, alt: number, x: number, y: number, word: bigint }} Instruction */
/** @typedef {{ name: Uint8Array, pc: number }} EntryPoint */
/** @typedef {ReturnType<typeof readProgram>} Program */

/** @type {(a: Uint8Array, b: Uint8Array) => boolean} */
const sameBytes = (a, b) => a.length === b.length && a.every((byte, i) => byte === b[i]);

/** @type {(data: Uint8Array, name: string) => Program[]} Returns the programs that explain, match and perhaps build, once they are verified. */
function readFile(data, name) {
  try {
    return readBody(new Reader(checkedBody(data)), name);
  } catch (error) {
    throw error instanceof BytecodeError ? new BytecodeError(`${name}: ${error.message}`) : error;
  }
}

/** @type {(problem: string) => BytecodeError} */
const damaged = (problem) => new BytecodeError(`the bytecode file is damaged: ${problem}; translate its grammar again`);

/** @type {(data: Uint8Array) => Uint8Array} */
function checkedBody(data) {
  if (!sameBytes(data.subarray(0, 4), MAGIC.subarray(0, 4))) throw new BytecodeError("not a neztrans bytecode file, or its start is damaged");
  if (data.length < HEADER_SIZE) throw damaged("it is cut short");
  const body = data.subarray(HEADER_SIZE);
  if (!sameBytes(data.subarray(0, MAGIC.length), MAGIC) || !sameBytes(data.subarray(SUM_AT, HEADER_SIZE), sha256(data.subarray(0, SUM_AT), body))) {
    throw damaged("its checksum does not match");
  }
  const version = new DataView(data.buffer, data.byteOffset).getUint32(MAGIC.length, true);
  if (version !== FORMAT_VERSION) {
    throw new BytecodeError(`the bytecode file has format version ${version}, and this machine reads version ${FORMAT_VERSION}; get the nezvm.mjs of a later neztrans`);
  }
  return body;
}

/** @type {(reader: Reader, name: string) => Program[]} */
function readBody(reader, name) {
  // The grammar's name and text, its start rules and its conditions serve to compile it again.
  reader.bytes();
  reader.bytes();
  reader.list(() => reader.bytes());
  reader.list(() => reader.bytes());
  const noTree = reader.flag();
  const instructionSet = reader.number(32);
  if (instructionSet !== INSTRUCTION_SET) {
    const command = `neztrans translate -t jsvm -d new ${shellWord(name)}`;
    throw new BytecodeError(`the bytecode is for instruction set ${instructionSet}, and this machine runs ${INSTRUCTION_SET}; remake both with: ${command}`);
  }
  // The count is checked first, since each program's jump tables can take far more room in memory than in the file.
  const count = reader.number(63);
  if (count !== (noTree ? 2 : 3)) throw damaged("it holds the wrong number of programs");
  const programs = Array.from({ length: count }, () => readProgram(reader));
  if (reader.at < reader.data.length) throw damaged("it goes on after its end");
  const forbidden = [Operand.builds, Operand.builds | Operand.explains, Operand.explains];
  const { starts, items } = programs[0];
  if (items.length === 0) throw damaged("a program is incomplete");
  programs.forEach((program, i) => {
    if (program.starts.length !== starts.length || program.starts.some((entry, j) => !sameBytes(entry.name, starts[j].name))) {
      throw damaged("its programs have different start rules");
    }
    program.explains = i === 0;
    verify(program, forbidden[i] | Operand.observes);
  });
  return programs;
}

/** @type {(path: string) => string} Spells a path so that a shell passes it on unchanged, and not as an option. */
function shellWord(path) {
  const word = String(path).replace(/^-/, "./-");
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @param {Reader} reader */
function readProgram(reader) {
  const index = () => reader.number(31);
  /** @type {() => Instruction} */
  const instruction = () => ({
    op: reader.number(8), b: reader.number(8), tag: reader.number(16), label: reader.number(16),
    next: index(), alt: index(), x: index(), y: index(), word: reader.word(),
  });
  /** @type {() => EntryPoint} */
  const entry = () => ({ name: reader.bytes(), pc: index() });
  const text = () => decoder.decode(reader.bytes());
  return {
    code: reader.list(instruction),
    starts: reader.list(entry),
    rules: reader.list(entry),
    sets: reader.list(() => [reader.word(), reader.word(), reader.word(), reader.word()]),
    classes: reader.list(() => Int32Array.from(reader.list(() => [index(), index()]).flat())),
    jumps: readJumpTables(reader),
    names: reader.list(() => new Uint8Array(reader.bytes())),
    texts: reader.list(() => Array.from(reader.bytes(), (byte) => String.fromCharCode(byte)).join("")),
    tables: reader.list(() => ({ name: text(), searched: reader.flag() })),
    memos: reader.number(63),
    keyed: reader.flag(),
    items: reader.list(text),
    layout: reader.list(text),
    explains: false,
  };
}

/** @type {(reader: Reader) => Int32Array[]} Each table is stored as a list of runs. */
function readJumpTables(reader) {
  const tables = reader.list(() => reader.list(() => ({ length: reader.number(16), pc: reader.number(31) })));
  if (tables.length > Stored.maxJumpTables) throw damaged("it has too many jump tables");
  return tables.map((runs) => {
    const table = new Int32Array(Stored.endOfInput + 1);
    let filled = 0;
    for (const { length, pc } of runs) {
      table.fill(pc, filled, filled + length);
      filled += length;
    }
    if (filled !== table.length || runs.some((run) => run.length === 0)) throw damaged("a jump table has the wrong size");
    return table;
  });
}

/** Reads unsigned LEB128 numbers, and texts and lists that start with their length. */
class Reader {
  /** @param {Uint8Array} data */
  constructor(data) {
    this.data = data;
    this.at = 0;
  }

  /** @type {(bits: number) => number} Past 53 bits, the result is rounded. */
  number(bits) {
    let value = 0;
    for (let shift = 0, scale = 1; shift < 64 && this.at < this.data.length; shift += 7, scale *= 128) {
      const byte = this.data[this.at++];
      const digit = byte & 0x7f;
      if (digit !== 0 && shift + 32 - Math.clz32(digit) > bits) break;
      value += digit * scale;
      if (byte === digit) return value;
    }
    throw damaged("a number is missing or too large");
  }

  /** @type {() => bigint} */
  word() {
    const start = this.at;
    if (this.number(64) === 0) return 0n;
    return this.data.subarray(start, this.at).reduceRight((word, byte) => (word << 7n) | BigInt(byte & 0x7f), 0n);
  }

  /** @type {() => boolean} */
  flag() {
    return this.number(8) !== 0;
  }

  /** @type {() => Uint8Array} */
  bytes() {
    const length = this.number(63);
    if (length > this.data.length - this.at) throw damaged("a text runs past the end");
    this.at += length;
    return this.data.subarray(this.at - length, this.at);
  }

  /** @type {<T>(element: () => T) => T[]} */
  list(element) {
    const list = [];
    for (let left = this.number(63); left > 0; left--) list.push(element());
    return list;
  }
}
