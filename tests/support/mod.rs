//! What the integration tests share: the real Hermes VMs, Node, and one [`check`] helper.
//! The VM judges our bytecode, and Node says what is right.

// Each test binary compiles this module anew and uses only part of it.
#![allow(dead_code)]

pub mod node;
pub mod process;
pub mod vm;

use minihbc::{Error, Locations, Options, Output, Target};
use pretty_assertions::assert_eq;

/// Asserts that `source` prints `expected` on every VM present, optimised and not.
/// A target whose VM is absent must still compile.
#[track_caller]
pub fn check(source: &str, expected: &str) {
    check_on(Target::ALL, source, expected);
}

/// [`check`], for a program that only some targets can run.
#[track_caller]
pub fn check_on(targets: &[Target], source: &str, expected: &str) {
    for &target in targets {
        for optimize in [true, false] {
            let bytecode = compile(source, &options(target, optimize));
            let Some(vm) = vm::find(target) else { continue };
            let run = vm.run_verified(&[], &bytecode, process::TIMEOUT);
            let build = format!("HBC {target}, optimize = {optimize}");
            assert!(run.succeeded(), "{build}: {run}");
            assert_eq!(expected, run.stdout, "{build}");
        }
    }
}

/// The default options, but for these two.
pub fn options(target: Target, optimize: bool) -> Options {
    let mut options = Options::default();
    options.target = target;
    options.optimize = optimize;
    options
}

/// [`minihbc::compile`], and whatever it writes must pass [`minihbc::verify`].
#[track_caller]
pub fn try_compile(source: &[u8], options: &Options) -> Result<Output, Error> {
    let output = minihbc::compile(source, options)?;
    if let Err(error) = minihbc::verify(&output.bytecode) {
        panic!("HBC {}, optimize = {}: {error}", options.target, options.optimize);
    }
    Ok(output)
}

/// The bytecode of a program that must compile.
#[track_caller]
pub fn compile(source: &str, options: &Options) -> Vec<u8> {
    match try_compile(source.as_bytes(), options) {
        Ok(output) => output.bytecode,
        Err(error) => panic!("HBC {}, optimize = {}: {error}", options.target, options.optimize),
    }
}

/// Optimised bytecode without locations, so that moving a line of the source changes nothing.
#[track_caller]
pub fn compile_bare(source: &str, target: Target) -> Vec<u8> {
    let mut options = options(target, true);
    options.locations = Locations::Omitted;
    compile(source, &options)
}
