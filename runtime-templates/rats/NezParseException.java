// {{if needs "split"}}
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
// {{else}}
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
// {{end}}
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import xtc.parser.ParseException;

/** Says where and why an input was rejected. Its message has the form "line:column: reason". */
public final class NezParseException extends ParseException {
  private static final long serialVersionUID = 2L;

  // Below, a raw text is one that has a char for each byte.

  private static final Pattern MULTIBYTE =
      Pattern.compile(
          "[\\xc2-\\xdf][\\x80-\\xbf]"
              + "|(\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf])[\\x80-\\xbf]"
              + "|(\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3][\\x80-\\xbf])[\\x80-\\xbf]{2}");
  private static final Pattern WORD = Pattern.compile("[\\w\\u00c0-\\u1fff\\u3040-\\ud7ff]{1,24}");
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\x80-\\xa0\\u2000-\\u200f\\u2028-\\u202f\\u205f-\\u206f\\ufeff]");

  private final int offset;
  private final int line;
  private final int column;
  private final boolean limit;
  private String[] expected = {};
  private String found = "";

  private NezParseException(String before, String reason, boolean limit) {
    super(reason);
    this.offset = before.length();
    this.line = 1 + (int) before.chars().filter(c -> c == '\n').count();
    this.column = 1 + MULTIBYTE.matcher(before.substring(before.lastIndexOf('\n') + 1)).replaceAll(".").length();
    this.limit = limit;
  }

  // {{if not (needs "split")}}
  static NezParseException explain(byte[] input, int start, int minLength, ToIntFunction<byte[]> reach) {
    return NezErrors.explain(input, start, minLength, reach);
  }

  // {{end}}
  /** Words a syntax error, given the distinct items in the order in which they were tried. */
  static NezParseException syntax(byte[] input, int offset, List<String> tried, List<String> layout) {
    String raw = new String(input, StandardCharsets.ISO_8859_1);
    String found = foundAt(raw, offset);
    // What was tried last is most often what is required. Layout is the least help.
    List<String> expected = new ArrayList<>();
    List<String> minor = new ArrayList<>();
    for (int i = tried.size() - 1; i >= 0; i--) {
      String item = tried.get(i);
      if (!item.equals(NezModule.ANY_BYTE) || found.isEmpty()) {
        (item.equals(NezModule.ANY_BYTE) || layout.contains(item) ? minor : expected).add(item);
      }
    }
    String reason = reason(found, expected.isEmpty() ? minor : expected);
    expected.addAll(minor);
    NezParseException e = new NezParseException(raw.substring(0, offset), reason, false);
    e.expected = expected.toArray(new String[0]);
    e.found = decode(found);
    return e;
  }

  static NezParseException limit(String reason) {
    return new NezParseException("", reason, true);
  }

  /** Returns the byte offset, from 0. */
  public int offset() {
    return offset;
  }

  /** Returns the line, from 1. Lines end at LF. */
  public int line() {
    return line;
  }

  /** Returns the column in characters, from 1. */
  public int column() {
    return column;
  }

  /** Returns what could have stood at the offset, the likeliest first. */
  public List<String> expected() {
    return Collections.unmodifiableList(Arrays.asList(expected));
  }

  /** Returns the word, character or line end at the offset, or "" at the end of the input. */
  public String found() {
    return found;
  }

  /** Returns the message without its position. */
  public String reason() {
    return super.getMessage();
  }

  /** Tells whether the parse was cut short, so that the input may yet be valid. */
  public boolean isLimit() {
    return limit;
  }

  @Override
  public String getMessage() {
    return line + ":" + column + ": " + reason();
  }

  private static String reason(String found, List<String> items) {
    String opening = "unexpected " + (found.isEmpty() ? "end of input" : found.endsWith("\n") ? "end of line" : quote(found));
    String reason = opening;
    for (int n = Integer.min(items.size(), 4); n > 0; n--) {
      List<String> shown = new ArrayList<>(items.subList(0, n));
      String last = n < items.size() ? "something else" : shown.remove(n - 1);
      reason = opening + "; expected " + String.join(", ", shown) + (shown.isEmpty() ? "" : " or ") + last;
      if (reason.getBytes(StandardCharsets.UTF_8).length <= 80) {
        break;
      }
    }
    return reason;
  }

  private static String foundAt(String raw, int offset) {
    Matcher word = WORD.matcher(decode(raw.substring(offset, Integer.min(offset + 96, raw.length()))));
    if (word.lookingAt()) {
      return raw.substring(offset, offset + word.group().getBytes(StandardCharsets.UTF_8).length);
    }
    return raw.startsWith("\r\n", offset) ? "\r\n" : characterAt(raw, offset);
  }

  /** Returns the bytes of the character at an offset, or else the byte there, if any. */
  static String characterAt(String raw, int offset) {
    Matcher multibyte = MULTIBYTE.matcher(raw).region(offset, raw.length());
    return multibyte.lookingAt() ? multibyte.group() : raw.substring(offset, Integer.min(offset + 1, raw.length()));
  }

  static String decode(String raw) {
    return new String(raw.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
  }

  /** Puts a raw text in quotes, and spells out what would not show. */
  static String quote(String raw) {
    StringBuilder out = new StringBuilder("'");
    for (int i = 0; i < raw.length(); i += characterAt(raw, i).length()) {
      String character = characterAt(raw, i);
      String text = decode(character);
      char c = raw.charAt(i);
      int sign = "\t\n\r'\\".indexOf(c);
      if (sign >= 0) {
        out.append('\\').append("tnr'\\".charAt(sign));
      } else if (character.length() == 1 && (c < ' ' || c > '~')) {
        out.append(String.format("\\x%02X", (int) c));
      } else {
        out.append(INVISIBLE.matcher(text).matches() ? String.format("\\u%04X", text.codePointAt(0)) : text);
      }
    }
    return out.append('\'').toString();
  }
}
// {{if not (needs "split")}}

// {{include "NezErrors.java"}}

// {{include "NezExplainer.java"}}

// {{include "NezModule.java"}}

// {{include "NezInterpreter.java"}}
// {{end}}
