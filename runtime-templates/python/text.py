def _encoded(source: str | bytes) -> bytes:
    if isinstance(source, str):
        return source.encode("utf-8", "surrogatepass")
    return source if isinstance(source, bytes) else bytes(memoryview(source))

def _decoded(data: bytes) -> str:
    """Each byte that is not UTF-8 becomes one lone surrogate."""
    return data.decode("utf-8", "surrogateescape")

# For bytes.translate: 1 for a byte that starts a character, and 0 for any other.
_STARTS_CHAR = bytes(byte >> 6 != 2 for byte in range(256))

def _index(source: str | bytes, data: bytes, pos: int) -> int:
    """Turn an offset in data into an index of the source, whose encoding it is."""
    return data[:pos].translate(_STARTS_CHAR).count(1) if isinstance(source, str) else pos

# {{if needs "pattern"}}

def _pattern(name: str, source: bytes) -> Callable[[bytes, int], re.Match[bytes] | None]:
    """Return the value of a global that becomes a compiled pattern's match on its first call."""

    def first_call(data: bytes, pos: int) -> re.Match[bytes] | None:
        compiled = re.compile(source, re.DOTALL)
        globals()[name] = compiled.match
        return compiled.match(data, pos)

    return first_call

# {{end}}

# {{if needs "surePattern"}}{{use "pattern"}}

def _sure_pattern(name: str, source: bytes) -> Callable[[bytes, int], re.Match[bytes]]:
    """Like _pattern, for one that matches everywhere."""
    return _pattern(name, source)  # type: ignore[return-value]

# {{end}}

# {{if needs "caseless"}}

def _caseless(data: bytes, pos: int, text: bytes) -> bool:
    return data[pos : pos + len(text)].lower() == text

# {{end}}

# {{if needs "skipChar"}}

def _skip_char(data: bytes, pos: int, bounds: tuple[int, ...]) -> int:
    """Match a character outside ASCII, given the code points at which ranges start and stop."""
    char = _decoded(data[pos : pos + 4])[:1]
    if char and bisect_right(bounds, ord(char)) % 2:
        return pos + len(char.encode())
    return -1

# {{end}}
