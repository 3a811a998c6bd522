def _run(
    source: str | bytes, start: str, max_depth: int, filename: str, *, build: bool, prefix: bool
) -> tuple[_Parser, int]:
    """Match the source and, if it is rejected, go over it again to say why."""
    if start not in STARTS:
        raise ValueError(f"{start!r} is not a start rule; choose from {STARTS}")
    if max_depth < 1:
        raise ValueError("max_depth must be positive")
    data = _encoded(source)
    number = STARTS.index(start)
    # If the caller has used up much of this thread's stack, a second try leaves it alone.
    for depth in (min(_calls_per_thread(), max_depth), 0):
        parser = _Parser(data, max_depth - depth)
        try:
            end = _ENTRIES[number][build](parser, depth)
        except RecursionError:
            stopped_at = 0
            continue
        except _TooDeepError as error:
            stopped_at = error.args[0]
            break
        finally:
            parser.close()
        if end == len(data) or (prefix and end != -1):
            return parser, end
        del parser
        raise _rejection(source, data, filename, *_explain(data, number))
    raise _located(LimitError, "the input is nested too deeply", source, data, filename, stopped_at)

def _calls_per_thread() -> int:
    return sys.getrecursionlimit() // 2

class _TooDeepError(Exception):
    """Ends a parse at the offset in its argument."""

class _State:
    """The state of one parse."""

    def __init__(self, data: bytes, spare_depth: int) -> None:
        self.data = data
        self.end = len(data)
        self.spare_depth = spare_depth  # calls that may nest beyond those of the running thread
        self.helpers: list[_Helper] = []  # each carries on for the one before
        self.busy_helpers = 0
        # {{if .Tree}}
        self.edits: _Edits = []
        # {{end}}
        # {{if .Symbols}}
        self.symbols = _Symbols(data)
        # {{end}}
        # {{if .Memo}}
        self.memo = _Memo()
        # {{if .Tree}}
        self.memo.edits = self.edits
        # {{end}}
        # {{if .SymbolMemo}}
        self.memo.symbols = self.symbols
        # {{end}}
        # {{end}}

    def deeper(self, rule: Callable[[int, int], int], pos: int) -> int:
        """Call a rule on another thread, and wait for it.

        Each thread has the whole recursion limit to itself. Raising the limit instead would
        affect all threads, and lowering it again can abort the interpreter.
        """
        depth = min(_calls_per_thread(), self.spare_depth)
        if depth == 0:
            raise _TooDeepError(pos)
        if self.busy_helpers == len(self.helpers):
            self.helpers.append(_Helper())
            try:
                self.helpers[-1].start()
            except RecursionError:  # for _run to try again
                raise
            except RuntimeError:  # the system has no thread to give
                raise _TooDeepError(pos) from None
        helper = self.helpers[self.busy_helpers]
        self.spare_depth -= depth
        self.busy_helpers += 1
        end = helper.call(functools.partial(rule, pos, depth))
        self.busy_helpers -= 1
        self.spare_depth += depth
        return end

    def close(self) -> None:
        """End the helper threads."""
        if self.busy_helpers:
            # After an interrupt, one is still parsing. The next rule that it calls now raises an error.
            del self.data
        for helper in self.helpers:
            helper.stop()

class _Helper(threading.Thread):
    """Makes calls for another thread. Unlike an executor, it works after the main thread has ended."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.calls: SimpleQueue[Callable[[], int] | None] = SimpleQueue()
        self.outcomes: SimpleQueue[int | BaseException] = SimpleQueue()

    def run(self) -> None:
        while call := self.calls.get():
            try:
                self.outcomes.put(call())
            except BaseException as error:
                self.outcomes.put(error)

    def call(self, function: Callable[[], int]) -> int:
        self.calls.put(function)
        outcome = self.outcomes.get()
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome

    def stop(self) -> None:
        self.calls.put(None)
        if self.is_alive():
            self.join()
