//! `minihbc completions`: a shell's name → the script that completes our arguments in it.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use super::{Command, output};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(minihbc completions bash)")]
pub struct Args {
    shell: Shell,
}

pub fn run(args: Args) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Command::command(), "minihbc", &mut script);
    output::print(script)
}
