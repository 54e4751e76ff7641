//! Spreads tests over all cores. The compiler runs in this process and cannot be interrupted,
//! so a test that hangs it ends the whole run, by name.

use std::{
    io::{self, IsTerminal},
    process,
    sync::{
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
    time::Duration,
};

use crate::suite::Test;

/// No test has finished for this long.
const STALL: Duration = Duration::from_secs(120);

/// The result of `work` for each test, in order.
pub fn map<'a, T: Send>(tests: &'a [Test], work: impl Fn(&'a Test) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    let mut results: Vec<Option<T>> = tests.iter().map(|_| None).collect();
    thread::scope(|scope| {
        // Plain threads: rayon would let the compiler's own tasks steal tests while they wait.
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                loop {
                    let index = next.fetch_add(1, Relaxed);
                    let Some(test) = tests.get(index) else { break };
                    sender.send((index, work(test))).expect("the receiver outlives the workers");
                }
            });
        }
        for done in 0..tests.len() {
            if done % 100 == 0 && io::stderr().is_terminal() {
                eprint!("{done} of {}\r", tests.len());
            }
            match receiver.recv_timeout(STALL) {
                Ok((index, result)) => results[index] = Some(result),
                Err(_) => abandon(tests, &results[..next.load(Relaxed).min(tests.len())]),
            }
        }
    });
    results.into_iter().flatten().collect()
}

fn abandon<T>(tests: &[Test], started: &[Option<T>]) -> ! {
    for (test, _) in tests.iter().zip(started).filter(|(_, result)| result.is_none()) {
        eprintln!("error: stuck on {}", test.name);
    }
    process::exit(2)
}
