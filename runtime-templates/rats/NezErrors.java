// {{if needs "split"}}
import java.util.function.ToIntFunction;

// {{end}}
/** What {@link NezExplainer} needs to know of one grammar. It is loaded at the first rejection. */
final class NezErrors {
  // {{with .Errors}}
  /** The production of each of the parser's STARTS. */
  private static final String[] STARTS = entries(/*{{.Starts}}*/);

  /** The items that a message leaves out unless there are no others. */
  private static final String[] LAYOUT = entries(/*{{.Layout}}*/);

  /** Classes of the module, each followed by its spelling in the Nez grammar. */
  private static final String[] SPELLINGS = entries(/*{{.Spellings}}*/);

  private static final String RUNTIME = text(/*{{.Runtime}}*/);

  /** Stands in for the module where that is not on the class path. Empty it to do without. */
  private static final String COPY = text(/*{{.Copy}}*/);

  private static final NezExplainer EXPLAINER =
      new NezExplainer(NezParser.class, "/*{{.File}}*/", RUNTIME, COPY, SPELLINGS, LAYOUT);
  // {{end}}

  private NezErrors() {}

  static NezParseException explain(byte[] input, int start, int minLength, ToIntFunction<byte[]> reach) {
    return EXPLAINER.explain(input, start < STARTS.length ? STARTS[start] : "", minLength, reach);
  }

  // Constants have a limit, and so has the code that fills an array. Hence long texts come in
  // pieces, and lists as lines.

  private static String text(String... pieces) {
    return String.join("", pieces);
  }

  private static String[] entries(String... pieces) {
    return text(pieces).split("\n", -1);
  }
}
