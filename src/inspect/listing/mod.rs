//! Turns a bytecode file into text. The text has labels in place of addresses and strings in
//! place of IDs, so a small change to a program is a small change to its listing.

#[cfg(test)]
mod tests;
pub mod values;

use std::fmt::{self, Write};

use self::values::{describe_literal, describe_value, quote_string};
use crate::hbc::{
    BytecodeError, Contents, Field, FunctionKind, Handler, Instruction, Invoke, StoredFunction,
    Value,
};

type Result<T> = std::result::Result<T, BytecodeError>;

/// The code units shown of each string in the string table.
const TABLE_STRING_LIMIT: usize = 300;

/// No compiler's output comes near this many bytes of text for each of its own. A crafted
/// file would pass it by naming the same bytes over and over.
const MAX_EXPANSION: usize = 256;

/// Lists the strings and the functions of a bytecode file, whether minihbc or `hermesc` wrote it.
///
/// The text is for people, and may change between releases. Long strings and literals are
/// cut short, and anything that a terminal would act on is escaped.
///
/// ```
/// use minihbc::{BytecodeError, disassemble};
///
/// assert_eq!(disassemble(b"print('source, not bytecode')"), Err(BytecodeError::NotBytecode));
/// ```
pub fn disassemble(bytes: &[u8]) -> Result<String> {
    let contents = Contents::read(bytes)?;
    let file = &contents.file;
    let mut listing = Listing {
        contents: &contents,
        text: String::new(),
        max_length: bytes.len().saturating_mul(MAX_EXPANSION),
    };
    let options = if file.static_builtins { ", static builtins" } else { "" };
    writeln!(listing, "HBC {}{options}", file.target)?;
    listing.write_tables()?;
    for id in 0..contents.functions.len() as u32 {
        listing.write_function(id)?;
    }
    Ok(listing.text)
}

struct Listing<'a> {
    contents: &'a Contents<'a>,
    text: String,
    max_length: usize,
}

impl Listing<'_> {
    /// What `write!` calls.
    fn write_fmt(&mut self, arguments: fmt::Arguments) -> Result<()> {
        match self.text.write_fmt(arguments) {
            Ok(()) if self.text.len() <= self.max_length => Ok(()),
            _ => Err(BytecodeError::damaged("its parts overlap too much to be listed")),
        }
    }

    fn write_tables(&mut self) -> Result<()> {
        let contents = self.contents;
        writeln!(self, "\nstrings")?;
        for (id, string) in contents.strings.iter().enumerate() {
            let kind = if string.entry.is_identifier { "identifier" } else { "string" };
            writeln!(self, "{id:5} {kind:10} {}", quote_string(string, TABLE_STRING_LIMIT))?;
        }
        if !contents.regexes.is_empty() {
            writeln!(self, "\nregexes")?;
        }
        for (id, regex) in contents.regexes.iter().enumerate() {
            writeln!(self, "{id:5} {} bytes", regex.len())?;
        }
        if contents.file.function_sources().next().is_some() {
            writeln!(self, "\nfunction sources")?;
        }
        for source in contents.file.function_sources() {
            let text = describe_value(contents, Value::String(source.string));
            writeln!(self, "    f{} {text}", source.function)?;
        }
        Ok(())
    }

    fn write_function(&mut self, id: u32) -> Result<()> {
        let function = &self.contents.functions[id as usize];
        let name = describe_value(self.contents, Value::Function(id));
        writeln!(self, "\nfunction {name}: {}", self.header_facts(function).join(", "))?;

        let first = self.contents.body(id).first_function;
        if first != id && function.handlers().len() == 0 {
            return writeln!(self, "    shares the body of f{first}");
        }
        let instructions: Vec<_> = self.contents.instructions(id).collect();
        let labels = Labels::new(function, &instructions)
            .map_err(|error| error.at(format_args!("function {id}")))?;
        for instruction in &instructions {
            self.write_label(&labels, instruction.address)?;
            self.write_instruction(&labels, instruction)?;
        }
        self.write_label(&labels, function.header[Field::Size])?;
        for Handler { start, end, target } in function.handlers() {
            let [start, end, target] = [start, end, target].map(|address| labels.number(address));
            writeln!(self, "  try L{start}..L{end} catch L{target}")?;
        }
        Ok(())
    }

    fn header_facts(&self, function: &StoredFunction) -> Vec<String> {
        let header = &function.header;
        let cache = |field| header.cache_size(field, self.contents.file.target);
        let counts = [
            ("params", header[Field::ParamCount]),
            ("registers", header[Field::FrameSize]),
            ("environment", header[Field::EnvironmentSize]),
            ("read cache", cache(Field::ReadCache)),
            ("write cache", cache(Field::WriteCache)),
            ("private cache", cache(Field::PrivateCache)),
            ("loop depth", header[Field::LoopDepth]),
        ];
        let flags = [
            ("strict", header.is_strict()),
            ("generator", header.kind() == FunctionKind::Generator),
            ("async", header.kind() == FunctionKind::Async),
            ("call only", header.invoke() == Invoke::CallOnly),
            ("construct only", header.invoke() == Invoke::ConstructOnly),
            ("large header", function.is_overflowed),
        ];
        let counts = counts.into_iter().filter(|&(_, count)| count > 0);
        let flags = flags.into_iter().filter(|&(_, is_set)| is_set);
        let counts = counts.map(|(name, count)| format!("{name} {count}"));
        counts.chain(flags.map(|(name, _)| name.to_owned())).collect()
    }

    fn write_label(&mut self, labels: &Labels, address: u32) -> Result<()> {
        if labels.0.binary_search(&address).is_ok() {
            writeln!(self, "  L{}:", labels.number(address))?;
        }
        Ok(())
    }

    fn write_instruction(&mut self, labels: &Labels, instruction: &Instruction) -> Result<()> {
        write!(self, "    {}", instruction.opcode.name())?;
        for (index, operand) in instruction.operands().enumerate() {
            let separator = if index == 0 { " " } else { ", " };
            match operand {
                Value::Address(address) => write!(self, "{separator}L{}", labels.number(address))?,
                _ => write!(self, "{separator}{}", describe_value(self.contents, operand))?,
            }
        }
        match describe_literal(self.contents, instruction) {
            Some(literal) => writeln!(self, "  ; {literal}")?,
            None => writeln!(self)?,
        }
        for case in instruction.cases() {
            let value = describe_value(self.contents, case.value);
            writeln!(self, "        case {value}: L{}", labels.number(case.address))?;
        }
        Ok(())
    }
}

/// The addresses that something in a function refers to, in order.
struct Labels(Vec<u32>);

impl Labels {
    fn new(function: &StoredFunction, instructions: &[Instruction]) -> Result<Self> {
        let mut addresses = Vec::new();
        for instruction in instructions {
            addresses.extend(instruction.cases().map(|case| case.address));
            addresses.extend(instruction.operands().filter_map(|operand| match operand {
                Value::Address(address) => Some(address),
                _ => None,
            }));
        }
        addresses.extend(function.handlers().flat_map(|h| [h.start, h.end, h.target]));
        addresses.sort_unstable();
        addresses.dedup();
        let is_boundary = |address: &u32| {
            *address == function.header[Field::Size]
                || instructions.binary_search_by_key(address, |at| at.address).is_ok()
        };
        if !addresses.iter().all(is_boundary) {
            return Err(BytecodeError::damaged("a jump or a handler leads to no instruction"));
        }
        Ok(Self(addresses))
    }

    /// Counted from 1.
    fn number(&self, address: u32) -> usize {
        self.0.partition_point(|&label| label <= address)
    }
}
