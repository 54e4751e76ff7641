//! `minihbc pack`: words → each step that the string packer takes on them.

use anyhow::Result;

use super::output;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minihbc pack peasoup lit splitpea")]
pub struct Args {
    /// The strings to pack
    #[arg(required = true, value_name = "WORD")]
    words: Vec<String>,
}

pub fn run(args: Args) -> Result<()> {
    let words: Vec<&str> = args.words.iter().map(String::as_str).collect();
    output::print(minihbc::explain_packing(&words))
}
