import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import xtc.parser.ParseError;
import xtc.parser.ParseException;

/** Says where and why an input was rejected. Its message has the form "line:column: reason". */
public final class NezParseException extends ParseException {
  private static final long serialVersionUID = 1L;

  private final int offset;
  private final int line;
  private final int column;
  private final boolean limit;

  private NezParseException(byte[] input, int offset, String reason, boolean limit) {
    super(reason);
    int line = 1;
    int lineStart = 0;
    for (int i = 0; i < offset; i++) {
      if (input[i] == '\n') {
        line++;
        lineStart = i + 1;
      }
    }
    this.offset = offset;
    this.line = line;
    this.column = 1 + characters(ByteBuffer.wrap(input, lineStart, offset - lineStart));
    this.limit = limit;
  }

  /** Reports the farthest byte that the parser read, or the place of Rats!' own error if later. */
  static NezParseException syntax(byte[] input, int farthest, ParseError error) {
    int offset = Integer.max(farthest, error.index);
    String reason = "unexpected " + describe(input, offset);
    if (error.index == offset) {
      reason += ": " + error.msg;
    }
    return new NezParseException(input, offset, reason, false);
  }

  static NezParseException limit(String reason) {
    return new NezParseException(new byte[0], 0, reason, true);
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

  private static String describe(byte[] input, int offset) {
    if (offset == input.length) {
      return "end of input";
    }
    int b = input[offset] & 0xff;
    if (b >= ' ' && b <= '~') {
      return "'" + (char) b + "'";
    }
    return (b < 0x10 ? "byte 0x0" : "byte 0x") + Integer.toHexString(b);
  }

  /** Counts characters, and each byte that is not part of one. */
  private static int characters(ByteBuffer bytes) {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    CharBuffer chars = CharBuffer.allocate(bytes.remaining());
    for (CoderResult result; (result = decoder.decode(bytes, chars, true)).isError(); ) {
      bytes.position(bytes.position() + result.length());
      chars.position(chars.position() + result.length());
    }
    return Character.codePointCount(chars.array(), 0, chars.position());
  }
}
