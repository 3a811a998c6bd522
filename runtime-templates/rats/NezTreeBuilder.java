import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import xtc.util.Pair;

/** The tree operators that the grammar's actions call. Spans are byte offsets. */
abstract class NezTreeBuilder {
  // A class whose initializer overflows the stack can never be used again. So the classes that a
  // parse needs are initialized here, while the stack is still shallow.
  private static final NezNode[] NO_CHILDREN = {};
  private static final Pair<NezEdit> NO_ITERATIONS = Pair.empty();

  /** Links in groups that nest deeper are left to apply, which needs no stack for them. */
  private static final int MAX_GROUP_DEPTH = 4;

  // The state of one call of apply. Operands are built before their operator, so calls never nest.
  private final ArrayDeque<NezEdit> pending = new ArrayDeque<>();
  private final ArrayList<NezNode> links = new ArrayList<>();
  private NezNode current;
  private String tag;
  private String text;

  /** Returns the parser's input, with one char for each byte. */
  abstract char[] input();

  /** Builds a leaf. */
  NezNode node(String defaultTag, int start, int end) {
    return new NezNode(defaultTag, "", start, end, NO_CHILDREN, input(), null);
  }

  /** Builds a node whose children are the links among the edits. */
  NezNode node(String defaultTag, int start, int end, NezEdit... edits) {
    int count = countLinks(edits, MAX_GROUP_DEPTH);
    if (count < 0) {
      apply(edits, false);
      return build(defaultTag, start, end);
    }
    NezNode[] children = count == 0 ? NO_CHILDREN : new NezNode[count];
    copyLinks(edits, children, 0);
    return new NezNode(defaultTag, "", start, end, children, input(), null);
  }

  /** Counts edits that are all links, in groups at most so deep. Returns -1 for any others. */
  private static int countLinks(NezEdit[] edits, int depth) {
    int count = 0;
    for (NezEdit edit : edits) {
      if (edit instanceof NezEdit.Link) {
        count++;
      } else if (edit != null) {
        boolean isShallowGroup = edit instanceof NezEdit.Group && depth > 0;
        int inner = isShallowGroup ? countLinks(((NezEdit.Group) edit).edits, depth - 1) : -1;
        if (inner < 0) {
          return -1;
        }
        count += inner;
      }
    }
    return count;
  }

  /** Stores what countLinks has counted, from an index on. Returns the index after them. */
  private static int copyLinks(NezEdit[] edits, NezNode[] children, int from) {
    int next = from;
    for (NezEdit edit : edits) {
      if (edit instanceof NezEdit.Link) {
        children[next++] = ((NezEdit.Link) edit).child;
      } else if (edit != null) {
        next = copyLinks(((NezEdit.Group) edit).edits, children, next);
      }
    }
    return next;
  }

  /** Builds a node that takes the node before it as its first child. */
  NezEdit fold(String label, String defaultTag, int start, int end, NezEdit... edits) {
    return new NezEdit.Fold(label, node(defaultTag, start, end, edits));
  }

  /** Links the node that an edit resolves to. The edit must hold a node or a fold. */
  NezEdit link(String label, NezEdit edit) {
    NezNode child = edit instanceof NezNode ? (NezNode) edit : resolve(0, 0, edit);
    return new NezEdit.Link(child.labelled(label));
  }

  /** Links a node without a label. */
  NezEdit link(NezEdit edit) {
    return link("", edit);
  }

  /** Returns the last node among the edits, as later ones change it, or else builds one. */
  NezNode resolve(int start, int end, NezEdit... edits) {
    apply(edits, true);
    return current != null ? changed() : build("", start, end);
  }

  // {{if needs "grow"}}
  /** Applies the folds that follow a node, and makes each span from start. */
  NezNode grow(int start, NezEdit... edits) {
    if (edits.length == 2 && edits[1] == null && edits[0] instanceof NezNode) {
      return (NezNode) edits[0];
    }
    begin(null);
    schedule(edits);
    for (NezEdit edit; (edit = pending.poll()) != null; ) {
      if (edit instanceof NezEdit.Group) {
        schedule(((NezEdit.Group) edit).edits);
      } else {
        current = edit instanceof NezNode ? (NezNode) edit : folded((NezEdit.Fold) edit, start);
      }
    }
    return current;
  }

  // {{end}}
  NezEdit tag(String name) {
    return new NezEdit.Tag(name);
  }

  NezEdit replace(String bytes) {
    return new NezEdit.Replace(bytes);
  }

  /** Joins the edits of a sequence. */
  NezEdit join(NezEdit... edits) {
    return new NezEdit.Group(edits);
  }

  /** Joins the edits of a repetition. */
  NezEdit all(Pair<NezEdit> iterations) {
    if (iterations == NO_ITERATIONS) {
      return null;
    }
    NezEdit[] edits = new NezEdit[iterations.size()];
    for (int i = 0; i < edits.length; i++, iterations = iterations.tail()) {
      edits[i] = iterations.head();
    }
    return new NezEdit.Group(edits);
  }

  /** Goes through edits in order, without recursion. Nodes and folds count only in resolving. */
  private void apply(NezEdit[] edits, boolean resolving) {
    begin(null);
    schedule(edits);
    for (NezEdit edit; (edit = pending.poll()) != null; ) {
      if (edit instanceof NezEdit.Link) {
        links.add(((NezEdit.Link) edit).child);
      } else if (edit instanceof NezEdit.Group) {
        schedule(((NezEdit.Group) edit).edits);
      } else if (edit instanceof NezEdit.Tag) {
        tag = ((NezEdit.Tag) edit).tag;
      } else if (edit instanceof NezEdit.Replace) {
        text = ((NezEdit.Replace) edit).text;
      } else if (resolving && edit instanceof NezEdit.Fold) {
        NezEdit.Fold fold = (NezEdit.Fold) edit;
        begin(current == null ? fold.parent : folded(fold, current.start));
      } else if (resolving) {
        begin((NezNode) edit);
      }
    }
  }

  private void schedule(NezEdit[] edits) {
    for (int i = edits.length - 1; i >= 0; i--) {
      if (edits[i] != null) {
        pending.push(edits[i]);
      }
    }
  }

  private void begin(NezNode node) {
    current = node;
    tag = null;
    text = null;
    links.clear();
  }

  private NezNode build(String defaultTag, int start, int end) {
    String name = tag != null ? tag : defaultTag;
    return new NezNode(name, "", start, end, withLinks(NO_CHILDREN), input(), text);
  }

  /** Returns the current node with the edits since. It may be memoized, so they go on a copy. */
  private NezNode changed() {
    if (tag == null && text == null && links.isEmpty()) {
      return current;
    }
    return new NezNode(
        tag != null ? tag : current.tag,
        "",
        current.start,
        current.end,
        withLinks(current.children),
        current.input,
        text != null ? text : current.replacement);
  }

  private NezNode folded(NezEdit.Fold fold, int start) {
    NezNode parent = fold.parent;
    NezNode[] children = new NezNode[1 + parent.children.length];
    children[0] = changed().labelled(fold.label);
    System.arraycopy(parent.children, 0, children, 1, parent.children.length);
    return new NezNode(parent.tag, "", start, parent.end, children, parent.input, null);
  }

  private NezNode[] withLinks(NezNode[] children) {
    if (links.isEmpty()) {
      return children;
    }
    NezNode[] all = Arrays.copyOf(children, children.length + links.size());
    for (int i = children.length; i < all.length; i++) {
      all[i] = links.get(i - children.length);
    }
    return all;
  }
}
