//! `cargo xtask`: builds what ships beside the crate.

mod npm;
mod shell;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Pack the npm packages
    Npm(npm::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Npm(args) => npm::run(args),
    }
}
