//! `minihbc explain`: a script → what the compiler does with its strings, as text or as a page.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use minihbc::{Explanation, Target};

use super::{
    detect::{self, Build},
    input::Input,
    output::{self, Destination},
    report,
};

const EXAMPLES: &str = "\
Examples:
  minihbc explain app.js                     Walk through the stages
  minihbc explain app.js --string length     Follow one string
  minihbc explain app.js --html page.html    Write a page to explore in a browser";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The script or bundle, or - for standard input
    input: PathBuf,
    /// Follow this string, and say why it got its ID and its opcodes
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    string: Option<String>,
    /// Write a self-contained web page, or - for standard output
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Bytecode version: 89, 96, 98 or 99 [default: as for compile]
    #[arg(long, value_name = "VERSION")]
    target: Option<Target>,
}

pub fn run(args: Args) -> Result<()> {
    let input = Input::from(args.input);
    let page = args.html.map(Destination::from);
    ensure!(
        !page.as_ref().is_some_and(|page| page.would_replace(input.path())),
        "the page would overwrite the input {input}: choose another name"
    );
    let source = input.read_source()?;
    let target = detect::choose(args.target, &Build::of_script(input.file()))?.target;
    let explanation =
        Explanation::new(&source, target).map_err(|error| report::compile_error(&input, error))?;
    let follow = |name: &str| {
        explanation.follow(name).with_context(|| {
            format!("{input} has no string {name:?}: `minihbc strings --find` searches its table")
        })
    };
    let story = args.string.as_deref().map(follow).transpose()?;
    match page {
        Some(page) => {
            let html = explanation.html(&title(&input), args.string.as_deref());
            output::write_all(&[(&page, html.as_bytes())])
        }
        None => output::print(story.unwrap_or_else(|| explanation.stages())),
    }
}

/// Pages get passed around, so the folders are left out.
fn title(input: &Input) -> String {
    input.path().file_name().unwrap_or_default().display().to_string()
}
