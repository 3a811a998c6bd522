/// Tells why an input was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Whether the grammar or a limit stopped the parse.
    pub kind: ErrorKind,
    /// The farthest place where the grammar failed, in bytes from 0.
    pub offset: usize,
    /// The line of that place, from 1.
    pub line: usize,
    /// Its column, in characters from 1.
    pub column: usize,
    /// Such as `unexpected 'x'; expected ']' or ','`.
    pub message: String,
    /// What could have stood there, the likeliest first.
    pub expected: Vec<String>,
    /// The word, character or line end that stands there; empty at the end of the input.
    pub found: String,
}

/// What stopped a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ErrorKind {
    /// The input does not match.
    Syntax,
    /// It is nested too deeply or is too long, and may be valid.
    Limit,
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for Error {}

/// Returns the line and column of an offset, counted as those of an [`Error`] are.
/// An offset past the end of the input counts as the end.
#[must_use]
pub fn line_column<I: AsRef<[u8]> + ?Sized>(input: &I, offset: usize) -> (usize, usize) {
    let input = input.as_ref();
    let mut lines = input[..offset.min(input.len())].rsplit(|&byte| byte == b'\n');
    let last = lines.next().unwrap_or_default();
    (1 + lines.count(), 1 + characters(last).count())
}

impl Error {
    fn limit(input: &[u8], offset: usize, message: &str) -> Self {
        let (line, column) = line_column(input, offset);
        Self {
            kind: ErrorKind::Limit,
            offset,
            line,
            column,
            message: message.to_owned(),
            expected: Vec::new(),
            found: String::new(),
        }
    }

    /// Words a rejection, given the items in the order in which they were tried.
    fn syntax(input: &[u8], offset: usize, mut tried: Vec<&str>) -> Self {
        let mut seen = std::collections::HashSet::new();
        tried.retain(|&item| seen.insert(item) && (item != "any byte" || offset == input.len()));
        // What was tried last is most often what is required. Layout is the least help.
        let is_layout = |item: &&str| *item == "any byte" || EXPLAIN_LAYOUT.contains(item);
        let (layout, others): (Vec<_>, Vec<_>) = tried.into_iter().rev().partition(is_layout);
        let found = found_text(&input[offset..]);
        let (line, column) = line_column(input, offset);
        Self {
            kind: ErrorKind::Syntax,
            offset,
            line,
            column,
            message: message(found, if others.is_empty() { &layout } else { &others }),
            expected: others.into_iter().chain(layout).map(String::from).collect(),
            found: String::from_utf8_lossy(found).into_owned(),
        }
    }
}

fn message(found: &[u8], items: &[&str]) -> String {
    let what = match found {
        b"" => "end of input".to_owned(),
        b"\n" | b"\r\n" => "end of line".to_owned(),
        _ => quote(found),
    };
    for n in (1..=items.len().min(4)).rev() {
        let list = match n {
            _ if n < items.len() => items[..n].join(", ") + " or something else",
            1 => items[0].to_owned(),
            _ => items[..n - 1].join(", ") + " or " + items[n - 1],
        };
        let message = format!("unexpected {what}; expected {list}");
        if message.len() <= 80 || n == 1 {
            return message;
        }
    }
    format!("unexpected {what}")
}

/// Returns the character that starts `text`, and its length. A byte that starts
/// none has the length 1.
fn decode(text: &[u8]) -> (Option<char>, usize) {
    let length = match text.first() {
        None => return (None, 0),
        Some(&byte @ 0..=0x7f) => return (Some(char::from(byte)), 1),
        Some(byte) => byte.leading_ones() as usize,
    };
    match text.get(..length).map(std::str::from_utf8) {
        Some(Ok(valid)) => (valid.chars().next(), length),
        _ => (None, 1),
    }
}

/// Splits text into characters and stray bytes.
fn characters(mut text: &[u8]) -> impl Iterator<Item = (Option<char>, &[u8])> {
    std::iter::from_fn(move || {
        let (c, length) = decode(text);
        let (bytes, rest) = text.split_at(length);
        text = rest;
        (length > 0).then_some((c, bytes))
    })
}

/// Returns the word, the line end or the one character that starts `rest`.
fn found_text(rest: &[u8]) -> &[u8] {
    if rest.starts_with(b"\r\n") {
        return b"\r\n";
    }
    let in_word = |c: &char| {
        c.is_ascii_alphanumeric() || matches!(u32::from(*c), 0x5f | 0xc0..=0x1fff | 0x3040..=0xd7ff)
    };
    let word = characters(rest).map_while(|(c, _)| c.filter(in_word));
    let length: usize = word.take(24).map(char::len_utf8).sum();
    &rest[..length.max(decode(rest).1)]
}

/// Puts text in quotes, and spells out what would not show.
fn quote(text: &[u8]) -> String {
    let spelled = characters(text).map(|(c, bytes)| match c {
        Some(c @ ('\t' | '\n' | '\r' | '\'' | '\\')) => c.escape_default().to_string(),
        None | Some('\0'..='\x1f' | '\x7f') => format!("\\x{:02X}", bytes[0]),
        Some(c) => match u32::from(c) {
            code @ (0x80..=0xa0 | 0x2000..=0x200f | 0x2028..=0x202f | 0x205f..=0x206f | 0xfeff) => {
                format!("\\u{code:04X}")
            }
            _ => c.to_string(),
        },
    });
    format!("'{}'", spelled.collect::<String>())
}
