// {{if needs "split"}}
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

// {{end}}
/**
 * Runs the productions of a module on one input, and notes what fails at the farthest offset. It
 * has a stack of its own, and so follows the input as deep as the parser did.
 */
final class NezInterpreter {
  /** An expression that is waiting for an operand, and the state in which it started. */
  private final class Frame {
    final NezModule.Expr expr;
    final int start = pos;
    final Context outer = context;
    final Variable outerVariables = variables;
    // {{if needs "symbols"}}
    final NezSymbols startSymbols = symbols;
    NezSymbols turnSymbols = symbols;
    // {{end}}
    int turns; // the operands that have been started
    int turnStart = pos;
    List<Object> key; // of a call in the memo
    Integer outerCall; // where the same production was last entered

    Frame(NezModule.Expr expr) {
      this.expr = expr;
    }
  }

  /** What becomes of a failure: the name stands for all that is expected at one offset. */
  private static final class Context {
    static final Context PLAIN = new Context(null, -1);
    static final Context QUIET = new Context(null, -1);

    final String name;
    final int offset;

    Context(String name, int offset) {
      this.name = name;
      this.offset = offset;
    }
  }

  /** A variable of the current production, which holds an offset or a state of the symbols. */
  private static final class Variable {
    final String name;
    final Object value;
    final Variable earlier;

    Variable(String name, Object value, Variable earlier) {
      this.name = name;
      this.value = value;
      this.earlier = earlier;
    }
  }

  private final NezModule module;
  private final Class<?> parser;
  private final String input; // with one char for each byte
  private final ArrayDeque<Frame> stack = new ArrayDeque<>();
  private final Map<String, Integer> openCalls = new HashMap<>();
  /** Holds the state after each memoized call, or null if it failed. */
  private final Map<List<Object>, Frame> memo = new HashMap<>();

  private Context context = Context.PLAIN;
  private Variable variables;
  // {{if needs "symbols"}}
  private NezSymbols symbols;
  // {{end}}

  /** Whether the latest expression matched, and where the next one starts. */
  boolean matched;
  int pos;
  /** The offset of the farthest byte that was read, or of the end of the match if that is farther. */
  int reach;
  /** The farthest failure, and its items in the order in which they were tried. */
  int farthest;
  Set<String> tried = new LinkedHashSet<>();
  /** ASCII characters that, in place of an ASCII last byte, would have given the same run. */
  final BitSet alike = BitSet.valueOf(new long[] {-1, -1});

  /** Matches a production against the start of the input. */
  NezInterpreter(NezModule module, Class<?> parser, String production, byte[] input) {
    this.module = module;
    this.parser = parser;
    this.input = new String(input, StandardCharsets.ISO_8859_1);
    // {{if needs "symbols"}}
    symbols = new NezSymbols(module.tables.size());
    // {{end}}
    // {{if needs "memo"}}
    symbols.intern();
    // {{end}}
    NezModule.Expr next = callOf(production);
    do {
      next = next != null ? enter(next) : resume(stack.peek());
    } while (next != null || !stack.isEmpty());
    if (matched) {
      reach = Integer.max(reach, pos);
      expect(NezModule.END_OF_INPUT);
    }
  }

  private static NezModule.Expr callOf(String production) {
    NezModule.Expr call = new NezModule.Expr(NezModule.Op.CALL);
    call.name = production;
    return call;
  }

  /** Starts an expression. Returns the operand to run next, or null to resume the top frame. */
  private NezModule.Expr enter(NezModule.Expr e) {
    switch (e.op) {
      case BIND:
        variables = new Variable(e.name, pos, variables);
        return e.operands.get(0);
      case CALL:
        return call(e, false);
      // {{if needs "symbols"}}
      case RECALL:
        return call(e, true);
      case REPEAT:
      // {{end}}
      case SEQUENCE:
        stack.push(new Frame(e));
        matched = true;
        return null;
      case CHOICE:
      case STAR:
      case PLUS:
        return open(e, context);
      case AND:
      case NOT:
      case TOKEN:
        return open(e, Context.QUIET);
      case NAME:
        return open(e, context == Context.QUIET || context.offset == pos ? context : new Context(e.item, pos));
      default:
        matched = test(e);
        if (!matched) {
          expect(itemOf(e));
        }
        return null;
    }
  }

  private NezModule.Expr open(NezModule.Expr e, Context inner) {
    stack.push(new Frame(e));
    context = inner;
    return turn(stack.peek(), e.operands.get(0));
  }

  private NezModule.Expr turn(Frame frame, NezModule.Expr operand) {
    frame.turns++;
    frame.turnStart = pos;
    // {{if needs "symbols"}}
    frame.turnSymbols = symbols;
    // {{end}}
    return operand;
  }

  private NezModule.Expr call(NezModule.Expr e, boolean keyedOnSymbols) {
    NezModule.Expr body = module.productions.get(e.name);
    NezModule.require(body != null);
    Frame frame = new Frame(e);
    if (body.memoized || keyedOnSymbols) {
      // What a call notes depends on its context too.
      Object noting = context == Context.QUIET ? context : context.offset == pos ? context.name : null;
      // {{if needs "symbols"}}
      frame.key = Arrays.asList(pos, body, noting, keyedOnSymbols ? symbols : null);
      // {{else}}
      frame.key = Arrays.asList(pos, body, noting);
      // {{end}}
      if (memo.containsKey(frame.key)) {
        Frame after = memo.get(frame.key);
        matched = after != null;
        pos = matched ? after.start : pos;
        // {{if needs "symbols"}}
        symbols = matched && keyedOnSymbols ? after.startSymbols : symbols;
        // {{end}}
        return null;
      }
    }
    // Rats! makes a loop of direct left recursion, which is not done here.
    frame.outerCall = openCalls.put(e.name, pos);
    NezModule.require(frame.outerCall == null || frame.outerCall != pos);
    stack.push(frame);
    variables = new Variable("yyStart", pos, null);
    return body;
  }

  /** Goes on with an expression after one of its operands. Returns as enter does. */
  private NezModule.Expr resume(Frame frame) {
    NezModule.Expr e = frame.expr;
    context = frame.outer;
    switch (e.op) {
      case SEQUENCE:
      case CHOICE:
        if (matched == (e.op == NezModule.Op.SEQUENCE) && frame.turns < e.operands.size()) {
          return turn(frame, e.operands.get(frame.turns));
        }
        return leave();
      case STAR:
      case PLUS:
        if (matched && pos > frame.turnStart) {
          return turn(frame, e.operands.get(0));
        }
        matched |= e.op == NezModule.Op.STAR || frame.turns > 1;
        return leave();
      // {{if needs "symbols"}}
      case REPEAT:
        String count = frame.startSymbols.latest(NezModule.COUNTS);
        if (frame.turns > 0 && pos == frame.turnStart) {
          symbols = frame.turnSymbols;
        } else if (matched && count != null && frame.turns < Integer.parseInt(count)) {
          return turn(frame, callOf(e.name));
        }
        return leave();
      // {{end}}
      case AND:
      case NOT:
      case NAME:
      case TOKEN:
        matched ^= e.op == NezModule.Op.NOT;
        pos = e.op == NezModule.Op.AND ? frame.start : pos;
        leave();
        if (!matched) {
          expect(itemOf(e));
        }
        return null;
      default:
        variables = frame.outerVariables;
        openCalls.put(e.name, frame.outerCall);
        if (frame.key != null) {
          memo.put(frame.key, matched ? new Frame(e) : null);
        }
        return leave();
    }
  }

  /** Ends the expression of the top frame, and takes back what it did if it failed. */
  private NezModule.Expr leave() {
    Frame frame = stack.pop();
    if (!matched) {
      pos = frame.start;
      // {{if needs "symbols"}}
      symbols = frame.startSymbols;
      // {{end}}
    }
    return null;
  }

  /** Notes a failure here. */
  private void expect(String item) {
    if (context == Context.QUIET || pos < farthest) {
      return;
    }
    if (pos > farthest) {
      farthest = pos;
      tried = new LinkedHashSet<>();
    }
    String shown = !item.isEmpty() && context.offset == pos ? context.name : item;
    if (!shown.isEmpty()) {
      tried.add(shown);
    }
  }

  private String itemOf(NezModule.Expr e) {
    // {{if needs "symbols"}}
    boolean expectsLatest = e.op == NezModule.Op.MATCH || e.op == NezModule.Op.TOKEN && e.table >= 0;
    String symbol = expectsLatest ? symbols.latest(e.table) : null;
    if (symbol != null) {
      String shown = NezParseException.quote(symbol.substring(0, Integer.min(symbol.length(), 32)));
      return symbol.length() > 32 ? shown + "..." : shown;
    }
    // {{end}}
    return e.item;
  }

  /** Runs an expression that has no operands, and tells whether it matched. */
  private boolean test(NezModule.Expr e) {
    switch (e.op) {
      case SET:
        boolean held = read(pos) >= 0 && e.bytes.get(read(pos));
        noteTest(pos, e.bytes::get);
        pos += held ? 1 : 0;
        return held;
      case LITERAL:
      case CASELESS:
        return literal(e.text, e.op == NezModule.Op.CASELESS);
      case WIDE:
        return wide(e.name, (int) variable(e.from));
      case NO_MERGE:
      case NEXT_IN: // the production that it tests has to run, to note what it expects
        return true;
      case FALSE:
        return false;
      case ADVANCED:
        return (int) variable(e.to) > (int) variable(e.from);
      // {{if needs "symbols"}}
      case UNDO:
        return false;
      case MATCH:
        return symbols.latest(e.table) == null || literal(symbols.latest(e.table), false);
      case EXISTS:
        return symbols.latest(e.table) != null;
      case IS:
        return span(e).equals(symbols.latest(e.table));
      case PUSH:
        return become(symbols.push(e.table, span(e)));
      case SAVE:
        variables = new Variable(e.name, symbols, variables);
        return true;
      case RESTORE:
        return become((NezSymbols) variable(e.name));
      // {{end}}
      // {{if needs "local"}}
      case HIDE:
        return become(symbols.hide(e.table));
      // {{end}}
      // {{if needs "search"}}
      case EXISTS_TEXT:
        return symbols.contains(e.table, e.text);
      case ISA:
        return symbols.contains(e.table, span(e));
      // {{end}}
      // {{if needs "decimal"}}
      case DECIMAL:
        return become(symbols.pushDecimal(NezModule.COUNTS, span(e)));
      // {{end}}
      // {{if needs "masked"}}
      case MASKED:
        return become(symbols.pushMasked(NezModule.COUNTS, Long.parseUnsignedLong(e.name, 16), span(e)));
      // {{end}}
      default:
        throw new NezModule.Unknown();
    }
  }

  private int read(int offset) {
    reach = Integer.max(reach, offset);
    return offset < input.length() ? input.charAt(offset) : -1;
  }

  /** If a test is of the last byte, keeps in {@link #alike} only what gives the same answer. */
  private void noteTest(int offset, IntPredicate test) {
    if (offset == input.length() - 1) {
      boolean answer = test.test(input.charAt(offset));
      for (int c = alike.nextSetBit(0); c >= 0; c = alike.nextSetBit(c + 1)) {
        alike.set(c, test.test(c) == answer);
      }
    }
  }

  private boolean literal(String text, boolean caseless) {
    for (int i = 0; i < text.length(); i++) {
      char wanted = text.charAt(i);
      IntPredicate fits = c -> c == wanted || caseless && c < 0x80 && Character.toLowerCase(c) == Character.toLowerCase(wanted);
      noteTest(pos + i, fits);
      if (!fits.test(read(pos + i))) {
        return false;
      }
    }
    pos += text.length();
    return true;
  }

  /** Matches a character that one of the parser's tables holds. It reads what the parser would. */
  private boolean wide(String table, int start) {
    int size = read(start) < 0xe0 ? 2 : read(start) < 0xf0 ? 3 : 4;
    for (int i = 1; i < size; i++) {
      if ((read(start + i) & 0xc0) != 0x80) {
        return false;
      }
    }
    String character = NezParseException.characterAt(input, start);
    if (character.length() < size) {
      return false;
    }
    try {
      Field field = parser.getDeclaredField(table);
      field.setAccessible(true);
      // The table holds a character if an odd number of its bounds are not above it.
      int found = Arrays.binarySearch((int[]) field.get(null), NezParseException.decode(character).codePointAt(0));
      boolean held = ((found < 0 ? ~found : found + 1) & 1) == 1;
      pos = held ? start + size : pos;
      return held;
    } catch (ReflectiveOperationException e) {
      throw new NezModule.Unknown();
    }
  }

  private Object variable(String name) {
    for (Variable v = variables; v != null; v = v.earlier) {
      if (v.name.equals(name)) {
        return v.value;
      }
    }
    throw new NezModule.Unknown();
  }
  // {{if needs "symbols"}}

  private String span(NezModule.Expr e) {
    int end = (int) variable(e.to);
    if (end == input.length()) {
      alike.clear(); // the last byte may be compared with a symbol, or become one
    }
    return input.substring((int) variable(e.from), end);
  }

  /** Takes on a state of the symbols, or fails if there is none. */
  private boolean become(NezSymbols next) {
    symbols = next != null ? next : symbols;
    return next != null;
  }
  // {{end}}
}
