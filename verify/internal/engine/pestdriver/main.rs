//! Runs a pest grammar as neztrans's drivers run a translated one.
//!
//!     driver [--prefix] [--start RULE] FILE...   prints a line of JSON for each file
//!     driver --property NAME                     prints the ranges of a Unicode built-in

// A grammar may have a rule named like any variable here.
#![allow(bindings_with_variant_name)]

use pest::iterators::Pair;
use pest::Parser;
use std::io::{self, Write};
use std::{env, fs, panic, thread};

// Defines the parser Grammar, its Rule, and STARTS: the name of each start rule, with
// a rule that only calls it. That caller's pair is the root, and tells how much was
// consumed even if the start rule is silent.
include!("grammar.rs");

/// pest recurses as deeply as its input nests.
const STACK_SIZE: usize = 512 << 20;

fn write_string(out: &mut dyn Write, text: &str) -> io::Result<()> {
    write!(out, "\"")?;
    for c in text.chars() {
        match c {
            '"' | '\\' | '\0'..='\x1F' => write!(out, "\\u{:04x}", u32::from(c))?,
            _ => write!(out, "{}", c)?,
        }
    }
    write!(out, "\"")
}

fn write_node(out: &mut dyn Write, tag: &str, pair: Pair<Rule>) -> io::Result<()> {
    let span = pair.as_span();
    write!(out, "{{")?;
    #[cfg(feature = "extras")]
    if let Some(label) = pair.as_node_tag() {
        write!(out, r#""label":"{}","#, label)?;
    }
    write!(out, r#""tag":"{}","#, tag.trim_start_matches("r#"))?;
    write!(out, r#""start":{},"end":{},"#, span.start(), span.end())?;
    let children = pair.into_inner();
    if children.peek().is_none() {
        write!(out, r#""text":"#)?;
        write_string(out, span.as_str())?;
        return write!(out, "}}");
    }
    for (i, child) in children.enumerate() {
        write!(out, "{}", if i == 0 { r#""children":["# } else { "," })?;
        write_node(out, &format!("{:?}", child.as_rule()), child)?;
    }
    write!(out, "]}}")
}

fn write_failure(out: &mut dyn Write, kind: &str, message: &str) -> io::Result<()> {
    write!(out, r#""ok":false,"error":{{"kind":"{}","#, kind)?;
    write!(out, r#""offset":0,"line":1,"column":1,"message":"#)?;
    write_string(out, message)?;
    write!(out, "}}")
}

fn write_result(out: &mut dyn Write, start: Rule, input: &str, prefix: bool) -> io::Result<()> {
    let root = match panic::catch_unwind(|| Grammar::parse(start, input).ok()) {
        Ok(pairs) => pairs.and_then(|mut pairs| pairs.next()),
        Err(_) => return write_failure(out, "limit", "pest panics, as on an empty stack"),
    };
    match root {
        Some(root) if prefix || root.as_span().end() == input.len() => {
            let consumed = root.as_span().end();
            write!(out, r#""ok":true,"consumed":{},"tree":"#, consumed)?;
            write_node(out, "", root)
        }
        Some(_) => write_failure(out, "syntax", "pest leaves text over"),
        None => write_failure(out, "syntax", "pest rejects the input"),
    }
}

/// Prints each code point at which the property starts or stops holding.
fn write_property(out: &mut dyn Write, name: &str) -> io::Result<()> {
    if let Some(holds) = pest::unicode::by_name(name) {
        let mut inside = false;
        for c in '\0'..=char::MAX {
            if holds(c) != inside {
                inside = !inside;
                writeln!(out, "{}", u32::from(c))?;
            }
        }
    }
    out.flush()
}

fn run() -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout());
    let (mut start, mut prefix) = (STARTS[0].1, false);
    let mut args = env::args().skip(1);
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--prefix" => prefix = true,
            "--property" => write_property(&mut out, &args.next().expect("a name"))?,
            "--start" => {
                let name = args.next().expect("a rule");
                start = STARTS.iter().find(|s| s.0 == name).expect("a start").1;
            }
            file => {
                let input = fs::read_to_string(file)?;
                write!(out, r#"{{"file":"#)?;
                write_string(&mut out, file)?;
                write!(out, ",")?;
                write_result(&mut out, start, &input, prefix)?;
                writeln!(out, "}}")?;
                out.flush()?;
            }
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let parser = thread::Builder::new().stack_size(STACK_SIZE).spawn(run)?;
    parser.join().unwrap_or_else(|e| panic::resume_unwind(e))
}
