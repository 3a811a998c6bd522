//! Translates the grammar whenever it changes.

use std::{env, process::Command};

const GRAMMAR: &str = "../../calc.nez";

fn main() {
    println!("cargo:rerun-if-changed={GRAMMAR}");
    let status = Command::new("neztrans")
        .args(["translate", "-t", "rust", GRAMMAR, "-d"])
        .arg(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"))
        .status()
        .expect("neztrans should be on PATH");
    assert!(status.success(), "neztrans could not translate {GRAMMAR}");
}
