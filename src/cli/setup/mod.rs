//! An app's build files ↔ the settings that have its tools call minihbc.

// The subcommands.
pub mod doctor;
pub mod init;

// A folder → the app that is meant.
mod app;
// What `init` and `doctor` ask of each tool.
mod tool;

// The tools.
mod expo;
mod gradle;
mod xcode;

// Edits that can be taken back byte for byte.
mod json;
mod lines;

// Reading a build file.
mod code;
mod text_file;
