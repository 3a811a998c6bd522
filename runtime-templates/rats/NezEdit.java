/**
 * The semantic value of a production: what it does to the tree. Null does nothing, and a node is
 * the edit that makes it the current one.
 *
 * <p>Edits are immutable and do not depend on the caller, so backtracking has nothing to undo and
 * they can be memoized. {@link NezTreeBuilder} makes and applies them.
 */
abstract class NezEdit {
  /** Adds a child. */
  static final class Link extends NezEdit {
    final NezNode child;

    Link(NezNode child) {
      this.child = child;
    }
  }

  /** Sets the tag. */
  static final class Tag extends NezEdit {
    final String tag;

    Tag(String tag) {
      this.tag = tag;
    }
  }

  /** Sets the text, given as one char for each byte. */
  static final class Replace extends NezEdit {
    final String text;

    Replace(String text) {
      this.text = text;
    }
  }

  /** Puts the current node under another, as its first child. */
  static final class Fold extends NezEdit {
    final String label;
    final NezNode parent;

    Fold(String label, NezNode parent) {
      this.label = label;
      this.parent = parent;
    }
  }

  /** Several edits, in order. */
  static final class Group extends NezEdit {
    final NezEdit[] edits;

    Group(NezEdit[] edits) {
      this.edits = edits;
    }
  }
}
