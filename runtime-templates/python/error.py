class ParseError(SyntaxError):
    """Tells why a source was not accepted. As in any SyntaxError, offset is a column."""

    lineno: int
    offset: int
    position: int = 0  # the index in the source of the farthest failure
    expected: tuple[str, ...] = ()  # what could have stood there, the likeliest first
    found: str = ""  # the word, character or line end that does; "" at the end

    def __str__(self) -> str:
        return f"{self.filename}:{self.lineno}:{self.offset}: {self.msg}"

class LimitError(ParseError):
    """The nesting limit stopped the parse, so the source may be valid."""

def line_column(source: str | bytes, index: int) -> tuple[int, int]:
    """Return the line and column of an index, such as a node's start. Both count from 1."""
    if not 0 <= index <= len(source):
        raise IndexError("the index lies outside the source")
    before = source[:index] if isinstance(source, str) else _decoded(source[:index])
    return before.count("\n") + 1, len(before) - before.rfind("\n")

def _located(
    kind: type[ParseError], message: str, source: str | bytes, data: bytes, filename: str, pos: int
) -> ParseError:
    end = data.find(b"\n", pos)
    line = data[data.rfind(b"\n", 0, pos) + 1 : len(data) if end == -1 else end]
    shown = line.decode("utf-8", "replace") if len(line) <= 1000 else None  # in a traceback
    row, column = line_column(data, pos)
    error = kind(message, (filename, row, column, shown, row, column + 1))
    error.position = _index(source, data, pos)
    return error

def _rejection(source: str | bytes, data: bytes, filename: str, pos: int, tried: list[str]) -> ParseError:
    """Word a syntax error, given the items in the order in which they were tried."""
    # What was tried last is most often what is required. Layout is the least help.
    items = [item for item in reversed(tried) if item != "any byte" or pos == len(data)]
    minor = [item for item in items if item == "any byte" or item in _EXPLAIN_LAYOUT]
    major = [item for item in items if item not in minor]
    found = _found(_decoded(data[pos : pos + 96]))
    ends = {"": "end of input", "\n": "end of line", "\r\n": "end of line"}
    message = unexpected = f"unexpected {ends.get(found) or _quoted(found)}"
    listed = major or minor
    for count in range(min(len(listed), 4), 0, -1):
        *others, last = listed if count == len(listed) else [*listed[:count], "something else"]
        choices = f"{', '.join(others)} or {last}" if others else last
        message = f"{unexpected}; expected {choices}"
        if len(message.encode()) <= 80:
            break
    error = _located(ParseError, message, source, data, filename, pos)
    error.expected = (*major, *minor)
    error.found = "\ufffd" if "\udc80" <= found <= "\udcff" else found
    return error

def _found(rest: str) -> str:
    """Return the word, the line end or the one character that starts rest."""
    word = re.match("\r\n|[0-9A-Za-z_\xc0-\u1fff\u3040-\ud7ff]{1,24}", rest)
    return word[0] if word else rest[:1]

def _quoted(text: str) -> str:
    """Put text in quotes, and spell out what would not show."""

    def escape(char: re.Match[str]) -> str:
        code = ord(char[0])
        short = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "'": r"\'", "\\": r"\\"}
        is_byte = code < 0x80 or 0xDC80 <= code <= 0xDCFF
        return short.get(char[0]) or (rf"\x{code & 0xFF:02X}" if is_byte else rf"\u{code:04X}")

    hidden = r"['\\\x00-\x1f\x7f-\xa0\u2000-\u200f\u2028-\u202f\u205f-\u206f\ufeff\udc80-\udcff]"
    return f"'{re.sub(hidden, escape, text)}'"
