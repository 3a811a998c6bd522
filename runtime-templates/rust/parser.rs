/// What a rule returns in place of an offset.
const FAIL: usize = usize::MAX;

const MAX_INPUT: usize = 4_000_000_000;

/// The result of a rule that may nest deeply. An error is the offset at which
/// the stack ran out.
type Nested = Result<usize, usize>;

/// The state of one pass over an input.
#[derive(Default)]
struct Parser<'i> {
    input: &'i [u8],
    // {{if needs "enter"}}
    stack: StackBounds,
    // {{end}}
    // {{if .Tree}}
    /// A stack of what is on the way to becoming nodes.
    edits: Vec<Cell>,
    /// Runs of children. They may be shared, and so never change.
    cells: Vec<Cell>,
    // {{end}}
    // {{if .Symbols}}
    symbols: Symbols/*{{if or .Search .SymbolMemo}}*/<'i>/*{{end}}*/,
    // {{end}}
    // {{if .Memo}}
    memo: Memo,
    // {{end}}
}

// {{if needs "enter"}}
/// The addresses at which frames may lie, whichever way the stack grows.
#[derive(Default)]
struct StackBounds {
    low: usize,
    span: usize,
}

impl StackBounds {
    fn around_here(reach: usize) -> Self {
        let span = reach.saturating_mul(2);
        let low = stack_address().wrapping_sub(span / 2);
        Self { low, span }
    }
}

#[inline]
fn stack_address() -> usize {
    let local = std::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr() as usize
}
// {{end}}

impl<'i> Parser<'i> {
    fn new(input: &'i [u8]) -> Self {
        // {{if or .Tree .Symbols .Memo (needs "enter")}}
        Self {
            input,
            ..Self::default()
        }
        // {{else}}
        Self { input }
        // {{end}}
    }

    // {{if needs "enter"}}
    /// Starts a call that may nest deeply.
    #[inline]
    fn enter(&self, pos: usize) -> Result<(), usize> {
        if stack_address().wrapping_sub(self.stack.low) > self.stack.span {
            return Err(pos);
        }
        Ok(())
    }
    // {{end}}

    // {{if needs "skipTo"}}{{use "skipToEither"}}
    /// Returns the offset of the next stop, or the end of the input.
    #[inline]
    fn skip_to(&self, pos: usize, stop: u8) -> usize {
        self.skip_to_either(pos, stop, stop)
    }
    // {{end}}

    // {{if needs "skipToEither"}}
    /// Returns the offset of the next `a` or `b`, or the end of the input. It looks
    /// at eight bytes at a time.
    #[inline]
    fn skip_to_either(&self, mut pos: usize, a: u8, b: u8) -> usize {
        const ONES: u64 = 0x0101_0101_0101_0101;
        let input = self.input;
        while let Some(Ok(bytes)) = input.get(pos..pos + 8).map(<[u8; 8]>::try_from) {
            let word = u64::from_le_bytes(bytes);
            let (x, y) = (word ^ (ONES * u64::from(a)), word ^ (ONES * u64::from(b)));
            let zeros = ((x.wrapping_sub(ONES) & !x) | (y.wrapping_sub(ONES) & !y)) & (ONES << 7);
            if zeros != 0 {
                return pos + zeros.trailing_zeros() as usize / 8;
            }
            pos += 8;
        }
        while pos < input.len() && input[pos] != a && input[pos] != b {
            pos += 1;
        }
        pos
    }
    // {{end}}

    // {{if needs "caseless"}}
    /// Tells whether the text stands at `pos`, with ASCII letters in any case.
    fn caseless(&self, pos: usize, text: &[u8]) -> bool {
        let here = self.input.get(pos..pos + text.len());
        matches!(here, Some(here) if here.eq_ignore_ascii_case(text))
    }
    // {{end}}

    // {{if needs "strideSpaces" "strideRange" "strideText"}}
    /// Moves over bytes eight at a time, and may leave the last few. `stops` takes a word of
    /// them and one with a 1 in each byte, and returns a word whose lowest set bit is in the
    /// first byte not to move over.
    #[inline]
    fn stride(&self, mut pos: usize, stops: impl Fn(u64, u64) -> u64) -> usize {
        while let Some(Ok(bytes)) = self.input.get(pos..pos + 8).map(<[u8; 8]>::try_from) {
            let found = stops(u64::from_le_bytes(bytes), 0x0101_0101_0101_0101);
            if found != 0 {
                return pos + found.trailing_zeros() as usize / 8;
            }
            pos += 8;
        }
        pos
    }
    // {{end}}

    // {{if needs "strideSpaces"}}
    #[inline]
    fn stride_spaces(&self, pos: usize) -> usize {
        if self.input.get(pos) != Some(&b' ') {
            return pos;
        }
        self.stride(pos, |word, ones| word ^ (ones * u64::from(b' ')))
    }
    // {{end}}

    // {{if needs "strideRange"}}
    /// Takes the bytes in a range of ASCII.
    #[inline]
    fn stride_range(&self, pos: usize, lo: u8, hi: u8) -> usize {
        self.stride(pos, |word, ones| {
            let (lo, hi) = (ones * u64::from(lo), ones * u64::from(hi));
            (word.wrapping_sub(lo) | hi.wrapping_sub(word)) & (ones << 7)
        })
    }
    // {{end}}

    // {{if needs "strideText"}}
    /// Takes ASCII from `lo` on, but for `a` and `b`.
    #[inline]
    fn stride_text(&self, pos: usize, lo: u8, a: u8, b: u8) -> usize {
        self.stride(pos, |word, ones| {
            let equal = |byte: u8| (word ^ (ones * u64::from(byte))).wrapping_sub(ones);
            (word | word.wrapping_sub(ones * u64::from(lo)) | equal(a) | equal(b)) & (ones << 7)
        })
    }
    // {{end}}

    // {{if needs "strideChars"}}
    /// Moves over well-formed characters outside ASCII.
    fn stride_chars(&self, mut pos: usize) -> usize {
        loop {
            match self.skip_any_char(pos) {
                FAIL => return pos,
                after => pos = after,
            }
        }
    }
    // {{end}}

    // {{if needs "skipAnyChar" "strideChars"}}
    /// Returns the offset after a well-formed character outside ASCII, or `FAIL`.
    #[inline]
    fn skip_any_char(&self, pos: usize) -> usize {
        match self.input[pos..] {
            [0xc2..=0xdf, 0x80..=0xbf, ..] => pos + 2,
            // Overlong forms, surrogates, and all past U+10FFFF.
            [0xe0, 0..=0x9f, ..] | [0xf0, 0..=0x8f, ..] => FAIL,
            [0xed, 0xa0..=0xff, ..] | [0xf4, 0x90..=0xff, ..] => FAIL,
            [0xe0..=0xef, 0x80..=0xbf, 0x80..=0xbf, ..] => pos + 3,
            [0xf0..=0xf4, 0x80..=0xbf, 0x80..=0xbf, 0x80..=0xbf, ..] => pos + 4,
            _ => FAIL,
        }
    }
    // {{end}}

    // {{if needs "skipChar"}}
    /// Returns the offset after a well-formed character outside ASCII that is in a
    /// table, or `FAIL`. A table lists the code points at which its ranges start and stop.
    fn skip_char(&self, pos: usize, table: &[u32]) -> usize {
        let (Some(c), length) = decode(&self.input[pos..]) else {
            return FAIL;
        };
        match table.partition_point(|&bound| bound <= u32::from(c)) % 2 {
            0 => FAIL,
            _ => pos + length,
        }
    }
    // {{end}}
}
