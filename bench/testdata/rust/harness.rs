//! Times a parser on a file, and prints the best seconds per parse and the
//! number of nodes. The time includes freeing the tree.
//!
//!     harness PARSER FILE SECONDS

mod js_tree;
mod json_tree;
#[cfg(feature = "pest_json")]
mod pest_json;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs};

/// Parses an input, and returns the number of nodes if asked to count them.
type Parser = fn(&[u8], bool) -> Result<usize, Box<dyn Error>>;

macro_rules! tree_parser {
    ($module:ident) => {
        |input, count| {
            let tree = black_box($module::parse(input)?);
            let nodes = count.then(|| tree.root().descendants().count());
            Ok(nodes.unwrap_or(0))
        }
    };
}

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = env::args().collect();
    let [_, name, file, seconds] = &args[..] else {
        return Err("usage: harness PARSER FILE SECONDS".into());
    };
    let parse: Parser = match name.as_str() {
        "json_tree" => tree_parser!(json_tree),
        "js_tree" => tree_parser!(js_tree),
        #[cfg(feature = "pest_json")]
        "pest_json" => tree_parser!(pest_json),
        _ => return Err("unknown parser".into()),
    };
    let input = fs::read(file)?;
    let nodes = parse(&input, true)?; // also warms up
    let deadline = Instant::now() + Duration::from_secs_f64(seconds.parse()?);
    let mut best = Duration::MAX;
    while best == Duration::MAX || Instant::now() < deadline {
        let start = Instant::now();
        parse(black_box(&input), false)?;
        best = best.min(start.elapsed());
    }
    println!("{:.9} {nodes}", best.as_secs_f64());
    Ok(())
}
