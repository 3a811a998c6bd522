# The kinds of symbol. A barrier hides the earlier symbols of its table, and an indexed
# symbol is in a table that is searched.
_BARRIER, _PLAIN_SYMBOL, _INDEXED_SYMBOL, _COUNT_SYMBOL = range(4)

# What a symbol says: its table, kind, text and count.
_Content = tuple[int, int, bytes, int]

class _Symbol:
    __slots__ = ("count", "kind", "listed", "previous", "state", "table", "text", "visible")

    def __init__(self, content: _Content, previous: _Symbol | None) -> None:
        self.table, self.kind, self.text, self.count = content
        self.previous: _Symbol = previous or self  # in its table
        # The texts of the indexed symbols since the table's latest barrier, which all share the set.
        self.visible: set[bytes] = set() if self.kind == _BARRIER else self.previous.visible
        self.listed = self.kind == _INDEXED_SYMBOL and self.text not in self.visible
        self.state = 0  # the number of the stack up to here; 0 until it is asked for

class _Symbols:
    """The stack of the symbols of all tables."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.stack: list[_Symbol] = []
        self.latest = [_Symbol((table, _BARRIER, b"", 0), None) for table in range(_TABLES)]
        # {{if .SymbolMemo}}
        # A state is a lower one and a symbol. That of the empty stack has the number 1.
        self.numbers: dict[tuple[int, _Content], int] = {}
        self.states: dict[int, tuple[int, _Content]] = {}
        # {{end}}

    def declare(self, table: int, kind: int, start: int, end: int) -> None:
        """Push the text of a span, or a count, which is both start and end."""
        self.push((table, kind, self.data[start:end], start if kind == _COUNT_SYMBOL else 0))

    def push(self, content: _Content) -> None:
        symbol = _Symbol(content, self.latest[content[0]])
        if symbol.listed:
            symbol.visible.add(symbol.text)
        self.latest[symbol.table] = symbol
        self.stack.append(symbol)

    def unwind(self, height: int) -> None:
        while len(self.stack) > height:
            symbol = self.stack.pop()
            self.latest[symbol.table] = symbol.previous
            if symbol.listed:
                symbol.visible.remove(symbol.text)

    def exists(self, table: int) -> bool:
        return self.latest[table].kind != _BARRIER

    # {{if needs "existsText"}}
    def exists_text(self, table: int, text: bytes) -> bool:
        return text in self.latest[table].visible
    # {{end}}

    # {{if needs "isLatest"}}
    def is_latest(self, table: int, start: int, end: int) -> bool:
        symbol = self.latest[table]
        return symbol.kind != _BARRIER and symbol.text == self.data[start:end]
    # {{end}}

    # {{if needs "isKnown"}}
    def is_known(self, table: int, start: int, end: int) -> bool:
        return self.data[start:end] in self.latest[table].visible
    # {{end}}

    # {{if needs "skipLatest"}}
    def skip_latest(self, table: int, pos: int) -> int:
        """Match the latest symbol. The text of a barrier is empty."""
        text = self.latest[table].text
        return pos + len(text) if self.data.startswith(text, pos) else -1
    # {{end}}

    # {{if needs "latestCount"}}
    def latest_count(self, table: int) -> int:
        return self.latest[table].count
    # {{end}}

    # {{if needs "decimalCount"}}
    def decimal_count(self, start: int, end: int) -> int:
        """Read a span as a count, or return -1."""
        text = self.data[start:end]
        if not text.isdigit():
            return -1
        count = int(text.lstrip(b"0")[:11] or b"0")  # eleven digits are already too many
        return count if count < 1 << 31 else -1
    # {{end}}

    # {{if needs "maskedCount"}}
    def masked_count(self, start: int, end: int, mask: int, shift: int) -> int:
        """Read some bits of a big-endian number as a count, or return -1."""
        count = (int.from_bytes(self.data[start:end], "big") & mask) >> shift
        return count if count < 1 << 31 else -1
    # {{end}}

    # {{if .SymbolMemo}}
    def symbol_state(self) -> int:
        """Return a number that only stacks with the same content share."""
        height = len(self.stack)
        while height and not self.stack[height - 1].state:
            height -= 1
        state = self.stack[height - 1].state if height else 1
        for symbol in self.stack[height:]:
            step = state, (symbol.table, symbol.kind, symbol.text, symbol.count)
            state = symbol.state = self.numbers.setdefault(step, len(self.numbers) + 2)
            self.states[state] = step
        return state

    def replay(self, now: int, later: int) -> None:
        """Push the symbols that lead from the present state to a later one."""
        path = []
        while later != now:
            path.append(later)
            later = self.states[later][0]
        for state in reversed(path):
            self.push(self.states[state][1])
            self.stack[-1].state = state
    # {{end}}
