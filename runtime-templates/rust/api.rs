// This parser needs Rust 1.65 and nothing else.
//
//     mod nez_grammar;
// {{if .Tree}}
//     let tree = nez_grammar::parse(input)?;
// {{else}}
//     nez_grammar::recognize(input)?;
// {{end}}

// {{range .Enums}}
/// /*{{.Doc}}*/
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)] // the names are the grammar's
pub enum /*{{.Name}}*/ /*{{.Variants}}*/

#[allow(dead_code)]
#[rustfmt::skip]
impl /*{{.Name}}*/ {
    /// Every variant, in order.
    pub const ALL: &'static [Self] = &[/*{{.All}}*/];

    /// Returns the name as the grammar spells it.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            // {{range .Arms}}
            /*{{.}}*/,
            // {{end}}
        }
    }
}

// {{end}}

/// The bytes of stack that a parse may use, unless [`Options`] says otherwise:
/// half of what a thread has by default.
pub const DEFAULT_MAX_STACK: usize = if cfg!(any(windows, target_family = "wasm")) {
    512 * 1024
} else {
    1024 * 1024
};

/// Varies a parse. The default matches the whole input against the first start rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The rule to match.
    pub start: Start,
    /// Whether to accept a match that leaves input over.
    pub prefix: bool,
    /// The bytes of stack that the parse may use. Input that needs more gives
    /// an error of the kind [`ErrorKind::Limit`].
    pub max_stack: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            start: Start::ALL[0],
            prefix: false,
            max_stack: DEFAULT_MAX_STACK,
        }
    }
}

// {{if .Tree}}
/// Matches the whole input, which is text or bytes, and returns its tree.
///
/// # Errors
///
/// Fails if the grammar rejects the input, or a limit stops the parse.
#[allow(dead_code)]
pub fn parse<I: AsRef<[u8]> + ?Sized>(input: &I) -> Result<Tree<'_>, Error> {
    Options::default().parse(input)
}
// {{end}}

/// Matches the whole input, which is text or bytes, and builds no tree.
///
/// # Errors
///
/// Fails if the grammar rejects the input, or a limit stops the parse.
#[allow(dead_code)]
pub fn recognize<I: AsRef<[u8]> + ?Sized>(input: &I) -> Result<(), Error> {
    Options::default().recognize(input).map(drop)
}

impl Options {
    // {{if .Tree}}
    /// Is [`parse`] with these options.
    ///
    /// # Errors
    ///
    /// Fails if the grammar rejects the input, or a limit stops the parse.
    pub fn parse<I: AsRef<[u8]> + ?Sized>(self, input: &I) -> Result<Tree<'_>, Error> {
        self.build(input.as_ref())
    }

    fn build(self, input: &[u8]) -> Result<Tree<'_>, Error> {
        let mut parser = Parser::new(input);
        parser.cells.reserve((input.len() / 8).min(1 << 20));
        let (parser, end) = self.run(parser, Parser::start_parsing)?;
        parser.into_tree(end)
    }
    // {{end}}

    /// Is [`recognize`] with these options, and returns the length of the match.
    ///
    /// # Errors
    ///
    /// Fails if the grammar rejects the input, or a limit stops the parse.
    pub fn recognize<I: AsRef<[u8]> + ?Sized>(self, input: &I) -> Result<usize, Error> {
        let (_, end) = self.run(Parser::new(input.as_ref()), Parser::start_matching)?;
        Ok(end)
    }

    /// Matches the input and, if it is rejected, goes over it again to say why.
    fn run<'i>(
        self,
        mut parser: Parser<'i>,
        start: fn(&mut Parser<'i>, Start, usize) -> Nested,
    ) -> Result<(Parser<'i>, usize), Error> {
        let input = parser.input;
        if input.len() > MAX_INPUT {
            return Err(Error::limit(input, 0, "the input is longer than 4 GB"));
        }
        // {{if needs "enter"}}
        parser.stack = StackBounds::around_here(self.max_stack);
        // {{end}}
        let end = start(&mut parser, self.start, 0)
            .map_err(|pos| Error::limit(input, pos, "the input is nested too deeply"))?;
        if end == input.len() || (self.prefix && end != FAIL) {
            return Ok((parser, end));
        }
        parser = Parser::new(input);
        Err(explain(parser, self.start))
    }
}

// {{include "error.rs"}}

// {{if .Tree}}
// {{include "node.rs"}}
// {{end}}

// {{include "parser.rs"}}

// {{if .Tree}}
// {{include "tree.rs"}}
// {{end}}

// {{if .Symbols}}
// {{include "symbols.rs"}}
// {{end}}

// {{if .Memo}}
// {{include "memo.rs"}}
// {{end}}

// {{include "explain.rs"}}

// {{.Doc}}

// Each rule takes an offset, and returns the one after its match or FAIL. A grammar
// may repeat itself or say what has no effect, and then so does its code.
#[allow(unused_assignments, clippy::almost_swapped)]
#[allow(clippy::if_same_then_else, clippy::never_loop)]
#[rustfmt::skip]
impl Parser<'_> /*{{.Functions}}*/

// {{.Data}}
