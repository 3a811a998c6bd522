import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
// {{if needs "tree"}}
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
// {{end}}
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;

/**
 * Parses files and prints a line of JSON for each. The exit status is 0 if all were accepted, 1 if
 * any was rejected, and 2 for bad usage or an I/O error.
 */
public final class NezMain implements Runnable {
  /** Bounds nesting. Only the part that a parse reaches takes up memory. */
  private static final long STACK_BYTES = 128L << 20;

  private static final String DIGITS = "0123456789abcdef";

  private final PrintWriter out =
      new PrintWriter(
          new OutputStreamWriter(
              new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16),
              StandardCharsets.UTF_8));
  private final StringBuilder line = new StringBuilder();
  private final List<Job> jobs = new ArrayList<>();
  private boolean prefix;
  private int status = 2;

  private record Job(String file, String start) {}

  private NezMain(String[] args) {
    String start = NezParser.STARTS.get(0);
    boolean options = true;
    for (int i = 0; i < args.length; i++) {
      if (!options || !args[i].startsWith("-")) {
        jobs.add(new Job(args[i], start));
      } else if (args[i].equals("--")) {
        options = false;
      } else if (args[i].equals("--prefix")) {
        prefix = true;
      } else if (!args[i].equals("--start")) {
        usage("unknown option " + args[i]);
      } else if (++i < args.length && NezParser.STARTS.contains(args[i])) {
        start = args[i];
      } else {
        usage("--start takes one of " + String.join(", ", NezParser.STARTS));
      }
    }
    if (jobs.isEmpty()) {
      usage("no files");
    }
  }

  public static void main(String[] args) throws InterruptedException {
    NezMain main = new NezMain(args);
    Thread thread = new Thread(null, main, "parser", STACK_BYTES);
    thread.start();
    thread.join();
    System.exit(main.status);
  }

  private static void usage(String problem) {
    fail(problem + "\nusage: NezMain [--prefix] [--start RULE] FILE...");
  }

  private static void fail(String problem) {
    System.err.println(problem);
    System.exit(2);
  }

  @Override
  public void run() {
    boolean rejected = false;
    for (Job job : jobs) {
      try {
        rejected |= !report(job);
      } catch (IOException | InvalidPathException e) {
        fail("cannot read " + job.file() + ": " + e);
      }
      line.append("}\n");
      drain();
      if (out.checkError()) {
        fail("cannot write to standard output");
      }
    }
    status = rejected ? 1 : 0;
  }

  private boolean report(Job job) throws IOException {
    line.append("{\"file\":");
    quote(job.file());
    // {{if needs "tree"}}
    NezParser.Match match;
    // {{else}}
    int consumed;
    // {{end}}
    try {
      byte[] input = Files.readAllBytes(Paths.get(job.file()));
      // {{if needs "tree"}}
      match =
          prefix
              ? NezParser.parsePrefix(input, job.start())
              : new NezParser.Match(input.length, NezParser.parse(input, job.start()));
      // {{else}}
      if (prefix) {
        consumed = NezParser.parsePrefix(input, job.start());
      } else {
        NezParser.parse(input, job.start());
        consumed = input.length;
      }
      // {{end}}
    } catch (NezParseException e) {
      return reject(e);
    } catch (OutOfMemoryError e) {
      return reject(NezParseException.limit("the input is too large for Java's heap"));
    }
    // {{if needs "tree"}}
    line.append(",\"ok\":true,\"consumed\":").append(match.length()).append(",\"tree\":");
    match.tree().walk(new TreePrinter());
    // {{else}}
    line.append(",\"ok\":true,\"consumed\":").append(consumed);
    // {{end}}
    return true;
  }

  private boolean reject(NezParseException e) {
    line.append(",\"ok\":false,\"error\":{\"kind\":");
    quote(e.isLimit() ? "limit" : "syntax");
    line.append(",\"offset\":").append(e.offset());
    line.append(",\"line\":").append(e.line());
    line.append(",\"column\":").append(e.column());
    line.append(",\"message\":");
    quote(e.reason());
    try {
      // The driver also serves parsers from releases whose errors lack these methods.
      List<?> expected = (List<?>) e.getClass().getMethod("expected").invoke(e);
      if (!e.isLimit()) {
        line.append(",\"expected\":[");
        for (int i = 0; i < expected.size(); i++) {
          line.append(i > 0 ? "," : "");
          quote((String) expected.get(i));
        }
        line.append("],\"found\":");
        quote((String) e.getClass().getMethod("found").invoke(e));
      }
    } catch (ReflectiveOperationException older) {
      // Its errors are then not compared.
    }
    line.append('}');
    return false;
  }
  // {{if needs "tree"}}

  private final class TreePrinter implements NezNode.Visitor {
    private boolean afterSibling;

    @Override
    public void enter(NezNode node) {
      line.append(afterSibling ? ",{" : "{");
      afterSibling = false;
      if (!node.label().isEmpty()) {
        line.append("\"label\":");
        quote(node.label());
        line.append(',');
      }
      line.append("\"tag\":");
      quote(node.tag());
      line.append(",\"start\":").append(node.start()).append(",\"end\":").append(node.end());
      if (node.children().isEmpty()) {
        leaf(node.bytes());
      } else {
        line.append(",\"children\":[");
      }
      if (line.length() > 1 << 16) {
        drain();
      }
    }

    @Override
    public void leave(NezNode node) {
      line.append(node.children().isEmpty() ? "}" : "]}");
      afterSibling = true;
    }

    private void leaf(byte[] bytes) {
      try {
        String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        line.append(",\"text\":");
        quote(text);
      } catch (CharacterCodingException notText) {
        line.append(",\"hex\":\"");
        for (byte b : bytes) {
          hex(b);
        }
        line.append('"');
      }
    }
  }
  // {{end}}

  private void quote(String text) {
    line.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ') {
        line.append("\\u00");
        hex(c);
      } else if (c == '"' || c == '\\') {
        line.append('\\').append(c);
      } else {
        line.append(c);
      }
    }
    line.append('"');
  }

  private void hex(int b) {
    line.append(DIGITS.charAt(b >> 4 & 15)).append(DIGITS.charAt(b & 15));
  }

  private void drain() {
    out.append(line);
    line.setLength(0);
  }
}
