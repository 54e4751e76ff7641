//! What a small string ID is worth at each place where a string is used. The table gives its few
//! small IDs to the strings for which these add up to the most.

use crate::{
    Target,
    hbc::Opcode,
    ir::{Function, NO_LOCATION, Op, StringSite, is_id_operand},
    strings::StringUse,
};

/// What a function pays when its header does not fit the compact form.
const LARGE_HEADER_BYTES: u32 = 36;
/// About as many instructions as the 14 bits of a compact header's code size allow.
const MAX_COMPACT_INSTRUCTIONS: usize = 4000;

pub fn string_use(
    site: StringSite,
    function: &Function,
    target: Target,
    has_debug_info: bool,
) -> StringUse {
    // Bytes saved by an 8-bit ID over a 16-bit one, and by a 16-bit ID over a 32-bit one.
    let (saved_if_short, saved_if_regular) = match site {
        StringSite::Immediate(Op::GetById(_)) => (1, 2),
        StringSite::Immediate(Op::DefineById(_))
            if Opcode::PutNewOwnByIdShort.exists_in(target) =>
        {
            (1, 2)
        }
        StringSite::Immediate(
            Op::DeclareGlobal(_)
            | Op::PrivateName(_)
            | Op::Switch(_)
            | Op::GetByIdWithReceiver(_)
            | Op::RegExp(_),
        ) => (0, 0),
        StringSite::Immediate(_) | StringSite::BufferKey | StringSite::BufferValue => (0, 2),
        StringSite::FunctionName
            if target.has_one_byte_function_names()
                && is_otherwise_compact(function, has_debug_info) =>
        {
            (LARGE_HEADER_BYTES, 0)
        }
        StringSite::FunctionName | StringSite::FunctionSource => (0, 0),
    };
    StringUse { is_identifier: is_id_operand(site), saved_if_short, saved_if_regular }
}

/// Whether only its name could push a function's header out of the compact form.
fn is_otherwise_compact(function: &Function, has_debug_info: bool) -> bool {
    let has_locations = || function.code.iter().any(|it| it.op.can_throw() && it.at != NO_LOCATION);
    !(has_debug_info && has_locations())
        && function.code.len() <= MAX_COMPACT_INSTRUCTIONS
        && function.register_count <= u8::MAX.into()
        && (function.label_count == 0
            || !function.code.iter().any(|inst| matches!(inst.op, Op::Handler(Some(_)))))
}
