//! Spells the operands and the literals of a listing, following IDs and offsets into the file.
//! Each spelling has a bounded length, however large the value.

use crate::hbc::{Builtin, Contents, Instruction, List, Literal, StoredString, Value};
use crate::strings::{quote, wtf8};

/// The code units shown of a string, and the bytes of a bigint.
const OPERAND_LIMIT: usize = 60;
/// A literal shows no more entries once its text is this long.
const LITERAL_LIMIT: usize = 400;

pub fn describe_value(contents: &Contents, value: Value) -> String {
    match value {
        Value::Register(register) => format!("r{register}"),
        Value::Unsigned(number) | Value::Address(number) => number.to_string(),
        Value::Signed(number) => number.to_string(),
        Value::Double(number) => describe_number(number),
        Value::String(id) => quote_string(&contents.strings[id as usize], OPERAND_LIMIT),
        Value::Function(id) => match contents.name(id) {
            name if name.bytes.is_empty() => format!("f{id}"),
            name => format!("f{id} {}", quote_string(name, OPERAND_LIMIT)),
        },
        Value::BigInt(id) => describe_bigint(contents.bigints[id as usize]),
        Value::Regex(id) => format!("regex {id}"),
        Value::Builtin(number) => match Builtin::from_number(number, contents.file.target) {
            Some(builtin) => format!("{builtin:?}"),
            None => format!("builtin {number}"),
        },
    }
}

pub(super) fn quote_string(string: &StoredString, limit: usize) -> String {
    let quoted = quote(&wtf8::from_code_units(string.code_units().take(limit)));
    match string.entry.length {
        length if length as usize > limit => format!("{quoted}... (length {length})"),
        _ => quoted,
    }
}

/// The array or the object that an instruction builds from the literal buffers, if it does.
pub(super) fn describe_literal(contents: &Contents, at: &Instruction) -> Option<String> {
    match contents.lists_of(at)[..] {
        [elements] => Some(format!("[{}]", join_clipped(describe_each(contents, elements)))),
        [keys, values] => {
            let entries = describe_each(contents, keys).zip(describe_each(contents, values));
            let entries = entries.map(|(key, value)| format!("{key}: {value}"));
            Some(format!("{{{}}}", join_clipped(entries)))
        }
        _ => None,
    }
}

fn describe_each(contents: &Contents, list: List) -> impl Iterator<Item = String> {
    contents.literals(list).map(|literal| match literal {
        Literal::Null => "null".to_owned(),
        Literal::Undefined => "undefined".to_owned(),
        Literal::Bool(value) => value.to_string(),
        Literal::Number(number) => describe_number(number),
        Literal::String(id) => describe_value(contents, Value::String(id)),
    })
}

fn join_clipped(entries: impl Iterator<Item = String>) -> String {
    let mut text = String::new();
    for entry in entries {
        if text.len() > LITERAL_LIMIT {
            return text + ", ...";
        }
        if !text.is_empty() {
            text += ", ";
        }
        text += &entry;
    }
    text
}

fn describe_number(number: f64) -> String {
    // `Debug` uses an exponent where `Display` would write hundreds of digits.
    format!("{number:?}").trim_end_matches(".0").replace("inf", "Infinity")
}

fn describe_bigint(bytes: &[u8]) -> String {
    if bytes.len() <= size_of::<i128>() {
        let sign = bytes.last().map_or(0, |&top| i128::from(top as i8 >> 7));
        return format!("{}n", bytes.iter().rfold(sign, |n, &byte| n << 8 | i128::from(byte)));
    }
    let digits = bytes.iter().rev().take(OPERAND_LIMIT).map(|byte| format!("{byte:02x}"));
    let ellipsis = if bytes.len() > OPERAND_LIMIT { "..." } else { "" };
    format!("bigint 0x{}{ellipsis} ({} bytes)", digits.collect::<String>(), bytes.len())
}
