//! Each way around swc's parse of the whole script gives the same program as that.

#[path = "../../../tests/generated/generator/mod.rs"]
mod generator;
mod shortcut;
mod split;

use std::{env, fs, path::Path};

fn program_count() -> u64 {
    env::var("GENERATED_PROGRAMS").map_or(40, |it| it.parse().unwrap())
}

/// The text of each sample and case, in the order of their names.
fn samples() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["js-samples", "tests/cases"].map(|it| fs::read_dir(root.join(it)).unwrap());
    let mut paths: Vec<_> = folders.into_iter().flatten().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "js"));
    paths.sort();
    paths.into_iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}
