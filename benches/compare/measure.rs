//! The wall time and peak memory of whole processes, as medians of alternating runs.

use std::{
    fs::File,
    io::{self, Read, Seek},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// The peak resident size.
    pub peak_bytes: u64,
}

/// What a command cost, and what it printed.
#[derive(Clone)]
pub struct Outcome {
    pub cost: Cost,
    /// The time of its quickest run.
    pub best_time: Duration,
    pub printed: Vec<u8>,
}

/// The median cost of each command, with what it printed last. The commands take turns, so a slow
/// spell of the machine falls on all alike.
pub fn alternate(commands: &mut [Command], runs: usize) -> Result<Vec<Outcome>> {
    let mut samples = vec![Vec::new(); commands.len()];
    for _ in 0..runs {
        for (command, outcomes) in commands.iter_mut().zip(&mut samples) {
            outcomes.push(run(command).with_context(|| format!("cannot run {command:?}"))?);
        }
    }
    Ok(samples.into_iter().map(summarize).collect())
}

fn summarize(mut outcomes: Vec<Outcome>) -> Outcome {
    let time = median(outcomes.iter().map(|it| it.cost.time));
    let peak_bytes = median(outcomes.iter().map(|it| it.cost.peak_bytes));
    let best_time = outcomes.iter().map(|it| it.best_time).fold(time, Duration::min);
    let last = outcomes.pop().expect("every command runs at least once");
    Outcome { cost: Cost { time, peak_bytes }, best_time, printed: last.printed }
}

fn median<T: Ord>(values: impl Iterator<Item = T>) -> T {
    let mut values: Vec<T> = values.collect();
    values.sort();
    values.swap_remove(values.len() / 2)
}

fn run(command: &mut Command) -> Result<Outcome> {
    let stdout = tempfile::tempfile()?;
    let stderr = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let started = Instant::now();
    let usage = command.spawn()?.wait4()?;
    let time = started.elapsed();
    ensure!(
        usage.status.success(),
        "it failed: {:.2000}",
        String::from_utf8_lossy(&contents(stderr)?)
    );
    Ok(Outcome {
        cost: Cost { time, peak_bytes: usage.rusage.maxrss },
        best_time: time,
        printed: contents(stdout)?,
    })
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}
