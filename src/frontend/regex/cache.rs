//! Compiles each regex once. The locales of a date library have `/^s/i` a hundred times over.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::{CompiledRegex, RegexError};
use crate::strings::LiteralString;

/// By pattern and flags, for one target.
#[derive(Default)]
pub struct Cache(Mutex<FxHashMap<[LiteralString; 2], CompiledRegex>>);

impl Cache {
    pub fn get_or(
        &self,
        key: [LiteralString; 2],
        compile: impl FnOnce() -> Result<CompiledRegex, RegexError>,
    ) -> Result<CompiledRegex, RegexError> {
        if let Some(known) = self.lock().get(&key) {
            return Ok(known.clone());
        }
        let compiled = compile()?;
        self.lock().insert(key, compiled.clone());
        Ok(compiled)
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<[LiteralString; 2], CompiledRegex>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
