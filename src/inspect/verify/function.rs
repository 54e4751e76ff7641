//! Checks a function's header and exception table against its body.

use super::body::{CACHES, CheckedBody, Operand};
use super::{Result, require};
use crate::Target;
use crate::hbc::{BytecodeError, Contents, Field, Handler, StoredFunction};

/// `debug_streams` are the offsets at which a stream of locations starts, in order.
pub fn check(
    contents: &Contents,
    id: u32,
    body: &CheckedBody,
    debug_streams: &[u32],
) -> Result<()> {
    let function = &contents.functions[id as usize];
    check_header(contents, function, debug_streams)
        .map_err(|error| error.at(format_args!("function {id}")))?;
    if function.code.is_empty() && !function.is_placeholder(contents.file.target) {
        return Err(BytecodeError::damaged("control runs off an empty body").in_function(id, 0));
    }
    if let Some((operand, cause)) = find_excess(function, body, contents.file.target) {
        return Err(BytecodeError::damaged(cause).in_function(id, operand.address));
    }
    for handler in function.handlers() {
        check_handler(handler, function, body)
            .map_err(|error| error.in_function(id, handler.start))?;
    }
    Ok(())
}

fn check_header(
    contents: &Contents,
    function: &StoredFunction,
    debug_streams: &[u32],
) -> Result<()> {
    for (part, name) in [(function.code, "body"), (function.info, "info")] {
        require!(
            part.is_empty() || contents.file.is_among_functions(part),
            "its {name} lies outside the sections of functions"
        );
    }
    let header = &function.header;
    let typed = header[Field::NumberRegisters].saturating_add(header[Field::NonPointerRegisters]);
    let frame = header[Field::FrameSize];
    require!(typed <= frame, "it has {typed} typed registers in a frame of {frame}");
    if let Some(offset) = function.debug_offset {
        require!(
            debug_streams.binary_search(&offset).is_ok(),
            "its locations are at byte {offset} of the debug info, where none start"
        );
    }
    Ok(())
}

/// An operand for which the header makes no room, and the words for that.
fn find_excess(
    function: &StoredFunction,
    body: &CheckedBody,
    target: Target,
) -> Option<(Operand, String)> {
    let frame = function.header[Field::FrameSize];
    if let Some(register) = body.register.0
        && register.value >= frame
    {
        let cause = format!("register r{} is outside the frame of {frame}", register.value);
        return Some((register, cause));
    }
    if let Some(count) = body.argument_count.0 {
        let needed = u64::from(count.value) + u64::from(target.call_header_registers());
        if needed > frame.into() {
            let cause = format!("a call needs {needed} registers at the end of a frame of {frame}");
            return Some((count, cause));
        }
    }
    for ((cache, name), highest) in CACHES.into_iter().zip(body.cache_indices) {
        let size = function.header.cache_size(cache, target);
        if let Some(index) = highest.0
            && index.value >= size
        {
            let cause = format!("entry {} is outside the {name} cache of {size}", index.value);
            return Some((index, cause));
        }
    }
    None
}

fn check_handler(handler: Handler, function: &StoredFunction, body: &CheckedBody) -> Result<()> {
    let Handler { start, end, target } = handler;
    let is_boundary =
        |address| address == function.header[Field::Size] || body.has_instruction_at(address);
    require!(
        start <= end && is_boundary(start) && is_boundary(end),
        "a handler covers {start}..{end}, which is no range of instructions"
    );
    require!(
        body.has_instruction_at(target),
        "a handler leads to offset {target}, where no instruction starts"
    );
    Ok(())
}
