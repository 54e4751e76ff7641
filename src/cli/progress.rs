//! A status line for a compilation that takes long. It appears only on a terminal,
//! and is wiped before anything else is printed.

use std::{
    io::{self, IsTerminal, Write},
    sync::{
        Mutex,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use minihbc::{Error, Options, Output};

/// Most compilations are over before the first tick, and show nothing.
const TICK: Duration = Duration::from_millis(500);

static STAGE: Mutex<&str> = Mutex::new("");

/// [`minihbc::compile`], with a status line.
pub fn compile(source: &[u8], mut options: Options) -> Result<Output, Error> {
    if !io::stderr().is_terminal() {
        return minihbc::compile(source, &options);
    }
    options.on_stage = Some(|stage| *STAGE.lock().unwrap() = stage);
    thread::scope(|scope| {
        // The channel closes, and so wakes the other thread, when this closure ends.
        let (_running, finished) = mpsc::channel();
        scope.spawn(|| show_until(finished));
        minihbc::compile(source, &options)
    })
}

fn show_until(finished: Receiver<()>) {
    let start = Instant::now();
    let mut width = 0;
    while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let seconds = start.elapsed().as_secs_f32();
        let line = format!("compiling: {} ({seconds:.1} s)", STAGE.lock().unwrap());
        width = line.len().max(width);
        let _ = write!(io::stderr(), "\r{line:width$}");
    }
    if width > 0 {
        let _ = write!(io::stderr(), "\r{:width$}\r", "");
    }
}
