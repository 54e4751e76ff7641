//! The Hermes bytecode file format.
