import java.nio.charset.StandardCharsets;
import org.example.trees.ObjectNode;
import org.example.trees.ObjectParseException;
import org.example.trees.ObjectParser;

/** Uses the parsers of string.nez and object.nez together. */
public final class Api {
  public static void main(String[] args) throws Exception {
    StringParser.parse("\"\u00e9\"");
    System.out.println(StringParser.parsePrefix(bytes("\"\u00e9\"..."), "Text"));

    ObjectNode tree = ObjectParser.parse("{a=\u00e9,b={c=d}}");
    System.out.println(tree.children().get(1));
    ObjectNode value = tree.children().get(0).child("value");
    System.out.println(
        value.label() + " " + value.tag() + " " + value.start() + " " + value.end() + " "
            + value.bytes().length + " " + value.text().equals("\u00e9") + " " + tree.child("none"));
    ObjectParser.Match match = ObjectParser.parsePrefix(bytes("ab="), "Word");
    System.out.println(ObjectParser.STARTS + " " + match.length() + " " + match.tree());
    ObjectParser.Match same = new ObjectParser.Match(2, match.tree());
    System.out.println(
        match.equals(same) + " " + (match.hashCode() == same.hashCode()) + " "
            + match.equals(new ObjectParser.Match(1, match.tree())) + " " + match);

    try {
      ObjectParser.parse("{a=\u00e9,\n}");
    } catch (ObjectParseException e) {
      System.out.println(e.offset() + " " + e.isLimit() + " " + e.getMessage());
    }
    try {
      ObjectParser.parse("{a=".repeat(1_000_000));
    } catch (ObjectParseException e) {
      System.out.println("limit " + e.isLimit());
    }
    // The main thread's stack is enough for this.
    System.out.println(ObjectParser.parse("{a=".repeat(1000) + "b" + "}".repeat(1000)).end());
    try {
      ObjectParser.parse(bytes(""), "Unknown");
    } catch (IllegalArgumentException e) {
      System.out.println(e.getMessage());
    }
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
