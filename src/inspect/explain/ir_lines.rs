//! The compiler's [`Snapshot`] in; the IR out, with the verdict of `is_id_operand` on each string,
//! and what each string's uses were worth when the IDs were given out.

use super::lines::{Line, Listing, Part, plain};
use super::origins::{Origin, Origins};
use super::text::label;
use crate::ir::{Function, Op, Printer, StringOperand, StringSite, is_id_operand};
use crate::strings::StringUse;
use crate::{Locations, Options, backend::codegen, pipeline::Snapshot};

/// The characters shown of an instruction that has no string.
const MAX_INSTRUCTION_CHARS: usize = 100;

/// A string operand, in the table's terms.
#[derive(Clone, Copy)]
pub struct Use {
    pub id: u32,
    pub function: usize,
    pub operand: StringOperand,
}

/// The uses of one string that are alike.
pub struct Role {
    pub name: String,
    /// What each of them told the accumulator.
    pub usage: StringUse,
    pub count: usize,
    site: StringSite,
}

/// Every use, in the order that the accumulator saw them.
pub fn uses(snapshot: &Snapshot) -> Vec<Use> {
    let mut uses = Vec::new();
    for (function, code) in snapshot.functions.iter().enumerate() {
        code.for_each_string(|operand| {
            let id = snapshot.table.string_id(operand.string);
            uses.extend(id.map(|id| Use { id: id.0, function, operand }));
        });
    }
    uses
}

/// By ID.
pub fn roles(snapshot: &Snapshot, uses: &[Use], options: &Options) -> Vec<Vec<Role>> {
    let (target, has_debug_info) = (options.target, options.locations == Locations::Embedded);
    let mut by_id: Vec<Vec<Role>> = snapshot.table.entries().map(|_| Vec::new()).collect();
    for &Use { id, function, operand: StringOperand { site, .. } } in uses {
        let usage =
            codegen::string_use(site, &snapshot.functions[function], target, has_debug_info);
        let roles = &mut by_id[id as usize];
        match roles.iter_mut().find(|role| is_alike(role.site, site) && role.usage == usage) {
            Some(role) => role.count += 1,
            None => roles.push(Role { name: site_name(site), usage, count: 1, site }),
        }
    }
    by_id
}

fn is_alike(one: StringSite, other: StringSite) -> bool {
    use StringSite::Immediate;
    one == other || matches!((one, other), (Immediate(Op::RegExp(_)), Immediate(Op::RegExp(_))))
}

fn site_name(site: StringSite) -> String {
    match site {
        StringSite::Immediate(op) => op.name(),
        StringSite::BufferKey => "literal key".into(),
        StringSite::BufferValue => "literal value".into(),
        StringSite::FunctionName => "function name".into(),
        StringSite::FunctionSource => "function source".into(),
    }
}

pub fn listing(
    snapshot: &Snapshot,
    uses: &[Use],
    origins: &[Origins],
    is_complete: bool,
) -> Listing {
    let mut listing = Listing::new(snapshot.table.entries().len(), is_complete);
    // Every function uses a string for its name, so none is skipped.
    for uses in uses.chunk_by(|a, b| a.function == b.function) {
        let number = uses[0].function;
        let function = &snapshot.functions[number];
        FunctionLines { snapshot, function, number, origins: &origins[number] }
            .add_to(&mut listing, uses);
    }
    listing
}

struct FunctionLines<'a> {
    snapshot: &'a Snapshot<'a>,
    function: &'a Function,
    number: usize,
    origins: &'a Origins,
}

impl FunctionLines<'_> {
    fn add_to(&self, listing: &mut Listing, mut uses: &[Use]) {
        let printer = Printer { function: self.function, interner: self.snapshot.interner };
        let mut uses_of = |instruction| {
            let count = uses.iter().take_while(|it| it.operand.instruction == instruction).count();
            uses.split_off(..count).unwrap_or_default()
        };
        self.add_each(listing, uses_of(None), self.origins.header);
        for (index, inst) in self.function.code.iter().enumerate() {
            let (uses, origin) = (uses_of(Some(index)), self.origins.of_ir(index));
            let head = || format!("  {}", printer.before_strings(inst));
            if uses.is_empty() {
                listing.offer([], || self.line(indented(printer.instruction(inst)), &[], origin));
            } else if self.function.buffer(inst.op).is_some() {
                listing.offer([], || self.line(head(), &[], origin));
                self.add_each(listing, uses, origin);
            } else {
                let comma = if self.function.args(inst).is_empty() { " " } else { ", " };
                listing
                    .offer(uses.iter().map(|it| it.id), || self.line(head() + comma, uses, origin));
            }
        }
    }

    /// A literal can hold thousands of strings, so each gets a line.
    fn add_each(&self, listing: &mut Listing, uses: &[Use], origin: Origin) {
        for &usage in uses {
            let head = match usage.operand.site {
                StringSite::FunctionName => "function ",
                StringSite::FunctionSource => "  source ",
                StringSite::BufferKey => "    key ",
                _ => "    value ",
            };
            listing.offer([usage.id], || self.line(head.into(), &[usage], origin));
        }
    }

    fn line(&self, head: String, uses: &[Use], origin: Origin) -> Line {
        let (mut parts, mut note) = (vec![plain(head)], Vec::new());
        for &Use { id, operand, .. } in uses {
            if !note.is_empty() {
                parts.push(plain(", "));
                note.push(plain(", "));
            }
            let text = label(&self.snapshot.interner.text(operand.string));
            parts.extend([plain("LiteralString("), Part::Marked(text, id), plain(")")]);
            note.push(plain(is_id_operand(operand.site).to_string()));
        }
        Line { place: format!("f{}", self.number), parts, note, origin }
    }
}

fn indented(instruction: String) -> String {
    let indent = if instruction.ends_with(':') { " " } else { "  " };
    match instruction.char_indices().nth(MAX_INSTRUCTION_CHARS) {
        Some((end, _)) => format!("{indent}{}…", &instruction[..end]),
        None => format!("{indent}{instruction}"),
    }
}
