//! The string table.
