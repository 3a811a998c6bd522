//! Times pest on a JSON file, and prints the best seconds per parse and the
//! number of pairs. The time includes freeing them.
//!
//!     harness FILE SECONDS

use pest::Parser;
use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs};

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = env::args().collect();
    let input = fs::read_to_string(&args[1])?;
    let pairs = Json::parse(Rule::json, &input)?.flatten().count(); // also warms up
    let deadline = Instant::now() + Duration::from_secs_f64(args[2].parse()?);
    let mut best = Duration::MAX;
    while best == Duration::MAX || Instant::now() < deadline {
        let start = Instant::now();
        drop(Json::parse(Rule::json, &input)?);
        best = best.min(start.elapsed());
    }
    println!("{:.9} {}", best.as_secs_f64(), pairs);
    Ok(())
}
