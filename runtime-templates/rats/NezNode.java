import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** An immutable tree node: a tag, a span of the input, and either children or a text. */
public final class NezNode extends NezEdit {
  final String tag;
  final String label;
  final int start;
  final int end;
  final NezNode[] children;
  /** The whole input, one char for each byte. */
  final char[] input;
  /** What stands in for the span's bytes, one char for each byte, or null. */
  final String replacement;

  NezNode(
      String tag,
      String label,
      int start,
      int end,
      NezNode[] children,
      char[] input,
      String replacement) {
    this.tag = tag;
    this.label = label;
    this.start = start;
    this.end = end;
    this.children = children;
    this.input = input;
    this.replacement = replacement;
  }

  /** Returns the tag, without its '#'. It may be empty. */
  public String tag() {
    return tag;
  }

  /** Returns the label under which the parent holds this node, or an empty string. */
  public String label() {
    return label;
  }

  /** Returns the offset of the span's first byte. */
  public int start() {
    return start;
  }

  /** Returns the offset after the span's last byte. */
  public int end() {
    return end;
  }

  /** Returns the children, as a list that cannot be changed. */
  public List<NezNode> children() {
    return Collections.unmodifiableList(Arrays.asList(children));
  }

  /** Returns the first child that has the label, or null. */
  public NezNode child(String label) {
    for (NezNode child : children) {
      if (child.label.equals(label)) {
        return child;
      }
    }
    return null;
  }

  /** Returns the bytes of a leaf. A node with children has none. */
  public byte[] bytes() {
    if (children.length > 0) {
      return new byte[0];
    }
    String text = replacement != null ? replacement : new String(input, start, end - start);
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Returns {@link #bytes} decoded as UTF-8, with U+FFFD for what is malformed. */
  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  /** Receives the nodes of a tree from {@link #walk}. */
  public interface Visitor {
    /** Is called before the node's children are visited. */
    void enter(NezNode node);

    /** Is called after the node's children are visited. */
    default void leave(NezNode node) {}
  }

  /** Visits this node and all below it in order. It does not recurse, so any depth will do. */
  public void walk(Visitor visitor) {
    final class Frame {
      final NezNode node;
      int next;

      Frame(NezNode node) {
        this.node = node;
        visitor.enter(node);
      }
    }
    ArrayDeque<Frame> path = new ArrayDeque<>();
    path.push(new Frame(this));
    while (!path.isEmpty()) {
      Frame top = path.peek();
      if (top.next < top.node.children.length) {
        path.push(new Frame(top.node.children[top.next++]));
      } else {
        visitor.leave(path.pop().node);
      }
    }
  }

  /** Returns the tree on one line, as in {@code [#Neg $of=[#Int '1']]}. */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    walk(
        new Visitor() {
          @Override
          public void enter(NezNode node) {
            if (node != NezNode.this) {
              out.append(node.label.isEmpty() ? " " : " $" + node.label + "=");
            }
            out.append("[#").append(node.tag);
            if (node.children.length == 0) {
              String text = node.text().replace("\\", "\\\\").replace("'", "\\'");
              text = text.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t");
              out.append(" '").append(text).append('\'');
            }
          }

          @Override
          public void leave(NezNode node) {
            out.append(']');
          }
        });
    return out.toString();
  }

  NezNode labelled(String label) {
    if (label.isEmpty()) {
      return this;
    }
    return new NezNode(tag, label, start, end, children, input, replacement);
  }
}
