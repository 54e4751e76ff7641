//! IR + the frozen string table → instructions. Knows nothing of swc.

mod caches;
mod coalesce;
mod encoder;
mod frame;
mod pools;
mod registers;
mod select;
mod string_costs;

pub use encoder::{Tables, encode};
pub use pools::Pools;
pub use registers::allocate_registers;
pub use string_costs::string_use;
