//! The `minihbc` command.

fn main() {}
