//! Prints the value of an expression of calc.nez.
//!
//!     cargo run '1 + 2 * (3 - -4)'

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

use calc::{Label, Node, Tag};
use std::process::ExitCode;

fn value(node: Node<'_>) -> f64 {
    let operand = |label| value(node.get(label).expect("the grammar gives this operand"));
    match node.tag().expect("the grammar tags every node") {
        Tag::Int => node.text().parse().expect("digits make a number"),
        Tag::Neg => -operand(Label::Of),
        Tag::Add => operand(Label::Left) + operand(Label::Right),
        Tag::Sub => operand(Label::Left) - operand(Label::Right),
        Tag::Mul => operand(Label::Left) * operand(Label::Right),
        Tag::Div => operand(Label::Left) / operand(Label::Right),
    }
}

fn main() -> ExitCode {
    let input = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match calc::parse(&input) {
        Ok(tree) => {
            println!("{}", value(tree.root()));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
