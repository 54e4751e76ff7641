//! `cargo xtask`: builds what ships beside the crate.

mod shell;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {}

fn main() -> anyhow::Result<()> {
    match Task::parse() {}
}
