//! Regex patterns → Hermes regex bytecode.
