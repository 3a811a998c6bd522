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
// {{if needs "tree"}}
import java.util.ArrayDeque;
// {{end}}
import java.util.ArrayList;
// {{if needs "tree"}}
import java.util.Iterator;
// {{end}}
import java.util.List;
// {{if needs "tree"}}
import java.util.function.Function;
// {{end}}
import xtc.parser.ParseException;

/**
 * Parses files and prints a line of JSON for each. The exit status is 0 if all were accepted, 1 if
 * any was rejected, and 2 for bad usage or an I/O error.
 *
 * <p>It names no class of nodes or errors, since those depend on how the parser was translated.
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

  private static final class Job {
    final String file;
    final String start;

    Job(String file, String start) {
      this.file = file;
      this.start = start;
    }
  }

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
        fail("cannot read " + job.file + ": " + e);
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
    quote(job.file);
    // {{if needs "tree"}}
    NezParser.Match match;
    // {{else}}
    int consumed;
    // {{end}}
    try {
      byte[] input = Files.readAllBytes(Paths.get(job.file));
      // {{if needs "tree"}}
      match =
          prefix
              ? NezParser.parsePrefix(input, job.start)
              : new NezParser.Match(input.length, NezParser.parse(input, job.start));
      // {{else}}
      if (prefix) {
        consumed = NezParser.parsePrefix(input, job.start);
      } else {
        NezParser.parse(input, job.start);
        consumed = input.length;
      }
      // {{end}}
    } catch (ParseException e) {
      return reject(e);
    } catch (OutOfMemoryError e) {
      openError("limit", 0, 1, 1, "the input is too large for Java's heap");
      line.append('}');
      return false;
    }
    // {{if needs "tree"}}
    line.append(",\"ok\":true,\"consumed\":").append(match.length()).append(",\"tree\":");
    printTree(
        match.tree(),
        node -> {
          openNode(node.label(), node.tag(), node.start(), node.end());
          if (node.children().isEmpty()) {
            leaf(node.bytes());
          }
          return node.children();
        });
    // {{else}}
    line.append(",\"ok\":true,\"consumed\":").append(consumed);
    // {{end}}
    return true;
  }

  private boolean reject(ParseException e) {
    boolean limit = (Boolean) property(e, "isLimit");
    String kind = limit ? "limit" : "syntax";
    openError(kind, property(e, "offset"), property(e, "line"), property(e, "column"), property(e, "reason"));
    List<?> expected = (List<?>) property(e, "expected");
    if (expected != null && !limit) {
      line.append(",\"expected\":[");
      for (int i = 0; i < expected.size(); i++) {
        line.append(i > 0 ? "," : "");
        quote((String) expected.get(i));
      }
      line.append("],\"found\":");
      quote((String) property(e, "found"));
    }
    line.append('}');
    return false;
  }

  /** Calls a method of an error, or returns null if that is from a release which lacks it. */
  private static Object property(ParseException e, String method) {
    try {
      return e.getClass().getMethod(method).invoke(e);
    } catch (ReflectiveOperationException missing) {
      return null;
    }
  }

  private void openError(String kind, Object offset, Object lineNumber, Object column, Object message) {
    line.append(",\"ok\":false,\"error\":{\"kind\":");
    quote(kind);
    line.append(",\"offset\":").append(offset);
    line.append(",\"line\":").append(lineNumber);
    line.append(",\"column\":").append(column);
    line.append(",\"message\":");
    quote((String) message);
  }
  // {{if needs "tree"}}

  /** Prints a tree without recursing. The function prints a node's fields, and returns its children. */
  private <N> void printTree(N root, Function<N, List<N>> open) {
    ArrayDeque<Iterator<N>> path = new ArrayDeque<>();
    for (N node = root; ; node = path.peek().next()) {
      if (line.length() > 1 << 16) {
        drain();
      }
      List<N> children = open.apply(node);
      if (!children.isEmpty()) {
        line.append(",\"children\":[");
        path.push(children.iterator());
        continue;
      }
      line.append('}');
      while (!path.isEmpty() && !path.peek().hasNext()) {
        path.pop();
        line.append("]}");
      }
      if (path.isEmpty()) {
        return;
      }
      line.append(',');
    }
  }

  private void openNode(String label, String tag, int start, int end) {
    line.append('{');
    if (!label.isEmpty()) {
      line.append("\"label\":");
      quote(label);
      line.append(',');
    }
    line.append("\"tag\":");
    quote(tag);
    line.append(",\"start\":").append(start).append(",\"end\":").append(end);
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
