/*
 * Evaluates its argument with the parser for calc.nez:
 *
 *   neztrans translate -t rats ../../calc.nez
 *   java -cp /usr/share/java/rats.jar xtc.parser.Rats -silent Calc.rats
 *   javac -cp /usr/share/java/rats-runtime.jar -d . Calc*.java Evaluate.java
 *   java -cp /usr/share/java/rats-runtime.jar:. Evaluate '1 + 2 * (3 - -4)'
 */
public final class Evaluate {
  public static void main(String[] args) {
    try {
      System.out.println(value(CalcParser.parse(String.join(" ", args))));
    } catch (CalcParseException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }

  private static long value(CalcNode node) {
    switch (node.tag()) {
      case "Int": return Long.parseLong(node.text());
      case "Neg": return -value(node.child("of"));
      case "Add": return value(node.child("left")) + value(node.child("right"));
      case "Sub": return value(node.child("left")) - value(node.child("right"));
      case "Mul": return value(node.child("left")) * value(node.child("right"));
      case "Div": return value(node.child("left")) / value(node.child("right"));
      default: throw new IllegalArgumentException("unknown tag " + node.tag());
    }
  }
}
