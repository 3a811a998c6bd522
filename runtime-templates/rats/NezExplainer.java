// {{if needs "split"}}
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

// {{end}}
/**
 * Finds what a rejected input was expected to hold. Rats! cannot tell which terminals failed, so
 * this interprets the text of the module: the file on the class path, or else a copy of it as it
 * was translated. The result is used only if the parser reads exactly as far as the text says.
 */
final class NezExplainer {
  /** A copy is also tried with other characters at the error, unless that lies past this offset. */
  private static final int MAX_PROBED_OFFSET = 2048;

  private final Class<?> parser;
  private final List<String> layout;
  private final boolean isCopy;
  private NezModule module; // null if there is no text that describes the parser

  /**
   * Reads the module of a parser.
   *
   * @param runtime The productions that are part of the runtime.
   * @param copy The other productions, as they were translated.
   * @param spellings Pairs of a class in the module and its item.
   * @param layout The items that a message leaves out unless there are no others.
   */
  NezExplainer(Class<?> parser, String file, String runtime, String copy, String[] spellings, String[] layout) {
    this.parser = parser;
    this.layout = new ArrayList<>(Arrays.asList(layout));
    Map<String, String> items = new HashMap<>();
    for (int i = 0; i + 1 < spellings.length; i += 2) {
      items.put(spellings[i], spellings[i + 1]);
    }
    String text = find(file);
    isCopy = text == null;
    try {
      NezModule read = new NezModule(runtime + (isCopy ? copy : text) + "\n", items);
      this.layout.addAll(read.blanks);
      module = isCopy && lacksProduction(read) ? null : read;
    } catch (RuntimeException unreadable) {
      module = null;
    }
  }

  /** Returns the parser's module from its own package or from the root of the class path, or null. */
  private String find(String file) {
    Pattern option = Pattern.compile("parser\\s*\\(\\s*" + Pattern.quote(parser.getName()) + "\\s*\\)");
    for (String name : Arrays.asList(file, "/" + file)) {
      try (InputStream in = parser.getResourceAsStream(name)) {
        String text = in == null ? null : new Scanner(in, "UTF-8").findWithinHorizon("(?s).*", 0);
        if (text != null && option.matcher(text).find()) {
          return text;
        }
      } catch (IOException e) {
        return null;
      }
    }
    return null;
  }

  private boolean lacksProduction(NezModule text) {
    for (Method method : parser.getDeclaredMethods()) {
      if (method.getName().matches("p[A-Z]\\w*") && !text.productions.containsKey(method.getName().substring(1))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the error for an input of which the parser did not match minLength bytes. The function
   * runs the parser on any input, and returns its {@link NezInterpreter#reach}.
   */
  NezParseException explain(byte[] input, String production, int minLength, ToIntFunction<byte[]> reach) {
    int parserReach = reach.applyAsInt(input);
    try {
      NezModule.require(module != null);
      NezInterpreter run = new NezInterpreter(module, parser, production, input);
      NezModule.require(run.reach == parserReach && !(run.matched && run.pos >= minLength));
      if (isCopy && run.farthest <= MAX_PROBED_OFFSET) {
        probe(Arrays.copyOf(input, run.farthest + 1), production, reach);
      }
      return NezParseException.syntax(input, run.farthest, new ArrayList<>(run.tried), layout);
    } catch (RuntimeException parted) {
      // Besides NezModule.Unknown, this may come from an added action that has met a probe.
      return NezParseException.syntax(input, parserReach, new ArrayList<>(), layout);
    }
  }

  /** Requires the parser and the text to agree on each ASCII character as the last of an input. */
  private void probe(byte[] input, String production, ToIntFunction<byte[]> reach) {
    // The interpreter is slow, so it runs once for all the characters that it treats alike.
    Map<Integer, Integer> reaches = new HashMap<>();
    for (byte c = '\t'; c <= '~'; c = (byte) (c == '\r' ? ' ' : c + 1)) {
      input[input.length - 1] = c;
      if (!reaches.containsKey((int) c)) {
        NezInterpreter run = new NezInterpreter(module, parser, production, input);
        reaches.put((int) c, run.reach);
        run.alike.stream().forEach(other -> reaches.put(other, run.reach));
      }
      NezModule.require(reaches.get((int) c) == reach.applyAsInt(input));
    }
  }
}
