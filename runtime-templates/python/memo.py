_RECENT_SIZE = 256  # so few that most are freed before the cycle collector sees them
_COSTLY_WORK = 128

# The end of a match or -1, the state of the symbols after it, its edit or None, and
# whether that is a node.
_Result = tuple[int, int, Any, bool]

class _Memo:
    """Keeps the results of calls, by rule, offset and state of the symbols (0 if they do not matter).

    The recent ones are dropped whenever there are too many. Costly ones, which took many calls to
    compute, are kept until the parse ends, so recomputing a result takes a bounded number of calls.
    """

    # {{if .Tree}}
    edits: _Edits
    # {{end}}
    # {{if .SymbolMemo}}
    symbols: _Symbols
    # {{end}}

    def __init__(self) -> None:
        self.recent: dict[tuple[int, int, int], _Result] = {}
        self.costly: dict[tuple[int, int, int], _Result] = {}
        self.work = 0  # counts misses, but for those inside costly calls

    def recall(self, rule: int, pos: int, state: int) -> int:
        """Repeat a known call, with its edits and symbols, and return its result, or else -2."""
        key = rule, pos, state
        result = self.recent.get(key) or self.costly.get(key)
        if result is None:
            self.work += 1
            return -2
        # {{if .SymbolMemo}}
        if result[1] != state:
            self.symbols.replay(state, result[1])
        # {{end}}
        # {{if .Tree}}
        if result[2] is not None:
            self.edits.append(_copy(result[2]) if result[3] else result[2])
        # {{end}}
        return result[0]

    def remember(self, rule: int, pos: int, state: int, work: int, count: int, end: int) -> int:
        """Note and return the result of a call, which began at that work and left count edits."""
        after, edit, is_node = state, None, False
        # {{if .SymbolMemo}}
        if state and end != -1:
            after = self.symbols.symbol_state()
        # {{end}}
        # {{if .Tree}}
        if count:
            if count > 1:
                self.edits[-count:] = [self.edits[-count:]]
            edit = self.edits[-1]
            is_node = type(edit) is Node and edit.label is _UNLINKED
        # {{end}}
        table = self.recent
        if self.work - work >= _COSTLY_WORK:
            table, self.work = self.costly, work
        elif len(table) >= _RECENT_SIZE:
            table.clear()
        table[rule, pos, state] = end, after, edit, is_node
        return end
