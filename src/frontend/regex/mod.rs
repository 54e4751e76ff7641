//! A regex literal → Hermes regex bytecode: `syntax` parses, `lower` builds a `tree`, `emit` encodes it.
//! The bytecode matches what the specification says, or the literal is refused.

mod bracket;
mod cache;
mod case;
mod charset;
mod class;
mod emit;
mod error;
mod factor;
mod flags;
mod letters;
mod lower;
mod property;
mod repeat;
mod syntax;
#[cfg(test)]
mod tests;
mod tree;
mod vm;

pub(crate) use cache::Cache;
pub(crate) use error::RegexError;

use crate::Target;
use flags::Flags;
use syntax::Outline;

/// Parsing, lowering and encoding all recurse once for each level of nesting.
const STACK_PER_LEVEL: usize = 32 * 1024;

const NO_V_FLAG: &str = "the VM has no `v` flag: this regular expression matches as written, \
    but its `flags` say `u`, and so does a copy made with `new RegExp`";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CompiledRegex {
    /// With its header: exactly what goes into the file's regex storage.
    pub bytecode: Vec<u8>,
    pub group_names: Vec<GroupName>,
    /// How the `RegExp` object will differ from the standard's, although it matches right.
    pub warning: Option<&'static str>,
}

/// What `initRegexNamedGroups` is told about one group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GroupName {
    pub name: String,
    /// Counted from 1.
    pub number: u32,
}

/// Compiles the literal `/pattern/flags`.
pub(crate) fn compile(
    pattern: &str,
    flags: &str,
    target: Target,
) -> Result<CompiledRegex, RegexError> {
    let flags = Flags::parse(flags)?;
    let outline = Outline::scan(pattern, flags)?;
    let stack = (outline.depth + 4) * STACK_PER_LEVEL;
    let bytecode = stacker::maybe_grow(stack, stack, || {
        let tree = lower::lower(&outline.parse(flags)?, &outline, flags)?;
        require_vm_support(&outline, flags, target)?;
        emit::emit(&tree, outline.group_count, flags, target)
    })?;
    let group_names = outline.names.iter();
    let group_names = group_names
        .map(|(name, group)| GroupName { name: name.to_string(), number: group.number.into() });
    let warning = flags.unicode_sets.then_some(NO_V_FLAG);
    Ok(CompiledRegex { bytecode, group_names: group_names.collect(), warning })
}

/// The VM builds the match object itself, so no bytecode can add a property to it.
fn require_vm_support(outline: &Outline, flags: Flags, target: Target) -> Result<(), RegexError> {
    if !outline.names.is_empty() && !target.has_regex_groups() {
        return Err(RegexError::needs("a named group", Target::has_regex_groups));
    }
    if flags.has_indices && !target.has_regex_indices() {
        return Err(RegexError::needs("the `d` flag", Target::has_regex_indices));
    }
    Ok(())
}
