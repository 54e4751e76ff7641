//! A base changes the layout of a file and nothing else, and holds as much of it still as it can.
//! `UPDATE_SEEDS` sets how many seeds the property test tries.

mod apps;
mod bundle;
#[path = "../support/command.rs"]
mod command;
#[path = "../generated/generator/mod.rs"]
mod generator;
mod layout;
mod lines;
mod refusals;
#[path = "../support/mod.rs"]
mod support;
mod zip;

use std::{env, fs, path::Path};

use bundle::Bundle;
use fastrand::Rng;
use generator::Program;
use minihbc::{Locations, Options, Output, Target};
use pretty_assertions::assert_eq;
use support::{node, vm};

/// A target of each family, for the slower tests.
const FAMILIES: [Target; 2] = [Target::Hbc89, Target::Hbc99];

fn options(target: Target, locations: Locations) -> Options {
    let mut options = support::options(target, true);
    options.locations = locations;
    options
}

fn try_on(base: &[u8], source: &str, options: &Options) -> Result<Output, minihbc::Error> {
    let mut options = options.clone();
    options.base = Some(base.to_vec());
    support::try_compile(source.as_bytes(), &options)
}

/// An update build, which must be a base on which its own source gives the same bytes.
#[track_caller]
fn update(base: &[u8], source: &str, options: &Options) -> Output {
    let output = try_on(base, source, options).unwrap();
    let again = try_on(&output.bytecode, source, options).unwrap();
    assert!(again.bytecode == output.bytecode, "HBC {}: the bytes do not settle", options.target);
    assert_eq!(again.source_map, output.source_map);
    output
}

#[track_caller]
fn assert_prints(bytecode: &[u8], target: Target, expected: &str) {
    minihbc::disassemble(bytecode).unwrap();
    if let Some(vm) = vm::find(target) {
        assert_eq!(expected, vm.run(bytecode).output(), "HBC {target}");
    }
}

#[test]
fn any_base_gives_the_behaviour_of_none() {
    let count = env::var("UPDATE_SEEDS").map_or(4, |text| text.parse().expect("a number"));
    for seed in 0..count {
        let mut random = Rng::with_seed(seed);
        let target = Target::ALL[seed as usize % Target::ALL.len()];
        let any_options = |random: &mut Rng| {
            let locations = [Locations::Embedded, Locations::SourceMap, Locations::Omitted];
            let mut options = options(target, locations[random.usize(..3)]);
            options.optimize = random.u32(..4) > 0;
            options
        };
        // Versions draw on few programs, so they share some, in another order.
        let any_version = |random: &mut Rng| {
            let programs = (0..4).map(|_| Program::new(10 * seed + random.u64(..5)));
            generator::script(&programs.collect::<Vec<_>>())
        };
        let mut base = support::compile(&any_version(&mut random), &any_options(&mut random));
        for _ in 0..2 {
            let (source, options) = (any_version(&mut random), any_options(&mut random));
            let fresh = support::compile(&source, &options);
            let on_itself = try_on(&fresh, &source, &options).unwrap();
            assert!(on_itself.bytecode == fresh && on_itself.dead_bytes == 0, "seed {seed}");
            base = update(&base, &source, &options).bytecode;
            if let Some(vm) = vm::find(target) {
                assert_eq!(vm.run(&fresh).output(), vm.run(&base).output(), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_chain_of_updates_stays_right_and_small() {
    let mut bundle = Bundle::new(1, 20);
    let builds = FAMILIES.iter().map(|&target| options(target, Locations::SourceMap));
    let mut files: Vec<_> =
        builds.map(|it| (support::compile(&bundle.source(), &it), it)).collect();
    for _ in 0..20 {
        bundle.edit();
        let source = bundle.source();
        let expected = node::run(&source).output();
        for (file, options) in &mut files {
            *file = update(file, &source, options).bytecode;
            assert_prints(file, options.target, &expected);
        }
    }
    for (file, options) in files {
        let fresh = support::compile(&bundle.source(), &options).len();
        let dead = update(&file, &bundle.source(), &options).dead_bytes;
        assert!(file.len() < fresh * 5 / 4, "{} bytes against {fresh}", file.len());
        assert!((file.len() - dead).abs_diff(fresh) < fresh / 20, "{dead} of {}", file.len());
    }
}

#[test]
fn the_base_may_come_from_hermes() {
    let mut bundle = Bundle::new(2, 10);
    let folder = command::Folder::with_app();
    folder.write("old.js", bundle.source());
    for _ in 0..5 {
        bundle.edit();
    }
    let expected = node::run(&bundle.source()).output();
    for vm in vm::all() {
        let arguments = ["-O", "-w", "-emit-binary", "-out", "old.hbc", "old.js"];
        folder.command(&vm.path).args(arguments).assert().success();
        let options = options(vm.target, Locations::SourceMap);
        let output = update(&folder.read("old.hbc"), &bundle.source(), &options);
        assert_prints(&output.bytecode, vm.target, &expected);
    }
}

#[test]
fn files_of_the_first_release_still_open() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/update/fixtures");
    let source = fs::read_to_string(folder.join("release.js")).unwrap().replace("Wed", "Midweek");
    let expected = node::run(&source).output();
    for &target in Target::ALL {
        let base = fs::read(folder.join(format!("release-{target}.hbc"))).unwrap();
        command::assert_mentions(minihbc::disassemble(&base).unwrap(), "\"weekday\"");
        let output = update(&base, &source, &options(target, Locations::Embedded));
        assert_prints(&output.bytecode, target, &expected);
    }
}

#[test]
fn stack_traces_stay_right() {
    let thrower = "function thrower() {\n  throw Error();\n}\n\
        try { thrower(); } catch (error) { print(error.stack.split('\\n')[1]); }\n";
    let mut bundle = Bundle::new(3, 10);
    let old = bundle.source() + thrower;
    // This leaves fillers among the IDs below the thrower's.
    bundle.modules.drain(2..5);
    let new = bundle.source() + thrower;
    let line = new.lines().position(|line| line.contains("throw Error")).unwrap() as u32;
    for vm in vm::all() {
        let last_line = |locations| {
            let options = options(vm.target, locations);
            let output = update(&support::compile(&old, &options), &new, &options);
            let printed = vm.run(&output.bytecode).output();
            (printed.lines().last().unwrap().to_owned(), output.source_map)
        };
        let (frame, _) = last_line(Locations::Embedded);
        command::assert_mentions(frame, &format!("thrower (bundle.js:{}:", line + 1));

        let (frame, json) = last_line(Locations::SourceMap);
        let address = frame.trim_end_matches(')').rsplit(':').next().unwrap().parse().unwrap();
        let json = json.unwrap();
        let map = oxc_sourcemap::SourceMap::from_json_string(&json).unwrap();
        let token = map.get_tokens().filter(|token| token.get_dst_col() <= address).last();
        assert_eq!(line, token.unwrap().get_src_line(), "{frame}");
    }
}

#[test]
fn every_template_site_has_its_own_strings() {
    let calls = "tag`t`;".repeat(300);
    let function = |name| format!("function {name}() {{ {calls} }} {name}(); {name}();\n");
    let start = "var seen = new Set(); function tag(strings) { seen.add(strings); }\n";
    let old = format!("{start}{}print(seen.size)", function("b"));
    let new = format!("{start}{}{}print(seen.size)", function("a"), function("b"));
    for &target in Target::ALL {
        let options = options(target, Locations::Omitted);
        let base = support::compile(&old, &options);
        assert_prints(&base, target, "300\n");
        assert_prints(&update(&base, &new, &options).bytecode, target, "600\n");
    }
}
