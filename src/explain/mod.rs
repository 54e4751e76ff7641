//! The teaching views. Each shows what the compiler really did, from the same code as `compile`.

mod pack;

pub use pack::explain_packing;
