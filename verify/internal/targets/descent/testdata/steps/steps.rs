use std::io::Read;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

include!("g.rs");

static STEPS: AtomicUsize = AtomicUsize::new(0);
static STEP_LIMIT: AtomicUsize = AtomicUsize::new(0);

fn step() {
    let steps = STEPS.fetch_add(1, Relaxed) + 1;
    if steps > STEP_LIMIT.load(Relaxed) {
        print!("{steps}");
        std::process::exit(0);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let limit = std::env::args().nth(1).ok_or("no limit")?;
    STEP_LIMIT.store(limit.parse()?, Relaxed);
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    let options = Options {
        max_stack: 64 << 20,
        ..Options::default()
    };
    let thread = std::thread::Builder::new().stack_size(2 * options.max_stack);
    let parsing = thread.spawn(move || options.parse(&input).map(drop))?;
    parsing.join().expect("the parser does not panic")?;
    print!("{}", STEPS.load(Relaxed));
    Ok(())
}
