//! Sets what ships in `src/strings` against its rivals, on the strings of a real script:
//! `cargo bench --bench strings -- FILE.js`. Rivals must agree on the answer.

mod find;
mod interning;
mod measure;
mod packing;
mod predefined;
mod script;
#[path = "../../src/strings/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the benchmark uses only a part of the module")]
mod strings;
mod suffix_array;

use anyhow::{Context, Result};
use indexmap::IndexSet;

fn main() -> Result<()> {
    let paths: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if paths.is_empty() {
        println!("usage: cargo bench --bench strings -- FILE.js...");
    }
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    for path in paths {
        let source =
            std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
        let mentions = script::mentions(&source).with_context(|| format!("cannot parse {path}"))?;
        let texts: IndexSet<&[u8]> = mentions.iter().map(|mention| &*mention.text).collect();
        let texts: Vec<_> = texts.into_iter().collect();
        anyhow::ensure!(
            mentions.iter().any(|mention| mention.is_identifier),
            "{path} names no property"
        );
        println!("# {path}: {} mentions of {} strings, on one thread", mentions.len(), texts.len());
        one_thread.install(|| {
            interning::compare(&mentions);
            predefined::compare(&mentions);
            find::compare(&texts);
            packing::compare(&texts);
            measure::heading("From text to storage", "Storage bytes");
            measure::row("Intern, count, freeze and pack", || whole_module(&mentions));
        });
        let threads = rayon::current_num_threads();
        measure::row(&format!("The same, packing on {threads} threads"), || {
            whole_module(&mentions)
        });
    }
    Ok(())
}

fn whole_module(mentions: &[script::Mention]) -> usize {
    let interner = strings::Interner::default();
    let mut accumulator = strings::UniquingStringLiteralAccumulator::default();
    for &script::Mention { ref text, is_identifier } in mentions {
        let usage = strings::StringUse {
            is_identifier,
            saved_if_short: is_identifier.into(),
            saved_if_regular: 2,
        };
        accumulator.add(interner.intern(text), usage);
    }
    accumulator.freeze(&interner).pack().bytes.len()
}
