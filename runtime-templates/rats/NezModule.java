// {{if needs "split"}}
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

// {{end}}
/** The productions of a Rats! module, read from its text for {@link NezExplainer} to run. */
final class NezModule {
  /** Is thrown where the text does not tell what the parser does. */
  static final class Unknown extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** The operators. Those that a module writes in Java have a form, in which " is any string. */
  enum Op {
    SEQUENCE(null),
    CHOICE(null),
    STAR(null),
    PLUS(null),
    AND(null),
    NOT(null),
    NAME(null),
    TOKEN(null),
    CALL(null),
    BIND(null),
    SET(null),
    UNKNOWN(null),
    NO_MERGE("&{ noMerge($name) }"),
    NEXT_IN("&{ nextIn($name, yyStart) }"),
    FALSE("&{ false }"),
    ADVANCED("&{ $to > $from }"),
    LITERAL("^{ yyResult = literal(\", yyBase); }"),
    CASELESS("^{ yyResult = caseless(\", yyBase); }"),
    WIDE("^{ Result yyResult = wide($name, $from); }"),
    // {{if needs "symbols"}}
    MATCH("^{ yyResult = literal(symbols.latest($table), yyBase); }"),
    EXISTS("&{ symbols.latest($table) != null }"),
    EXISTS_TEXT("&{ symbols.contains($table, \") }"),
    IS("&{ difference($from, $to).equals(symbols.latest($table)) }"),
    ISA("&{ symbols.contains($table, difference($from, $to)) }"),
    DECIMAL("&{ scan($from, $to) }"),
    MASKED("&{ scan(0x$name L, $from, $to) }"),
    PUSH("{ symbols = symbols.push($table, difference($from, $to)); }"),
    HIDE("{ symbols = symbols.hide($table); }"),
    SAVE("{ final NezSymbols $name = symbols; }"),
    RESTORE("{ symbols = $name; }"),
    UNDO("&{ undo($name) }"),
    REPEAT(
        "^{ final Repeat loop = new Repeat(yyBase);"
            + " while (loop.left > 0) loop.add(p$name(loop.offset)); yyResult = loop.result(); }"),
    RECALL(
        "^{ final Call call = new Call($number, yyBase); yyResult = call.lookUp();"
            + " if (yyResult == null) yyResult = call.store(p$name(yyBase)); }"),
    // {{end}}
    ;

    /** Matches the form without its blanks, with a group for each $word. */
    private final Pattern form;

    Op(String form) {
      String regex = form == null ? "(?!)" : Pattern.quote(form);
      this.form = Pattern.compile(regex.replaceAll("\\$(\\w+)", "\\\\E(?<$1>\\\\w+)\\\\Q").replace(" ", ""));
    }
  }

  /** An expression. Which fields it uses depends on its operator. */
  static final class Expr {
    final Op op;
    final List<Expr> operands;
    String item = ""; // what its failure expects, unless it has a table
    int table = -1;
    String text; // with one char for each byte
    BitSet bytes;
    String name; // of a production, a variable or a constant
    String from; // the variables that hold a span
    String to;
    boolean memoized; // of the body of a production

    Expr(Op op, Expr... operands) {
      this.op = op;
      this.operands = new ArrayList<>(Arrays.asList(operands));
    }
  }

  static final String ANY_BYTE = "any byte";
  static final String END_OF_INPUT = "end of input";
  static final int COUNTS = 0;

  private static final Pattern WORD = Pattern.compile("[A-Za-z][\\w.]*");
  private static final Pattern LABEL =
      Pattern.compile("/\\* *(name|token) +(?:'(.*)'|latest\\((\\w+)\\)) *\\*/", Pattern.DOTALL);

  final Map<String, Expr> productions = new HashMap<>();
  final List<String> tables = new ArrayList<>(Arrays.asList("COUNTS"));
  /** The items of the classes that hold only blanks. */
  final List<String> blanks = new ArrayList<>();

  private final Map<String, String> spellings;
  private final String text;
  private int pos;
  /** The names and tokens that have been passed, and are yet to get their operand. */
  private final List<Expr> labels = new ArrayList<>();

  /** Reads a text. The item of a class is its spelling in the map, or else that in the text. */
  NezModule(String text, Map<String, String> spellings) {
    this.text = text;
    this.spellings = spellings;
    while (peek() != 0) {
      declaration();
    }
  }

  private void declaration() {
    List<String> words = new ArrayList<>(Arrays.asList(word()));
    if (words.get(0).matches("header|body|footer")) {
      action("");
    } else if (words.get(0).matches("module|import|option")) {
      skipPast(";");
    } else {
      while (!accept('=')) {
        if (!accept('<') && !accept('>') && !accept(',')) {
          words.add(word());
        }
      }
      List<Expr> own = takeLabels();
      Expr body = labelled(own, choice());
      body.memoized = words.contains("memoized") || !words.contains("transient") && !words.contains("inline");
      productions.put(words.get(words.size() - 1), body);
      require(accept(';'));
    }
  }

  private Expr choice() {
    Expr choice = new Expr(Op.CHOICE, sequence());
    while (accept('/')) {
      choice.operands.add(sequence());
    }
    return choice.operands.size() == 1 ? choice.operands.get(0) : choice;
  }

  private Expr sequence() {
    if (accept('<')) {
      skipPast(">");
    }
    List<Expr> elements = new ArrayList<>();
    while ("/);".indexOf(peek()) < 0) {
      List<Expr> own = takeLabels();
      Expr next = labelled(own, prefixed());
      Expr last = elements.isEmpty() ? next : elements.get(elements.size() - 1);
      // Like Rats!, take ![a] _ as one class.
      if (isAnyByte(next) && last.op == Op.NOT && last.item.isEmpty() && last.operands.get(0).bytes != null) {
        next.bytes.andNot(elements.remove(elements.size() - 1).operands.get(0).bytes);
      }
      elements.add(next);
    }
    labels.clear();
    return elements.size() == 1 ? elements.get(0) : new Expr(Op.SEQUENCE, elements.toArray(new Expr[0]));
  }

  private static boolean isAnyByte(Expr e) {
    return e.op == Op.SET && e.text.equals("_");
  }

  private Expr prefixed() {
    if (accept('^')) {
      return action("^");
    }
    if (accept('&')) {
      return peek() == '{' ? action("&") : new Expr(Op.AND, suffixed());
    }
    if (accept('!')) {
      Expr not = new Expr(Op.NOT, suffixed());
      not.item = isAnyByte(not.operands.get(0)) ? END_OF_INPUT : "";
      return not;
    }
    Expr element = suffixed();
    if (!accept(':')) {
      return element;
    }
    // A string before the colon is compared with a semantic value.
    Expr binding = new Expr(element.op == Op.CALL ? Op.BIND : Op.UNKNOWN, suffixed());
    binding.name = element.name;
    return binding;
  }

  private Expr suffixed() {
    Expr operand = primary();
    if (accept('?')) {
      return new Expr(Op.CHOICE, operand, new Expr(Op.SEQUENCE));
    }
    return accept('*') ? new Expr(Op.STAR, operand) : accept('+') ? new Expr(Op.PLUS, operand) : operand;
  }

  private Expr primary() {
    switch (peek()) {
      case '(':
        pos++;
        Expr group = new Expr(Op.SEQUENCE, choice());
        require(accept(')'));
        return group;
      case '{':
        return action("");
      case '\'':
      case '"':
        return literal();
      case '[':
      case '_':
        return set();
      case '@':
        pos++;
        word();
        return new Expr(Op.SEQUENCE);
      default:
        Expr call = new Expr(Op.CALL);
        call.name = word();
        return call.name.equals("null") ? new Expr(Op.SEQUENCE) : call;
    }
  }

  private Expr literal() {
    Expr literal = new Expr(Op.LITERAL);
    literal.text = quoted();
    literal.item = NezParseException.quote(literal.text);
    if (literal.text.length() == 1) {
      literal.bytes = new BitSet();
      literal.bytes.set(literal.text.charAt(0));
    }
    return literal;
  }

  private Expr set() {
    Expr set = new Expr(Op.SET);
    set.bytes = new BitSet();
    int start = pos;
    if (take() == '_') {
      set.bytes.set(0, 256);
    } else {
      while (!takeIf(']')) {
        char low = character();
        char high = takeIf('-') ? character() : low;
        set.bytes.set(Integer.min(low, high), Integer.max(low, high) + 1);
      }
    }
    set.text = text.substring(start, pos);
    set.item = isAnyByte(set) ? ANY_BYTE : spellings.getOrDefault(set.text, set.text);
    boolean blank = set.bytes.stream().allMatch(c -> c == ' ' || c >= '\t' && c <= '\r');
    if (blank && (set.bytes.get(' ') || set.bytes.get('\t'))) {
      blanks.add(set.item);
    }
    return set;
  }

  /** Reads Java code in braces. Code in none of the forms is unknown if it can affect the match. */
  private Expr action(String sign) {
    require(peek() == '{');
    StringBuilder code = new StringBuilder(sign);
    StringBuilder strings = new StringBuilder();
    int depth = 0;
    do {
      char c = peek();
      if (c == '"' || c == '\'') {
        strings.append(quoted());
      } else {
        take();
      }
      code.append(c);
      depth += c == '{' ? 1 : c == '}' ? -1 : 0;
    } while (depth > 0);
    String bare = code.toString().replaceAll("String\\.join\\([\",]*\\)", "\"");
    for (Op op : Op.values()) {
      Matcher form = op.form.matcher(bare);
      if (form.matches()) {
        return fromForm(op, form, strings.toString());
      }
    }
    return new Expr(sign.isEmpty() && !bare.contains("symbols=") ? Op.SEQUENCE : Op.UNKNOWN);
  }

  private Expr fromForm(Op op, Matcher form, String string) {
    Expr e = new Expr(op);
    e.text = string;
    e.name = group(form, "name");
    e.from = group(form, "from");
    e.to = group(form, "to");
    e.table = table(group(form, "table"));
    if (op == Op.LITERAL || op == Op.CASELESS) {
      e.item = NezParseException.quote(string) + (op == Op.CASELESS ? "i" : "");
    }
    return e;
  }

  private static String group(Matcher form, String name) {
    return form.pattern().pattern().contains("<" + name + ">") ? form.group(name) : null;
  }

  private int table(String name) {
    if (name != null && !tables.contains(name)) {
      tables.add(name);
    }
    return tables.indexOf(name);
  }

  private List<Expr> takeLabels() {
    List<Expr> taken = new ArrayList<>(labels);
    labels.clear();
    return taken;
  }

  private static Expr labelled(List<Expr> labels, Expr operand) {
    for (int i = labels.size() - 1; i >= 0; i--) {
      labels.get(i).operands.add(operand);
      operand = labels.get(i);
    }
    return operand;
  }

  /** Skips blanks and comments, and returns the next character, or 0 at the end. */
  private char peek() {
    while (pos < text.length()) {
      int start = pos;
      if (text.startsWith("//", pos)) {
        skipPast("\n");
      } else if (text.startsWith("/*", pos)) {
        pos += 2;
        skipPast("*/");
        comment(text.substring(start, pos));
      } else if (text.charAt(pos) <= ' ') {
        pos++;
      } else {
        return text.charAt(pos);
      }
    }
    return 0;
  }

  private void comment(String comment) {
    Matcher parts = LABEL.matcher(comment);
    if (parts.matches()) {
      Expr label = new Expr(parts.group(1).equals("name") ? Op.NAME : Op.TOKEN);
      // A backslash between a star and a slash keeps them from ending the comment.
      label.item = parts.group(2) == null ? "" : parts.group(2).replaceAll("\\*\\\\(\\\\*/)", "*$1");
      label.table = table(parts.group(3));
      labels.add(label);
    }
  }

  private String word() {
    peek();
    Matcher word = WORD.matcher(text).region(pos, text.length());
    require(word.lookingAt());
    pos = word.end();
    return word.group();
  }

  private String quoted() {
    StringBuilder out = new StringBuilder();
    for (char quote = take(); !takeIf(quote); ) {
      out.append(character());
    }
    return out.toString();
  }

  /** Reads a character of a literal or class, which may be one of Java's escapes. */
  private char character() {
    if (!takeIf('\\')) {
      return take();
    }
    char c = take();
    if (c == 'u') {
      return (char) Integer.parseInt("" + take() + take() + take() + take(), 16);
    }
    if (c < '0' || c > '7') {
      int control = "btnfr".indexOf(c);
      return control < 0 ? c : "\b\t\n\f\r".charAt(control);
    }
    int code = c - '0';
    for (int i = 0; i < 2 && Character.digit(text.charAt(pos), 8) >= 0; i++) {
      code = 8 * code + take() - '0';
    }
    return (char) code;
  }

  private boolean accept(char sign) {
    return peek() == sign && takeIf(sign);
  }

  private boolean takeIf(char c) {
    boolean found = pos < text.length() && text.charAt(pos) == c;
    pos += found ? 1 : 0;
    return found;
  }

  private char take() {
    require(pos < text.length());
    return text.charAt(pos++);
  }

  private void skipPast(String end) {
    int found = text.indexOf(end, pos);
    require(found >= 0);
    pos = found + end.length();
  }

  static void require(boolean known) {
    if (!known) {
      throw new Unknown();
    }
  }
}
