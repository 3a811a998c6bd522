// {{if needs "search"}}
import java.util.ArrayDeque;
// {{end}}
// {{if needs "search" "memo"}}
import java.util.HashMap;
// {{end}}
// {{if needs "memo"}}
import java.util.Objects;
// {{end}}

/**
 * A state of the symbol tables, which is also its latest entry. Pushing returns a new state and
 * leaves the old one as it is, so rolling back is one assignment. Tables are numbered from 0, and
 * texts hold one char for each byte.
 */
final class NezSymbols {
  private final int table;
  /** The symbol, or null for an entry that hides the earlier ones of its table. */
  private final String text;
  /** The latest entry of each other table. States share these arrays. */
  private final NezSymbols[] tops;
  // {{if needs "search"}}

  /** The entry before this one in its table, or null. */
  private final NezSymbols below;
  /** The number of entries in the table, up to this one. */
  private final int depth;
  /** The depth up to which the table is hidden. */
  private final int hiddenDepth;
  /** The index of each table, shared by all states of a parse. */
  private final Index[] indexes;
  /** While this entry is indexed, the earlier entry with the same text, or null. */
  private NezSymbols shadowed;
  // {{end}}
  // {{if needs "memo"}}

  /**
   * The states made from this one. Equal states are one object, so a memo can key on identity. None
   * is ever dropped: an equal state made later would miss in the memo, at exponential cost.
   */
  private HashMap<Push, NezSymbols> successors;

  private boolean interned;
  // {{end}}

  /** Makes the empty state. */
  NezSymbols(int tables) {
    table = -1;
    text = null;
    tops = new NezSymbols[tables];
    // {{if needs "search"}}
    below = null;
    depth = 0;
    hiddenDepth = 0;
    indexes = new Index[tables];
    // {{end}}
  }

  private NezSymbols(NezSymbols parent, int table, String text) {
    this.table = table;
    this.text = text;
    if (parent.table == table || parent.table < 0) {
      tops = parent.tops;
    } else {
      tops = parent.tops.clone();
      tops[parent.table] = parent;
    }
    // {{if needs "search"}}
    below = parent.top(table);
    depth = depth(below) + 1;
    hiddenDepth = text == null ? depth : below == null ? 0 : below.hiddenDepth;
    indexes = parent.indexes;
    // {{end}}
  }

  // {{if needs "memo"}}
  /** Makes equal states that come from this one a single object, and returns this one. */
  NezSymbols intern() {
    interned = true;
    return this;
  }

  // {{end}}
  /** Returns this state with one more symbol. */
  NezSymbols push(int table, String text) {
    // {{if needs "memo"}}
    if (interned) {
      if (successors == null) {
        successors = new HashMap<>(2);
      }
      Push push = new Push(table, text);
      NezSymbols next = successors.get(push);
      if (next == null) {
        next = new NezSymbols(this, table, text).intern();
        successors.put(push, next);
      }
      return next;
    }
    // {{end}}
    return new NezSymbols(this, table, text);
  }
  // {{if needs "decimal"}}

  /** Returns this state with a decimal count, or null if the text is none. */
  NezSymbols pushDecimal(int table, String text) {
    long count = 0;
    for (int i = 0; i < text.length(); i++) {
      char digit = text.charAt(i);
      count = 10 * count + digit - '0';
      if (digit < '0' || digit > '9' || count > Integer.MAX_VALUE) {
        return null;
      }
    }
    return text.isEmpty() ? null : push(table, Long.toString(count));
  }
  // {{end}}
  // {{if needs "masked"}}

  /** Returns this state with the masked bits of a big-endian text as a count, or null if too large. */
  NezSymbols pushMasked(int table, long mask, String text) {
    long bits = 0;
    for (int i = Integer.max(0, text.length() - Long.BYTES); i < text.length(); i++) {
      bits = bits << 8 | text.charAt(i);
    }
    long count = (bits & mask) >>> Long.numberOfTrailingZeros(mask);
    return count >>> 31 == 0 ? push(table, Long.toString(count)) : null;
  }
  // {{end}}
  // {{if needs "local"}}

  /** Returns this state with the symbols of a table hidden. */
  NezSymbols hide(int table) {
    return latest(table) == null ? this : push(table, null);
  }
  // {{end}}

  /** Returns the latest visible symbol of a table, or null. */
  String latest(int table) {
    NezSymbols top = top(table);
    return top == null ? null : top.text;
  }

  private NezSymbols top(int table) {
    return table == this.table ? this : tops[table];
  }
  // {{if needs "search"}}

  /** Tells whether any visible symbol of a table equals the text. */
  boolean contains(int table, String text) {
    NezSymbols top = top(table);
    if (top == null) {
      return false;
    }
    if (indexes[table] == null) {
      indexes[table] = new Index();
    }
    return depth(indexes[table].find(top, text)) > top.hiddenDepth;
  }

  private static int depth(NezSymbols entry) {
    return entry == null ? 0 : entry.depth;
  }

  /** Finds symbols by text. Moving it to another state costs the entries in which the two differ. */
  private static final class Index {
    private final HashMap<String, NezSymbols> latest = new HashMap<>();
    private final ArrayDeque<NezSymbols> missing = new ArrayDeque<>();
    private NezSymbols indexed;

    /** Returns the latest entry with the text, from top down, or null. */
    NezSymbols find(NezSymbols top, String text) {
      for (NezSymbols wanted = top; wanted != indexed; ) {
        if (depth(wanted) > depth(indexed)) {
          missing.push(wanted);
          wanted = wanted.below;
        } else {
          latest.put(indexed.text, indexed.shadowed);
          indexed = indexed.below;
        }
      }
      while (!missing.isEmpty()) {
        indexed = missing.pop();
        indexed.shadowed = latest.put(indexed.text, indexed);
      }
      return latest.get(text);
    }
  }
  // {{end}}
  // {{if needs "memo"}}

  /** A key of the successors. Its order lets HashMap search texts of one hash as a tree. */
  private static final class Push implements Comparable<Push> {
    private final int table;
    private final String text;

    Push(int table, String text) {
      this.table = table;
      this.text = text;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Push
          && table == ((Push) other).table
          && Objects.equals(text, ((Push) other).text);
    }

    @Override
    public int compareTo(Push other) {
      if (table != other.table) {
        return table - other.table;
      }
      if (text == null || other.text == null) {
        return (text == null ? 0 : 1) - (other.text == null ? 0 : 1);
      }
      return text.compareTo(other.text);
    }

    @Override
    public int hashCode() {
      return 31 * Objects.hashCode(text) + table;
    }
  }
  // {{end}}
}
