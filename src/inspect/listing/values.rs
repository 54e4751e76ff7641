//! Spells the operands and the literals of a listing, following IDs and offsets into the file.
//! Each spelling has a bounded length, however large the value.

use crate::hbc::{
    Builtin, BytecodeError, BytecodeFile, Field, Instruction, Literal, Literals, StoredString,
    Value,
};
use crate::strings::quote;

type Result<T> = std::result::Result<T, BytecodeError>;

/// The code units shown of a string, and the bytes of a bigint.
const OPERAND_LIMIT: usize = 60;
/// A literal shows no more entries once its text is this long.
const LITERAL_LIMIT: usize = 400;

pub fn describe_value(file: &BytecodeFile, value: Value) -> Result<String> {
    Ok(match value {
        Value::Register(register) => format!("r{register}"),
        Value::Unsigned(number) | Value::Address(number) => number.to_string(),
        Value::Signed(number) => number.to_string(),
        Value::Double(number) => describe_number(number),
        Value::String(id) => quote_string(&file.string(id)?, OPERAND_LIMIT),
        Value::Function(id) => match file.string(file.function(id)?.header[Field::Name])? {
            name if name.bytes.is_empty() => format!("f{id}"),
            name => format!("f{id} {}", quote_string(&name, OPERAND_LIMIT)),
        },
        Value::BigInt(id) => describe_bigint(file.bigint(id)?),
        Value::Regex(id) => file.regex(id).map(|_| format!("regex {id}"))?,
        Value::Builtin(number) => match Builtin::from_number(number, file.target) {
            Some(builtin) => format!("{builtin:?}"),
            None => format!("builtin {number}"),
        },
    })
}

pub(super) fn quote_string(string: &StoredString, limit: usize) -> String {
    let mut wtf8 = Vec::new();
    for decoded in char::decode_utf16(string.code_units().take(limit)) {
        match decoded.map_err(|error| error.unpaired_surrogate()) {
            Ok(character) => wtf8.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Err(lone) => {
                wtf8.extend([0xed, 0x80 | (lone >> 6) as u8 & 0x3f, 0x80 | lone as u8 & 0x3f])
            }
        }
    }
    let quoted = quote(&wtf8);
    match string.entry.length {
        length if length as usize > limit => format!("{quoted}... (length {length})"),
        _ => quoted,
    }
}

/// The array or the object that an instruction builds from the literal buffers, if it does.
pub(super) fn describe_literal(file: &BytecodeFile, at: &Instruction) -> Result<Option<String>> {
    let Some((keys, values)) = file.literal(at)? else { return Ok(None) };
    let values = describe_each(file, values);
    let Some(keys) = keys.map(|keys| describe_each(file, keys)) else {
        return Ok(Some(format!("[{}]", join_clipped(values)?)));
    };
    let entries = keys.zip(values).map(|(key, value)| Ok(format!("{}: {}", key?, value?)));
    Ok(Some(format!("{{{}}}", join_clipped(entries)?)))
}

fn describe_each(file: &BytecodeFile, literals: Literals) -> impl Iterator<Item = Result<String>> {
    literals.map(|literal| match literal? {
        Literal::Null => Ok("null".to_owned()),
        Literal::Undefined => Ok("undefined".to_owned()),
        Literal::Bool(value) => Ok(value.to_string()),
        Literal::Number(number) => Ok(describe_number(number)),
        Literal::String(id) => describe_value(file, Value::String(id)),
    })
}

fn join_clipped(entries: impl Iterator<Item = Result<String>>) -> Result<String> {
    let mut text = String::new();
    for entry in entries {
        if text.len() > LITERAL_LIMIT {
            return Ok(text + ", ...");
        }
        text += if text.is_empty() { "" } else { ", " };
        text += &entry?;
    }
    Ok(text)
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
