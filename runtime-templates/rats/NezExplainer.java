// {{/* NezParseException.java includes this, and has its imports. */}}
/**
 * Finds what a rejected input was expected to hold, which Rats! cannot tell. It is a small parsing
 * machine, and CODE is the grammar as it was when it was translated.
 */
final class NezExplainer {
  /** The instructions, with their operands. An item below 0 is the latest symbol of a table. */
  private enum Op {
    FAIL, // item
    BYTE, // byte, item
    LITERAL, // literal, item
    CASELESS, // literal, item
    SET, // set, item
    CLASS, // table of characters, set, item
    CALL, // address
    RETURN,
    CHOICE, // address: opens a frame whose failure leads there
    COMMIT, // address: closes a frame, and jumps
    MARK, // opens a frame
    ONCE, // opens a frame in place of the choice that follows
    TOKEN, // item: opens a frame in which nothing is noted
    NOT, // address: is a choice in which nothing is noted
    REFUSE, // item: makes that frame fail
    NAME, // item: opens a frame that renames what is expected at its start
    LOOP, // address: closes a frame, and jumps unless that consumed nothing
    CLOSE,
    REWIND, // goes back to the start of the frame
    RECALL, // rule
    // {{if needs "explain-symbols"}}
    RECALL_WITH_SYMBOLS, // rule
    UNWIND,
    DECLARE, // table, as for those that follow
    DECLARE_INDEXED,
    HIDE,
    IS,
    ISA,
    MATCH,
    EXISTS,
    EXISTS_TEXT, // table, literal
    DECIMAL,
    MASKED, // table, mask, shift
    COUNT, // opens a frame that holds the latest count
    COUNT_DOWN, // address: jumps at zero, and otherwise opens a frame
    // {{end}}
  }

  /** The state of the machine, or a copy that it may return to. */
  private static final class Frame implements Cloneable {
    int pos;
    boolean quiet;
    int name; // the item that replaces those expected at namedAt
    int namedAt = -1;
    // {{if needs "explain-symbols"}}
    NezSymbols symbols = new NezSymbols(/*{{.Explainer.Tables}}*/);
    long count;
    // {{end}}
    int alternative; // where a failure carries on, or 0
    int item; // what a failure expects otherwise
    int caller;
    List<Object> key; // of the call in the memo

    Frame copy() {
      try {
        return (Frame) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private static final Op[] OPS = Op.values();
  private static final Frame FAILED = new Frame();

  /** The input, with one char for each byte. */
  private final String input;

  private final int minLength;
  private final ArrayDeque<Frame> stack = new ArrayDeque<>();
  private final Map<List<Object>, Frame> memo = new HashMap<>();
  private Set<String> tried = new LinkedHashSet<>();
  private final Frame now = new Frame();
  private int pc;
  private int farthest;
  private int reach; // no byte past this one was looked at
  private boolean accepted;

  private NezExplainer(byte[] input, int minLength) {
    this.input = new String(input, StandardCharsets.ISO_8859_1);
    this.minLength = minLength;
  }

  /**
   * Returns the error for an input that the parser rejected after it had read up to lastRead. If
   * that shows that its module has been edited, the error only says what stands there.
   */
  static NezParseException explain(byte[] input, int start, int minLength, int lastRead) {
    NezExplainer x = new NezExplainer(input, minLength);
    if (start < STARTS.length) {
      x.pc = STARTS[start];
      while (x.step() || x.backtrack()) {
        x.reach = Integer.max(x.reach, x.now.pos);
      }
    }
    if (start >= STARTS.length || x.accepted || lastRead > x.reach) {
      return NezParseException.syntax(input, lastRead, new ArrayList<>(), Arrays.asList(LAYOUT));
    }
    return NezParseException.syntax(input, x.farthest, new ArrayList<>(x.tried), Arrays.asList(LAYOUT));
  }

  private int operand() {
    return CODE[pc++];
  }

  private Frame open() {
    stack.push(now.copy());
    return stack.peek();
  }

  private Frame close() {
    Frame frame = stack.pop();
    now.quiet = frame.quiet;
    now.name = frame.name;
    now.namedAt = frame.namedAt;
    return frame;
  }

  /** Closes a frame, and gives the memo the result if it is that of a call. */
  private Frame finish(boolean matched) {
    Frame frame = close();
    if (frame.key != null) {
      memo.put(frame.key, matched ? now.copy() : FAILED);
    }
    return frame;
  }

  private void moveTo(Frame frame) {
    now.pos = frame.pos;
    // {{if needs "explain-symbols"}}
    now.symbols = frame.symbols;
    // {{end}}
  }

  /** Goes to the latest alternative, and tells whether there is one. */
  private boolean backtrack() {
    while (!stack.isEmpty()) {
      Frame frame = finish(false);
      moveTo(frame);
      pc = frame.alternative;
      if (pc != 0) {
        return true;
      }
      expect(frame.item);
    }
    return false;
  }

  /** Notes a failure here, and returns false. */
  private boolean expect(int item) {
    if (now.quiet || now.pos < farthest) {
      return false;
    }
    if (now.pos > farthest) {
      farthest = now.pos;
      tried = new LinkedHashSet<>();
    }
    String text = ITEMS[Integer.max(item, 0)];
    // {{if needs "explain-symbols"}}
    String symbol = item < 0 ? now.symbols.latest(-1 - item) : null;
    if (symbol != null) {
      text = NezParseException.quote(symbol.substring(0, Integer.min(symbol.length(), 32)));
      text += symbol.length() > 32 ? "..." : "";
    }
    // {{end}}
    if (!text.isEmpty() && now.namedAt == now.pos) {
      text = ITEMS[now.name];
    }
    if (!text.isEmpty()) {
      tried.add(text);
    }
    return false;
  }

  /** Ends a terminal that looked at length bytes. */
  private boolean consume(boolean matched, int length, int item) {
    reach = Integer.max(reach, now.pos + length);
    if (matched) {
      now.pos += length;
    }
    return matched || expect(item);
  }

  private int next() {
    return now.pos < input.length() ? input.charAt(now.pos) : -1;
  }

  private boolean charClass(int[] chars, int[] bytes, int item) {
    String character = NezParseException.characterAt(input, now.pos);
    reach = Integer.max(reach, now.pos + 3);
    if (character.length() > 1 && holds(chars, NezParseException.decode(character).codePointAt(0))) {
      return consume(true, character.length(), item);
    }
    return consume(holds(bytes, next()), 1, item);
  }

  /** Returns from a rule whose result is known. What a call notes depends on its context too. */
  private boolean recall(int rule, Object symbols) {
    int context = now.quiet ? -1 : now.namedAt == now.pos ? now.name + 1 : 0;
    List<Object> key = Arrays.asList(now.pos, 65536L * context + rule, symbols);
    Frame known = memo.get(key);
    if (known == null) {
      stack.peek().key = key;
    } else if (known != FAILED) {
      now.pos = known.pos;
      if (symbols != null) {
        moveTo(known);
      }
      pc = close().caller;
    }
    return known != FAILED;
  }

  /** Runs one instruction, and tells whether it succeeded. */
  private boolean step() {
    Op op = OPS[operand()];
    switch (op) {
      case FAIL:
        accepted = stack.isEmpty() && now.pos >= minLength;
        return expect(operand());
      case BYTE:
        return consume(next() == operand(), 1, operand());
      case LITERAL:
      case CASELESS:
        // Outside ASCII, no char for a byte has an ASCII letter as its other case.
        String text = LITERALS[operand()];
        return consume(input.regionMatches(op == Op.CASELESS, now.pos, text, 0, text.length()), text.length(), operand());
      case SET:
        return consume(holds(SETS[operand()], next()), 1, operand());
      case CLASS:
        return charClass(CHARS[operand()], SETS[operand()], operand());
      case CALL:
        open().caller = pc + 1;
        pc = operand();
        return true;
      case RETURN:
        pc = finish(true).caller;
        return true;
      case CHOICE:
      case NOT:
        open().alternative = operand();
        now.quiet |= op == Op.NOT;
        return true;
      case COMMIT:
        close();
        pc = operand();
        return true;
      case MARK:
      case ONCE:
        open();
        pc += op == Op.ONCE ? 2 : 0;
        return true;
      case TOKEN:
        open().item = operand();
        now.quiet = true;
        return true;
      case REFUSE:
        stack.peek().alternative = 0;
        stack.peek().item = operand();
        return false;
      case NAME:
        open().item = operand();
        now.name = now.namedAt == now.pos ? now.name : stack.peek().item;
        now.namedAt = now.pos;
        return true;
      case LOOP:
        Frame turn = close();
        if (now.pos == turn.pos) {
          moveTo(turn);
        }
        pc = now.pos > turn.pos ? CODE[pc] : pc + 1;
        return true;
      case CLOSE:
        close();
        return true;
      case REWIND:
        now.pos = stack.peek().pos;
        return true;
      case RECALL:
        return recall(operand(), null);
      default:
        // {{if needs "explain-symbols"}}
        return stepOnSymbols(op);
        // {{else}}
        throw new AssertionError(op);
        // {{end}}
    }
  }
  // {{if needs "explain-symbols"}}

  private boolean stepOnSymbols(Op op) {
    if (op == Op.UNWIND) {
      now.symbols = stack.peek().symbols;
      return true;
    }
    int first = operand();
    switch (op) {
      case RECALL_WITH_SYMBOLS:
        return recall(first, now.symbols);
      case DECLARE:
      case DECLARE_INDEXED:
        return push(first, matched());
      case HIDE:
        return now.symbols.latest(first) == null || push(first, null);
      case IS:
        return matched().equals(now.symbols.latest(first));
      case MATCH:
        String text = now.symbols.latest(first);
        return text == null || consume(input.startsWith(text, now.pos), text.length(), -1 - first);
      case EXISTS:
        return now.symbols.latest(first) != null || expect(0);
      // {{if needs "search"}}
      case ISA:
        return now.symbols.contains(first, matched());
      case EXISTS_TEXT:
        return now.symbols.contains(first, LITERALS[operand()]) || expect(0);
      // {{end}}
      case DECIMAL:
        return matched().matches("0*[0-9]{1,10}") && pushCount(first, Long.parseLong(matched()));
      case MASKED:
        long bits = matched().chars().asLongStream().reduce(0, (high, b) -> high << 8 | b);
        return pushCount(first, (bits & MASKS[operand()]) >>> operand());
      case COUNT:
        String count = now.symbols.latest(first);
        open().count = count == null ? 0 : Long.parseLong(count);
        return true;
      case COUNT_DOWN:
        if (stack.peek().count-- == 0) {
          pc = first;
        } else {
          open();
        }
        return true;
      default:
        throw new AssertionError(op);
    }
  }

  /** Returns the text since the start of the frame. */
  private String matched() {
    return input.substring(stack.peek().pos, now.pos);
  }

  private boolean push(int table, String text) {
    now.symbols = now.symbols.push(table, text);
    return true;
  }

  private boolean pushCount(int table, long count) {
    return count >>> 31 == 0 && push(table, Long.toString(count));
  }
  // {{end}}

  /** A table holds c if an odd number of its bounds are not above c. */
  private static boolean holds(int[] bounds, int c) {
    int found = Arrays.binarySearch(bounds, c);
    return ((found < 0 ? ~found : found + 1) & 1) == 1;
  }

  // The grammar. It is kept as text, since the code that fills an array has a limit.

  private static String[] entries(String... pieces) {
    return String.join("", pieces).split("\ufeff", -1);
  }

  private static int[] numbers(String text) {
    return Arrays.stream(text.split(","))
        .filter(word -> !word.isEmpty())
        .mapToInt(word -> word.charAt(0) <= '9' ? Integer.parseInt(word) : Op.valueOf(word).ordinal())
        .toArray();
  }

  private static int[][] tables(String[] entries) {
    return Arrays.stream(entries).map(text -> numbers(text)).toArray(int[][]::new);
  }

  // {{with .Explainer}}
  private static final int[] STARTS = numbers(entries(/*{{.Starts}}*/)[0]);
  private static final int[] CODE = numbers(entries(/*{{.Code}}*/)[0]);
  private static final String[] ITEMS = entries(/*{{.Items}}*/);
  private static final String[] LAYOUT = entries(/*{{.Layout}}*/);
  private static final String[] LITERALS = entries(/*{{.Literals}}*/);
  private static final int[][] SETS = tables(entries(/*{{.Sets}}*/));
  private static final int[][] CHARS = tables(entries(/*{{.Chars}}*/));
  // {{if needs "explain-symbols"}}
  private static final long[] MASKS = {/*{{.Masks}}*/};
  // {{end}}
  // {{end}}
}
