//! A finished bytecode file in; its instructions out, each with its bytes.
//! The bytes that hold a string ID are in brackets, which shows the width that was chosen.

use super::catalog::Catalog;
use super::file_uses::{self, Place};
use super::lines::{Line, Listing, Part, plain};
use crate::{
    hbc::{BytecodeError, BytecodeFile, Field, Instruction, Section, Value},
    inspect::listing::values::describe_value,
};

/// `catalog` was read from `bytecode`, which has checked every string ID.
pub fn listing(
    bytecode: &[u8],
    catalog: &Catalog,
    is_complete: bool,
) -> Result<Listing, BytecodeError> {
    let file = BytecodeFile::parse(bytecode)?;
    let mut listing = Listing::new(catalog.rows.len(), is_complete);
    let lone_string = |place: String, head: &str, id: u32, note: &str| Line {
        place,
        parts: vec![plain(head), marked(catalog, id)],
        note: vec![plain(note)],
    };
    for number in 0..file.count(Section::FunctionHeaders) {
        let function = file.function(number)?;
        let name = function.header[Field::Name];
        let header = if function.is_overflowed { "large header" } else { "compact header" };
        listing.offer([name], || lone_string(format!("f{number}"), "function ", name, header));
        for instruction in file.instructions(&function) {
            let instruction = instruction?;
            let place = || format!("f{number}@{}", instruction.address);
            listing.offer(file_uses::operands(&instruction).map(|(id, _)| id), || Line {
                place: place(),
                parts: spelling(&file, catalog, &instruction),
                note: bytes(&instruction),
            });
            file_uses::for_each_in_tables(&file, &instruction, |id, at| {
                let (head, note) = match at {
                    Place::LiteralKey => ("    key ", "in a buffer"),
                    Place::SwitchCase => ("    case ", "in a jump table"),
                    _ => ("    value ", "in a buffer"),
                };
                listing.offer([id], || lone_string(place(), head, id, note));
            })?;
        }
    }
    Ok(listing)
}

fn marked(catalog: &Catalog, id: u32) -> Part {
    Part::Marked(catalog.rows[id as usize].label(), id)
}

fn spelling(file: &BytecodeFile, catalog: &Catalog, instruction: &Instruction) -> Vec<Part> {
    let mut parts = vec![plain(format!("  {}", instruction.opcode.name()))];
    for (index, value) in instruction.operands().enumerate() {
        parts.push(plain(if index == 0 { " " } else { ", " }));
        parts.push(match value {
            Value::String(id) => marked(catalog, id),
            Value::Address(address) => plain(format!("@{address}")),
            Value::Function(number) => plain(format!("f{number}")),
            _ => plain(describe_value(file, value).unwrap_or_else(|error| error.to_string())),
        });
    }
    joined(parts)
}

fn bytes(instruction: &Instruction) -> Vec<Part> {
    let mut rest = instruction.bytes.iter();
    let mut hex = |count| {
        rest.by_ref().take(count).map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
    };
    let mut parts = vec![plain(hex(1))];
    for (value, size) in instruction.operands().zip(instruction.operand_sizes()) {
        parts.push(plain(" "));
        parts.push(match value {
            Value::String(id) => Part::Marked(format!("[{}]", hex(size)), id),
            _ => plain(hex(size)),
        });
    }
    joined(parts)
}

/// Joins plain neighbours, which keeps the page small.
fn joined(mut parts: Vec<Part>) -> Vec<Part> {
    parts.dedup_by(|next, kept| {
        let (Part::Plain(next), Part::Plain(kept)) = (next, kept) else { return false };
        kept.push_str(next);
        true
    });
    parts
}
