import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import xtc.parser.Result;

/** Times one parser on one file: Harness PARSER FILE SECONDS. */
public final class Harness {
  /** The JIT compiler gets this many parses, or this long if that is sooner. */
  private static final int WARM_UP_PARSES = 12;

  private static final double WARM_UP_SECONDS = 10;

  public static void main(String[] args) throws Exception {
    if (args.length != 3) {
      System.err.println("usage: harness PARSER FILE SECONDS");
      System.exit(2);
    }
    byte[] input = Files.readAllBytes(Paths.get(args[1]));
    long nodes = count(parse(args[0], input));
    long start = System.nanoTime();
    for (int i = 1; i < WARM_UP_PARSES && since(start) < WARM_UP_SECONDS; i++) {
      parse(args[0], input);
    }
    double best = Double.MAX_VALUE;
    start = System.nanoTime();
    do {
      long before = System.nanoTime();
      parse(args[0], input);
      best = Math.min(best, since(before));
    } while (since(start) < Double.parseDouble(args[2]));
    System.out.println(best + " " + nodes);
  }

  private static double since(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns the tree, or null for a recogniser. Throws unless all the input is accepted. */
  private static Object parse(String parser, byte[] input) throws Exception {
    return switch (parser) {
      case "json_match" -> {
        JsonMatchParser.parse(input);
        yield null;
      }
      case "json_tree" -> JsonTreeParser.parse(input);
      case "native_json_match" -> value(new NativeJsonMatch(input).pFile(0));
      case "native_json_tree" -> value(new NativeJsonTree(input).pFile(0));
      default -> throw new IllegalArgumentException("unknown parser " + parser);
    };
  }

  private static Object value(Result result) {
    if (!result.hasValue()) {
      throw new IllegalArgumentException("rejected at " + result.index + ": " + result.parseError().msg);
    }
    return result.semanticValue();
  }

  private static long count(Object tree) {
    Iterable<?> children;
    if (tree instanceof JsonTreeNode node) {
      children = node.children();
    } else if (tree instanceof NativeJsonTree.Tree node) {
      children = Arrays.asList(node.children);
    } else {
      return 0;
    }
    long nodes = 1;
    for (Object child : children) {
      nodes += count(child);
    }
    return nodes;
  }
}
