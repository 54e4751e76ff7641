//! A finished bytecode file in; its instructions out, each with its bytes.
//! The bytes that hold a string ID are in brackets, which shows the width that was chosen.

use super::catalog::Catalog;
use super::lines::{Line, Listing, Part, plain};
use super::origins::Origins;
use crate::{
    hbc::{Contents, Field, Instruction, Section, Value},
    inspect::listing::values::describe_value,
};

/// `catalog` and `origins` are of the same file.
pub fn listing(
    contents: &Contents,
    catalog: &Catalog,
    origins: &[Origins],
    is_complete: bool,
) -> Listing {
    let mut listing = Listing::new(catalog.rows.len(), is_complete);
    let lone_string = |place: String, head: &str, id: u32, note: &str, origin| Line {
        place,
        parts: vec![plain(head), marked(catalog, id)],
        note: vec![plain(note)],
        origin,
    };
    for ((number, function), origins) in (0..).zip(&contents.functions).zip(origins) {
        let name = function.header[Field::Name];
        let header = if function.is_overflowed { "large header" } else { "compact header" };
        listing.offer([name], || {
            lone_string(format!("f{number}"), "function ", name, header, origins.header)
        });
        let opcodes: Vec<_> = contents.instructions(number).map(|it| it.opcode).collect();
        for (instruction, origin) in contents.instructions(number).zip(origins.of_code(&opcodes)) {
            let place = || format!("f{number}@{}", instruction.address);
            listing.offer(instruction.operands().filter_map(string_id), || Line {
                place: place(),
                parts: spelling(contents, catalog, &instruction),
                note: bytes(&instruction),
                origin,
            });
            for id in instruction.cases().filter_map(|case| string_id(case.value)) {
                listing.offer([id], || {
                    lone_string(place(), "    case ", id, "in a jump table", origin)
                });
            }
            for list in contents.lists_of(&instruction) {
                let head =
                    if list.buffer == Section::ObjectKeys { "    key " } else { "    value " };
                for id in contents.strings_in(list) {
                    listing.offer([id], || lone_string(place(), head, id, "in a buffer", origin));
                }
            }
        }
    }
    listing
}

fn string_id(value: Value) -> Option<u32> {
    if let Value::String(id) = value { Some(id) } else { None }
}

fn marked(catalog: &Catalog, id: u32) -> Part {
    Part::Marked(catalog.rows[id as usize].label(), id)
}

fn spelling(contents: &Contents, catalog: &Catalog, instruction: &Instruction) -> Vec<Part> {
    let mut parts = vec![plain(format!("  {}", instruction.opcode.name()))];
    for (index, value) in instruction.operands().enumerate() {
        parts.push(plain(if index == 0 { " " } else { ", " }));
        parts.push(match value {
            Value::String(id) => marked(catalog, id),
            Value::Address(address) => plain(format!("@{address}")),
            Value::Function(number) => plain(format!("f{number}")),
            _ => plain(describe_value(contents, value)),
        });
    }
    joined(parts)
}

fn bytes(instruction: &Instruction) -> Vec<Part> {
    let mut parts = vec![plain(hex(&instruction.bytes[..1]))];
    let mut start = 1;
    for (value, size) in instruction.operands().zip(instruction.operand_sizes()) {
        let digits = hex(&instruction.bytes[start..start + size]);
        start += size;
        parts.push(plain(" "));
        parts.push(match value {
            Value::String(id) => Part::Marked(format!("[{digits}]"), id),
            _ => plain(digits),
        });
    }
    joined(parts)
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}

/// Joins plain neighbours, which keeps the page small.
fn joined(parts: Vec<Part>) -> Vec<Part> {
    let mut joined = Vec::new();
    for part in parts {
        match (joined.last_mut(), part) {
            (Some(Part::Plain(last)), Part::Plain(text)) => last.push_str(&text),
            (_, part) => joined.push(part),
        }
    }
    joined
}
