//! Generated programs print on every VM what they print under Node, optimised and not.
//! `GENERATED_PROGRAMS` sets how many to try, and `GENERATED_SEED` the first one's seed.

mod generator;
#[path = "../support/mod.rs"]
mod support;

use std::{env, fs, panic, slice, time::Duration};

use generator::Program;
use minihbc::Options;
use pretty_assertions::StrComparison;
use support::{
    node,
    process::{Ending, Run},
    vm::Vm,
};

/// Programs per script: starting Node and the VMs costs more than running one.
const BATCH: usize = 100;
/// One seed in this many also gives a script of top-level code.
const TOP_LEVEL_STEP: usize = 10;
/// How much of each output a failure shows.
const SHOWN_LINES: usize = 40;
const SHOWN_COLUMNS: usize = 1000;
const TIMEOUT: Duration = Duration::from_secs(10);

#[test]
fn generated_programs_agree_with_node() {
    for seeds in seeds().chunks(BATCH) {
        assert_agree(&seeds.iter().copied().map(Program::new).collect::<Vec<_>>());
    }
}

#[test]
fn generated_top_level_code_agrees_with_node() {
    for seed in seeds().into_iter().step_by(TOP_LEVEL_STEP) {
        assert_agree(&[Program::at_top_level(seed)]);
    }
}

/// Programs that threw at once would agree with anything.
#[test]
fn most_generated_programs_run_to_their_end() {
    let programs: Vec<Program> = (0..BATCH as u64).map(Program::new).collect();
    let output = node::run(&generator::script(&programs)).output();
    let count = |start| output.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!(BATCH, count("# "));
    assert!(count("\"returned\"") > BATCH * 2 / 3, "{} returned", count("\"returned\""));
}

#[test]
fn shrinking_keeps_only_what_matters() {
    let has_loop = |program: &Program| program.text().contains("for (");
    let program = (0..).map(Program::new).find(has_loop).unwrap();
    let smallest = program.clone().shrink(has_loop);
    assert!(has_loop(&smallest));
    assert!(smallest.text().len() < program.text().len() / 2, "{}", smallest.text());
    node::run(&generator::script(&[smallest])).output();
}

fn seeds() -> Vec<u64> {
    (setting("GENERATED_SEED", 0)..).take(setting("GENERATED_PROGRAMS", 100) as usize).collect()
}

fn assert_agree(programs: &[Program]) {
    let script = generator::script(programs);
    let node = node::run(&script);
    assert!(has_started(&node), "from seed {}, Node {node}", programs[0].seed);
    let expected = transcript(node);
    for vm in support::vm::all() {
        for optimize in [true, false] {
            let build = Build { vm, options: support::options(vm.target, optimize) };
            if build.output(&script) != expected {
                panic!("{}", build.report(programs));
            }
        }
    }
}

/// A script with a syntax error does not get as far as printing a seed.
fn has_started(run: &Run) -> bool {
    run.stdout.starts_with("# ")
}

/// What a script printed, and how it ended. Engines word an uncaught exception differently.
fn transcript(run: Run) -> String {
    match run.ending {
        Ending::Success => run.stdout,
        Ending::Failure if has_started(&run) => run.stdout + "uncaught exception\n",
        _ => run.to_string(),
    }
}

struct Build {
    vm: &'static Vm,
    options: Options,
}

impl Build {
    /// What the script prints, or else what went wrong.
    fn output(&self, script: &str) -> String {
        match panic::catch_unwind(|| support::try_compile(script.as_bytes(), &self.options)) {
            Ok(Ok(output)) => transcript(self.vm.run_with(&[], &output.bytecode, TIMEOUT)),
            Ok(Err(error)) => format!("compile error: {error}\n"),
            Err(_) => "the compiler panicked\n".into(),
        }
    }

    fn differs_from_node(&self, programs: &[Program]) -> bool {
        let script = generator::script(programs);
        let node = node::run(&script);
        has_started(&node) && transcript(node) != self.output(&script)
    }

    /// Narrows a failing batch down to the smallest script that still fails.
    fn report(&self, mut programs: &[Program]) -> String {
        while programs.len() > 1 {
            let (left, right) = programs.split_at(programs.len() / 2);
            let Some(half) = [left, right].into_iter().find(|half| self.differs_from_node(half))
            else {
                break;
            };
            programs = half;
        }
        let mut programs = programs.to_vec();
        let mut shown = "(it takes several programs together)".to_owned();
        if let [program] = &mut programs[..] {
            *program =
                program.clone().shrink(|smaller| self.differs_from_node(slice::from_ref(smaller)));
            shown = program.text();
        }

        let (script, seed) = (generator::script(&programs), programs[0].seed);
        let path = support::vm::cache_folder("generated").unwrap().join(format!("{seed}.js"));
        fs::write(&path, &script).unwrap();
        format!(
            "seed {seed} differs from Node (left) on HBC {}, optimize = {}:\n{shown}\n{}\n\
             The whole script is in {}",
            self.vm.target,
            self.options.optimize,
            first_difference(&transcript(node::run(&script)), &self.output(&script)),
            path.display(),
        )
    }
}

/// A comparison of whole outputs takes memory in the square of their length.
fn first_difference(left: &str, right: &str) -> String {
    let equal = left.lines().zip(right.lines()).take_while(|(left, right)| left == right).count();
    let [left, right] = [left, right].map(|text| {
        let lines = text.lines().skip(equal.saturating_sub(SHOWN_LINES / 2)).take(SHOWN_LINES);
        lines.map(|line| format!("{line:.SHOWN_COLUMNS$}\n")).collect::<String>()
    });
    StrComparison::new(&left, &right).to_string()
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}
