//! `cargo xtask`: builds what ships beside the crate.

mod playground;
mod shell;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Write the playground, a static site
    Playground(playground::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Playground(args) => playground::build(args),
    }
}
