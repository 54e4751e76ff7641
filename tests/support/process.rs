//! Runs a child process on some input, under a time limit, and keeps what it printed.
//! Its streams are temporary files, so no pipe can fill up and stall it.

use std::{
    fmt,
    fs::File,
    io::{self, Read, Seek, Write},
    process::{Command, ExitStatus},
    time::Duration,
};

use wait_timeout::ChildExt;

/// Long enough for any test on a loaded machine: it is there to end a miscompiled loop.
pub const TIMEOUT: Duration = Duration::from_secs(60);

/// A miscompiled loop can print without end.
const MAX_OUTPUT_BYTES: u64 = 16 << 20;

/// How a process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Success,
    /// An orderly failure, such as an uncaught exception.
    Failure,
    Crash(ExitStatus),
    Timeout,
}

/// A finished process. Its output has `\n` line ends on every system.
#[derive(Clone, Debug)]
pub struct Run {
    pub ending: Ending,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn succeeded(&self) -> bool {
        self.ending == Ending::Success
    }

    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn output(self) -> String {
        assert!(self.succeeded(), "{self}");
        self.stdout
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ending {
            Ending::Success => writeln!(f, "succeeded")?,
            Ending::Failure => writeln!(f, "failed")?,
            Ending::Crash(status) => writeln!(f, "crashed ({status})")?,
            Ending::Timeout => writeln!(f, "timed out")?,
        }
        let lines: Vec<&str> = self.stdout.lines().collect();
        let last_lines = lines[lines.len().saturating_sub(20)..].join("\n");
        write!(f, "--- end of stdout\n{last_lines}\n--- stderr\n{}", self.stderr)
    }
}

/// Runs `command` with `input` as its standard input, and kills it after `timeout`.
pub fn run(command: &mut Command, input: &[u8], timeout: Duration) -> io::Result<Run> {
    let mut stdin = tempfile::tempfile()?;
    stdin.write_all(input)?;
    stdin.rewind()?;
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);

    let mut child = command.spawn()?;
    let ending = match child.wait_timeout(timeout)? {
        Some(status) => ending(status),
        None => {
            child.kill()?;
            child.wait()?;
            Ending::Timeout
        }
    };
    Ok(Run { ending, stdout: read_text(stdout)?, stderr: read_text(stderr)? })
}

fn ending(status: ExitStatus) -> Ending {
    match status.code() {
        Some(0) => Ending::Success,
        Some(1..128) => Ending::Failure,
        // A signal on Unix, an exception code on Windows.
        _ => Ending::Crash(status),
    }
}

fn read_text(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT_BYTES).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(if cfg!(windows) { text.replace("\r\n", "\n") } else { text.into_owned() })
}
