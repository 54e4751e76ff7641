//! What the VM takes for granted when it runs an instruction, beyond the kinds of its operands.

use super::{Builtin, Field, Instruction, Opcode::*, StoredFunction};
use crate::target::{Family, Target};

/// An entry in one of a function's inline caches.
#[derive(Clone, Copy, Debug)]
pub struct CacheEntry {
    /// The header's field that gives the cache its size.
    pub cache: Field,
    pub index: u32,
}

impl Instruction<'_> {
    /// Whether it may be the last of a function: control does not go on to the byte after it.
    pub fn may_be_last(&self, target: Target) -> bool {
        match self.opcode.narrowest() {
            Ret | Throw | Jmp | Unreachable => true,
            SwitchImm | UIntSwitchImm | StringSwitchImm => true,
            CallBuiltin => matches!(
                Builtin::from_number(self.operand(1) as u8, target),
                Some(Builtin::ThrowTypeError | Builtin::ThrowReferenceError)
            ),
            // Of a function that never returns, which the file does not record.
            _ => self.argument_count().is_some() && omits_unreachable_code(target),
        }
    }

    /// How many arguments of a call, with `this`, lie at the end of the frame.
    pub fn argument_count(&self) -> Option<u32> {
        Some(match self.opcode.narrowest() {
            Call | Construct | CallBuiltin => self.operand(2),
            CallDirect => self.operand(1),
            CallWithNewTarget => self.operand(3),
            // The real count is in a register.
            CallWithNewTargetLong => 1,
            Call1 => 1,
            Call2 | CallRequire => 2,
            Call3 => 3,
            Call4 => 4,
            _ => return None,
        })
    }

    /// The VM reads this entry even if its index is the one that means "do not cache".
    pub fn cache_entry(&self) -> Option<CacheEntry> {
        let (cache, operand) = match self.opcode.narrowest() {
            GetByIdShort | TryGetById | GetByIdWithReceiverLong => (Field::ReadCache, 2),
            CreateThisForNew => (Field::ReadCache, 2),
            CreateThisForSuper => (Field::ReadCache, 3),
            PutById | PutByIdLoose | PutByIdStrict | DefineOwnById => (Field::WriteCache, 2),
            TryPutById | TryPutByIdLoose | TryPutByIdStrict => (Field::WriteCache, 2),
            GetOwnPrivateBySym | PutOwnPrivateBySym => (Field::PrivateCache, 2),
            PrivateIsIn => (Field::PrivateCache, 3),
            _ => return None,
        };
        Some(CacheEntry { cache, index: self.operand(operand) })
    }

    /// Whether its strings must be identifiers, which the VM interns when it loads the file.
    pub fn takes_identifiers(&self) -> bool {
        !matches!(self.opcode.narrowest(), LoadConstString | CreateRegExp)
    }

    /// How many built-ins it can name. Those written in JavaScript come last, and are out of reach
    /// of `CallBuiltin`.
    pub fn builtin_count(&self, target: Target) -> u8 {
        let (native, in_javascript) = match target {
            Target::Hbc89 => (50, 1),
            Target::Hbc96 => (52, 1),
            Target::Hbc98 => (57, 2),
            Target::Hbc99 => (58, 3),
        };
        if self.opcode.narrowest() == CallBuiltin { native } else { native + in_javascript }
    }
}

impl StoredFunction<'_> {
    /// Whether it is what `hermesc` leaves of a function that nothing calls.
    pub fn is_placeholder(&self, target: Target) -> bool {
        self.code.is_empty() && self.header[Field::FrameSize] == 0 && omits_unreachable_code(target)
    }
}

/// Where this target's `hermesc` has proved that control never arrives, it writes no instruction.
fn omits_unreachable_code(target: Target) -> bool {
    target.family() == Family::Static
}
