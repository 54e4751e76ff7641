//! What an update holds still, which is what keeps a patch small.

use minihbc::{Inventory, Locations, Target};
use pretty_assertions::assert_eq;

use super::{
    FAMILIES,
    bundle::Bundle,
    command::{Folder, assert_mentions, stderr},
    options, support, update,
};

/// A file for each family, and its update after `edit`.
fn updates(edit: impl Fn(&mut Bundle)) -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> {
    let mut bundle = Bundle::new(4, 60);
    let old = bundle.source();
    edit(&mut bundle);
    FAMILIES.iter().map(move |&target| {
        let options = options(target, Locations::SourceMap);
        let base = support::compile(&old, &options);
        let output = update(&base, &bundle.source(), &options);
        (base, output.bytecode)
    })
}

/// The listing of each function, with its ID and the offsets of its literals.
fn functions(bytecode: &[u8]) -> Vec<String> {
    let listing = minihbc::disassemble(bytecode).unwrap();
    let parts = listing.split("\n\n").filter(|part| part.starts_with("function f"));
    parts.map(|part| part.trim_end().to_owned()).collect()
}

fn changed_functions(old: &[u8], new: &[u8]) -> usize {
    functions(old).iter().zip(functions(new)).filter(|(old, new)| **old != *new).count()
}

fn section_bytes(bytecode: &[u8], name: &str) -> u64 {
    let sizes = Inventory::read(bytecode).unwrap().sizes(0, None).unwrap();
    let sizes = serde_json::to_value(sizes).unwrap();
    let mut sections = sizes["sections"].as_array().unwrap().iter();
    sections.find(|section| section["name"] == name).unwrap()["bytes"].as_u64().unwrap()
}

#[test]
fn an_edit_changes_only_its_own_functions() {
    for (old, new) in updates(|bundle| bundle.modules[3].version += 1) {
        assert_eq!(1, changed_functions(&old, &new), "the module, with its functions inlined");
    }
}

#[test]
fn growing_tables_do_not_move_the_code() {
    for (old, new) in updates(|bundle| bundle.add_module(0)) {
        let code = old.len() * 2 / 3..old.len() - 100;
        assert!(old[code.clone()] == new[code]);
    }
}

#[test]
fn an_added_module_renumbers_dependencies_in_place() {
    for (old, new) in updates(|bundle| bundle.add_module(0)) {
        assert_eq!(1, changed_functions(&old, &new), "only the global function changes");
        let growth = section_bytes(&new, "literal values") - section_bytes(&old, "literal values");
        assert!(growth < 60, "{growth} bytes");
    }
}

#[test]
fn new_functions_take_the_ids_of_removed_ones() {
    let replace = |bundle: &mut Bundle| {
        bundle.modules.drain(10..13);
        bundle.add_module(40);
    };
    for (old, new) in updates(replace) {
        assert_eq!(functions(&old).len(), functions(&new).len());
    }
}

#[test]
fn short_ids_held_by_the_wrong_strings_count_as_dead() {
    let options = options(Target::Hbc99, Locations::Omitted);
    let old: String = (0..300).map(|n| format!("print.p{n};")).collect();
    let new = old.clone() + &"print.hot;".repeat(2000);
    let fresh = support::compile(&new, &options).len();
    let output = update(&support::compile(&old, &options), &new, &options);
    assert!(output.dead_bytes > 1900, "{}", output.dead_bytes);
    assert!((output.bytecode.len() - output.dead_bytes).abs_diff(fresh) < 50);
}

#[test]
fn the_command_reports_dead_bytes() {
    let folder = Folder::with_app();
    folder.write("large.js", Bundle::new(5, 60).source());
    folder.succeeds("compile large.js");
    let messages = |arguments| stderr(&folder.minihbc(arguments).assert().success());
    assert_mentions(messages("compile app.js --base large.hbc"), "warning: the base leaves");
    assert_eq!("", messages("-w -emit-binary -out app.hbc -base-bytecode large.hbc app.js"));
    assert_eq!("", messages("compile large.js --base large.hbc"));
    assert_mentions(messages("compile large.js -v --base large.hbc"), "large.hbc: 0 bytes");
}
