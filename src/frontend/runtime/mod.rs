//! Small JavaScript programs for what a VM has no instruction for. Those that a script needs run
//! before its first statement, in strict mode. The value that each ends with goes into a slot of
//! the runtime scope. A helper may use syntax that needs other helpers, but none that leads back to
//! itself.

use std::collections::BTreeSet;

use crate::Target;

macro_rules! helpers {
    ($($name:ident $file:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Helper {
            $($name,)*
        }

        /// Indexed by slot.
        const SOURCES: &[&str] = &[$(include_str!($file),)*];
    };
}

helpers! {
    AsyncGeneratorFunction "async_generator_function.js",
    AsyncIterator "async_iterator.js",
    CheckStaticKey "check_static_key.js",
    Construct "construct.js",
    DefineAsyncIteratorSymbol "define_async_iterator_symbol.js",
    DefineClass "define_class.js",
    Delegate "delegate.js",
    EnterWith "enter_with.js",
    FindWith "find_with.js",
    Import "import.js",
    ParentOf "parent_of.js",
    PrivateName "private_name.js",
    SetFunctionName "set_function_name.js",
    StrictDelete "strict_delete.js",
    StrictEval "strict_eval.js",
    StrictSet "strict_set.js",
    SuperGet "super_get.js",
    SuperSet "super_set.js",
    ThrowReferenceError "throw_reference_error.js",
    ToPropertyKey "to_property_key.js",
}

impl Helper {
    pub const fn slot(self) -> u8 {
        self as u8
    }
}

pub fn source(slot: u8) -> &'static str {
    SOURCES[usize::from(slot)]
}

/// The slots to fill, in order, for a script whose code reads those in `used`.
pub fn needed(used: &BTreeSet<u8>, target: Target) -> Vec<u8> {
    let iterates_asynchronously = [Helper::AsyncGeneratorFunction, Helper::AsyncIterator]
        .iter()
        .any(|helper| used.contains(&helper.slot()));
    let needs_symbol = iterates_asynchronously && !target.has_async_iterator_symbol();
    let symbol = needs_symbol.then_some(Helper::DefineAsyncIteratorSymbol.slot());
    symbol.into_iter().chain(used.iter().copied()).collect()
}
