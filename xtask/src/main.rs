//! `cargo xtask`: builds what ships beside the crate.

mod npm;
mod playground;
mod shell;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Pack the npm packages
    Npm(npm::Args),
    /// Write the playground, a static site
    Playground(playground::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Npm(args) => npm::run(args),
        Task::Playground(args) => playground::build(args),
    }
}
