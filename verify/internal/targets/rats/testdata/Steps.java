import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Parses a file with a parser in which the test has put calls of {@link #step}, and prints how many
 * there were. It stops as soon as they pass a limit. Usage: Steps CLASS FILE LIMIT
 */
public final class Steps {
  private static long steps;
  private static long limit;

  static void step() {
    if (++steps > limit) {
      report();
    }
  }

  private static void report() {
    System.out.print(steps);
    System.out.flush();
    System.exit(0);
  }

  public static void main(String[] args) throws Exception {
    byte[] input = Files.readAllBytes(Path.of(args[1]));
    limit = Long.parseLong(args[2]);
    Class.forName(args[0]).getMethod("parse", byte[].class).invoke(null, input);
    report();
  }
}
