// This program parses files and prints a line of JSON for each:
//
//     rustc -O --edition 2021 nez_grammar_main.rs
//     ./nez_grammar_main [--prefix] [--start RULE] FILE...

#[path = "nez_grammar.rs"]
mod parser;

use parser::{Error, ErrorKind, Options, Start};
// {{if .Tree}}
use parser::{Event, Label, Node, Tag};
// {{end}}
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs, thread};

/// The stack of the thread that parses. Half of it is for nesting.
const STACK_SIZE: usize = 64 << 20;

fn main() -> ExitCode {
    let mut args = env::args_os();
    let program = PathBuf::from(args.next().unwrap_or_default());
    let program = program.display();
    let usage = format!("usage: {program} [--prefix] [--start RULE] FILE...");
    let outcome = read_arguments(args)
        .map_err(|problem| format!("{problem}\n{usage}"))
        .and_then(|jobs| run_on_large_stack(jobs).map_err(|error| error.to_string()));
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(message) => {
            eprintln!("{program}: {message}");
            ExitCode::from(2)
        }
    }
}

/// An input file, and how to parse it.
type Job = (PathBuf, Options);

fn read_arguments(mut args: impl Iterator<Item = OsString>) -> Result<Vec<Job>, String> {
    let mut jobs = Vec::new();
    let mut options = Options {
        max_stack: STACK_SIZE / 2,
        ..Options::default()
    };
    while let Some(arg) = args.next() {
        match &*arg.to_string_lossy() {
            "--" => jobs.extend(args.by_ref().map(|file| (file.into(), options))),
            "--prefix" => options.prefix = true,
            "--start" => {
                let name = args.next().ok_or("--start needs a rule")?;
                let name = name.to_string_lossy();
                let start = Start::ALL.iter().find(|start| start.name() == name);
                options.start = *start.ok_or(format!("{name} is not a start rule"))?;
            }
            option if option.starts_with("--") => return Err(format!("unknown option {option}")),
            _ => jobs.push((PathBuf::from(&arg), options)),
        }
    }
    if jobs.is_empty() {
        return Err("no input file".to_owned());
    }
    Ok(jobs)
}

fn run_on_large_stack(jobs: Vec<Job>) -> io::Result<bool> {
    let builder = thread::Builder::new().stack_size(STACK_SIZE);
    let joined = builder.spawn(move || run(&jobs))?.join();
    joined.unwrap_or_else(|cause| std::panic::resume_unwind(cause))
}

/// Prints a line of JSON for each job, and tells whether all inputs were accepted.
fn run(jobs: &[Job]) -> io::Result<bool> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut accepted = true;
    for (path, options) in jobs {
        let file = path.to_string_lossy();
        let input = fs::read(path).map_err(|e| io::Error::new(e.kind(), format!("{file}: {e}")))?;
        write_string(&mut out, "{\"file\":", &file)?;
        // {{if .Tree}}
        match options.parse(&input) {
            Ok(tree) => {
                let consumed = tree.consumed();
                write!(out, ",\"ok\":true,\"consumed\":{consumed},\"tree\":")?;
                write_tree(&mut out, tree.root())?;
            }
            // {{else}}
        match options.recognize(&input) {
            Ok(consumed) => write!(out, ",\"ok\":true,\"consumed\":{consumed}")?,
            // {{end}}
            Err(error) => {
                accepted = false;
                write_error(&mut out, &error)?;
            }
        }
        out.write_all(b"}\n")?;
        out.flush()?;
    }
    Ok(accepted)
}

fn write_error(out: &mut impl Write, error: &Error) -> io::Result<()> {
    let kind = match error.kind {
        ErrorKind::Syntax => "syntax",
        ErrorKind::Limit => "limit",
    };
    write_string(out, ",\"ok\":false,\"error\":{\"kind\":", kind)?;
    write!(out, ",\"offset\":{}", error.offset)?;
    write!(out, ",\"line\":{},\"column\":{}", error.line, error.column)?;
    write_string(out, ",\"message\":", &error.message)?;
    if error.kind == ErrorKind::Syntax {
        out.write_all(b",\"expected\":[")?;
        for (i, item) in error.expected.iter().enumerate() {
            write_string(out, if i == 0 { "" } else { "," }, item)?;
        }
        write_string(out, "],\"found\":", &error.found)?;
    }
    out.write_all(b"}")
}

// {{if .Tree}}
fn write_tree(out: &mut impl Write, root: Node<'_>) -> io::Result<()> {
    let mut opening = "{";
    for event in root.walk() {
        match event {
            Event::Enter(node) => {
                out.write_all(opening.as_bytes())?;
                write_node(out, node)?;
                opening = "{";
            }
            Event::Leave(node) => {
                out.write_all(if node.is_leaf() { b"}" } else { b"]}" })?;
                opening = ",{";
            }
        }
    }
    Ok(())
}

/// Writes the members of a node, up to its first child.
fn write_node(out: &mut impl Write, node: Node<'_>) -> io::Result<()> {
    if let Some(label) = node.label().map(Label::name) {
        write_string(out, "\"label\":", label)?;
        out.write_all(b",")?;
    }
    write_string(out, "\"tag\":", node.tag().map_or("", Tag::name))?;
    let span = node.span();
    write!(out, ",\"start\":{},\"end\":{}", span.start, span.end)?;
    if !node.is_leaf() {
        return out.write_all(b",\"children\":[");
    }
    if let Ok(text) = std::str::from_utf8(node.bytes()) {
        return write_string(out, ",\"text\":", text);
    }
    out.write_all(b",\"hex\":\"")?;
    for byte in node.bytes() {
        write!(out, "{byte:02x}")?;
    }
    out.write_all(b"\"")
}
// {{end}}

/// Writes `before` as it is, and then a string of JSON.
fn write_string(out: &mut impl Write, before: &str, text: &str) -> io::Result<()> {
    write!(out, "{before}\"")?;
    let mut done = 0;
    for (at, sign) in text.match_indices(|c: char| c == '"' || c == '\\' || c.is_control()) {
        out.write_all(&text.as_bytes()[done..at])?;
        done = at + sign.len();
        for c in sign.chars() {
            match c {
                '"' | '\\' => write!(out, "\\{c}")?,
                _ => write!(out, "\\u{:04x}", u32::from(c))?,
            }
        }
    }
    write!(out, "{}\"", &text[done..])
}
