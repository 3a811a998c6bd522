//! Uses the parsers that TestAPI writes, and panics if one misbehaves.

mod all_names;
mod chain;
mod list;
mod type_parser;

use list::{ErrorKind, Event, Label, Node, Options, Start, Tag};

fn nodes() {
    let tree = list::parse("12,nil,a7 !").unwrap();
    let root = tree.root();
    let want = r#"[#List $first=[#Number "12"] [#Number "0"] [#Bang [#Number "7"]]]"#;
    assert_eq!(root.to_string(), want);
    assert_eq!((root.tag(), root.label()), (Some(Tag::List), None));
    assert_eq!((root.span(), tree.consumed()), (0..11, 11));
    assert_eq!((root.is_leaf(), root.bytes()), (false, &b""[..]));
    let first = root.get(Label::First).unwrap();
    assert_eq!(first.to_string(), r#"[#Number "12"]"#);
    assert!(first.get(Label::First).is_none() && root.child(3).is_none());
    assert_eq!(root.child(1).unwrap().text(), "0");
    assert_eq!(root.children().len(), 3);
    let spans: Vec<_> = root.children().rev().map(Node::span).collect();
    assert_eq!(spans, [7..11, 3..6, 0..2]);
    assert_eq!((Tag::Bang.name(), Label::First.name()), ("Bang", "first"));

    let (mut walk, mut steps) = (root.walk(), String::new());
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(node) if node.tag() == Some(Tag::Bang) => walk.skip_children(),
            Event::Enter(_) => steps.push('('),
            Event::Leave(_) => steps.push(')'),
        }
    }
    assert_eq!(steps, "(()()))");

    let bytes = chain::parse(b"\xff").unwrap();
    assert_eq!(bytes.root().bytes(), b"\xff");
    assert_eq!(bytes.root().text(), "\u{fffd}");
    assert_eq!(bytes.root().tag(), None);
}

fn names() {
    use all_names::{Label, Start, Tag};
    assert_eq!(Start::ALL, [Start::ALL2]);
    assert_eq!(Label::ALL, [Label::ALL2]);
    assert_eq!((Tag::ALL2.name(), Tag::Self2.name()), ("ALL", "Self"));
}

fn options() {
    let options = Options {
        start: Start::Number,
        prefix: true,
        ..Options::default()
    };
    assert_eq!(options.recognize("12,3"), Ok(2));
    assert_eq!(options.parse("12,3").unwrap().consumed(), 2);
    assert_eq!(Start::ALL, [Start::List, Start::Number]);
    assert_eq!(list::recognize(&String::from("12,3")), Ok(()));
}

fn errors() {
    let error = list::parse("1,nix").unwrap_err();
    assert_eq!(list::recognize("1,nix"), Err(error.clone()));
    assert_eq!((error.kind, error.offset), (ErrorKind::Syntax, 2));
    assert_eq!(error.found, "nix");
    assert_eq!(error.expected[..2], ["'nil'", "[0-9]"]);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().starts_with("1:3: unexpected 'nix'; "));
    assert_eq!(list::line_column("a\né漢x", 7), (2, 3));
    assert_eq!(list::line_column("a\n", 99), (2, 1));
}

fn limits() {
    let deep = "(".repeat(1_000_000);
    assert_eq!(list::parse(&deep).unwrap_err().kind, ErrorKind::Limit);
    let error = type_parser::recognize(&deep).unwrap_err();
    assert_eq!(error.kind, type_parser::ErrorKind::Limit);
    assert!(error.offset > 1000 && error.column == error.offset + 1);

    let within = |max_stack| {
        let options = type_parser::Options {
            max_stack,
            ..Default::default()
        };
        options.recognize(&deep[..1000]).ok()
    };
    assert_eq!((within(4096), within(usize::MAX)), (None, Some(1000)));

    let long = "1".to_owned() + &"+".repeat(100_000);
    let tree = chain::parse(&long).unwrap();
    assert_eq!(tree.root().descendants().count(), 100_001);
    assert!(format!("{tree:?}").starts_with("[#Add [#Add "));
}

fn main() {
    nodes();
    names();
    options();
    errors();
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(limits).unwrap().join().unwrap();
}
