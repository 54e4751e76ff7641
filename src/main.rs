//! The `minihbc` command. It uses only the library's public API.

mod cli;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() -> ExitCode {
    match cli::run(std::env::args_os().collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            cli::report::error(&error);
            ExitCode::FAILURE
        }
    }
}
