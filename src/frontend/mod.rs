//! Text → IR. [`syntax`] parses, [`scope`] resolves names, and [`lower`] writes the IR, with the
//! help of [`regex`] and [`runtime`]. Knows nothing of passes, registers or string IDs.

pub mod lower;
pub mod regex;
pub mod runtime;
pub mod scope;
pub mod syntax;
