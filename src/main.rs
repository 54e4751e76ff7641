//! The `minihbc` command. It uses only the library's public API.

mod cli;

use std::process::ExitCode;

// The compiler makes and frees millions of small nodes, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match cli::run(std::env::args_os().collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            cli::report::error(&error);
            ExitCode::FAILURE
        }
    }
}
