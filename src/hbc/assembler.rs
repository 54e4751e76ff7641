//! Turns one function's instructions and labels into [`Code`], giving each instruction the
//! narrowest form that holds it. The first mistake is remembered, and `finish` reports it.

use super::layout::put_words;
use super::literals::double_bits;
use super::opcode::{Form, MAX_OPERANDS, Operand};
use super::relax::{GROWTH, Jump, relax};
use super::{Code, FormatError, Handler, Location, Opcode};
use crate::Target;

const UNBOUND: u32 = u32::MAX;

/// Leaves room for every jump to grow while distances still fit in 31 bits.
const MAX_CODE_SIZE: usize = 1 << 29;

pub struct Assembler {
    target: Target,
    /// Until `finish`, jumps are short and addresses and table offsets are zero.
    code: Code,
    labels: Vec<u32>,
    /// Until `finish`, each one's `to` is a label.
    jumps: Vec<Jump>,
    switches: Vec<Switch>,
    /// From each address on, the label that catches exceptions.
    handler_changes: Vec<(u32, Option<u32>)>,
    error: Option<FormatError>,
}

struct Switch {
    address: u32,
    default: u32,
    cases: Cases,
}

enum Cases {
    /// A label for each integer from the lowest on.
    Integers(Vec<u32>),
    Strings(Vec<StringCase>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringCase {
    /// A string ID.
    pub string: u32,
    pub label: u32,
}

impl Assembler {
    /// Makes room for about this many instructions, so that the buffers need not grow step by step.
    pub fn reserve(&mut self, instructions: usize) {
        self.code.bytes.reserve_exact(24 + 4 * instructions);
        self.code.locations.reserve_exact(instructions / 2);
    }

    /// Labels are the numbers below `label_count`.
    pub fn new(target: Target, label_count: usize) -> Self {
        Self {
            target,
            code: Code::default(),
            labels: vec![UNBOUND; label_count],
            jumps: Vec::with_capacity(label_count),
            switches: Vec::new(),
            handler_changes: Vec::new(),
            error: None,
        }
    }

    /// Appends `opcode`, or a wider member of its family if the operands need one.
    /// A signed operand is passed as its bits. Each length of array gets code without a loop.
    #[inline(never)]
    pub fn emit(&mut self, opcode: Opcode, operands: &(impl AsRef<[u32]> + ?Sized)) {
        let operands = operands.as_ref();
        let mut next = Some(opcode);
        while let Some(candidate) = next {
            let Some(form) = self.form(candidate) else { return };
            if !form.is_plain || form.operands.len() != operands.len() {
                return self.reject(FormatError::WrongOperands, opcode, operands);
            }
            if self.append(form, 0, operands) {
                return;
            }
            next = form.wider;
        }
        self.reject(FormatError::OperandTooWide, opcode, operands);
    }

    pub fn emit_double(&mut self, destination: u32, value: f64) {
        let Some(form) = self.form(Opcode::LoadConstDouble) else { return };
        let Ok(register) = u8::try_from(destination) else {
            return self.reject(FormatError::OperandTooWide, form.opcode, &[destination]);
        };
        self.code.bytes.extend([form.number, register]);
        self.code.bytes.extend(double_bits(value).to_le_bytes());
    }

    /// Appends a jump with the operands that follow its address. It grows if `label` is far.
    pub fn jump(&mut self, opcode: Opcode, label: u32, operands: &[u32]) {
        let Some(form) = self.form(opcode) else { return };
        match form.operands {
            [address @ (Operand::Addr8 | Operand::Addr32), kinds @ ..]
                if kinds.len() == operands.len() =>
            {
                let is_long = *address == Operand::Addr32;
                self.jumps.push(Jump { from: self.address(), to: label, is_long });
                if !self.append(form, 1, operands) {
                    self.reject(FormatError::OperandTooWide, opcode, operands);
                }
            }
            _ => self.reject(FormatError::WrongOperands, opcode, operands),
        }
    }

    /// Goes to `labels[value - min]`, or to `default` if there is no such entry.
    pub fn switch(&mut self, value_register: u32, default: u32, min: u32, labels: &[u32]) {
        let has_new_name = Opcode::UIntSwitchImm.exists_in(self.target);
        let opcode = if has_new_name { Opcode::UIntSwitchImm } else { Opcode::SwitchImm };
        let Some(form) = self.form(opcode) else { return };
        let last = labels.len().checked_sub(1).and_then(|last| u32::try_from(last).ok());
        let Some(max) = last.and_then(|last| min.checked_add(last)) else {
            return self.reject(FormatError::WrongOperands, opcode, &[value_register, min]);
        };
        let cases = Cases::Integers(labels.to_vec());
        self.switches.push(Switch { address: self.address(), default, cases });
        let operands = [value_register, 0, 0, min, max];
        if !self.append(form, 0, &operands) {
            self.reject(FormatError::OperandTooWide, opcode, &operands);
        }
    }

    /// Goes to the first case whose string equals the value, or to `default` if none does or the
    /// value is no string. Only in HBC 98 and 99.
    ///
    /// - A case may name any string ID: it need not be an identifier, and always takes four bytes.
    /// - When the switch first meets a string, the VM copies the cases into the hash table that
    ///   `number` selects. So `number` is below [`Module::string_switch_count`](super::Module),
    ///   and no switch with other cases or distances has it. Numbers may be left unused.
    /// - That table holds distances from the instruction, so functions may share a body that has
    ///   such a switch. The writer shares only equal bytes, and `number` is among them.
    /// - The cases follow the body at a multiple of four in the file, which the writer sees to.
    /// - The instruction cannot throw.
    pub fn string_switch(
        &mut self,
        value_register: u32,
        default: u32,
        cases: &[StringCase],
        number: u32,
    ) {
        let Some(form) = self.form(Opcode::StringSwitchImm) else { return };
        // Of two cases with one string, the VM would take the last.
        let mut cases = cases.to_vec();
        cases.sort_by_key(|case| case.string);
        cases.dedup_by_key(|case| case.string);
        let operands = [value_register, number, 0, 0, cases.len() as u32];
        let cases = Cases::Strings(cases);
        self.switches.push(Switch { address: self.address(), default, cases });
        if !self.append(form, 0, &operands) {
            self.reject(FormatError::OperandTooWide, form.opcode, &operands);
        }
    }

    /// A label beyond those that the assembler was made with.
    pub fn new_label(&mut self) -> u32 {
        self.labels.push(UNBOUND);
        self.labels.len() as u32 - 1
    }

    /// Makes `label` mean the next instruction.
    pub fn bind(&mut self, label: u32) {
        let address = self.address();
        match self.labels.get_mut(label as usize) {
            Some(slot @ &mut UNBOUND) => *slot = address,
            _ => self.fail(FormatError::BadLabel(label)),
        }
    }

    /// From here on, exceptions go to this label, or out of the function.
    pub fn set_handler(&mut self, handler: Option<u32>) {
        let address = self.address();
        self.handler_changes.pop_if(|&mut (start, _)| start == address);
        if self.handler_changes.last().and_then(|&(_, current)| current) != handler {
            self.handler_changes.push((address, handler));
        }
    }

    /// From here on, instructions come from this byte of the source.
    #[inline]
    pub fn locate(&mut self, source_offset: u32) {
        let address = self.address();
        let locations = &mut self.code.locations;
        locations.pop_if(|last| last.address == address);
        if locations.last().is_none_or(|last| last.source_offset != source_offset) {
            locations.push(Location { address, source_offset });
        }
    }

    pub fn finish(mut self) -> Result<Code, FormatError> {
        if let Some(error) = self.error {
            return Err(error);
        }
        if self.code.bytes.len() > MAX_CODE_SIZE {
            return Err(FormatError::TooLarge("a function"));
        }
        let end = self.address();
        self.code.locations.pop_if(|last| last.address == end);
        self.set_handler(None);
        self.resolve_jumps()?;
        self.write_jump_tables()?;
        self.list_handlers()?;
        Ok(self.code)
    }

    fn address(&self) -> u32 {
        self.code.bytes.len() as u32
    }

    #[inline]
    fn form(&mut self, opcode: Opcode) -> Option<&'static Form> {
        let form = opcode.form(self.target);
        if form.is_none() {
            self.fail(FormatError::MissingOpcode(opcode, self.target));
        }
        form
    }

    /// Appends an instruction with zeros for its first `skipped` operands.
    /// If one of the others does not fit, appends nothing and returns false.
    #[inline(always)]
    fn append(&mut self, form: &Form, skipped: usize, operands: &[u32]) -> bool {
        // Fixed-size copies compile to single stores, so write too much and then cut it off.
        let start = self.code.bytes.len();
        self.code.bytes.extend_from_slice(&[0; 24]);
        let instruction = &mut self.code.bytes[start..][..24];
        instruction[0] = form.number;
        let mut fits = true;
        for (nth, &value) in (skipped..MAX_OPERANDS).zip(operands) {
            // Every offset is below 16, and saying so spares a bounds check.
            instruction[usize::from(form.offsets[nth] % 16)..][..4]
                .copy_from_slice(&value.to_le_bytes());
            fits &= value <= form.largest[nth];
        }
        self.code.bytes.truncate(if fits { start + usize::from(form.size) } else { start });
        fits
    }

    #[cold]
    fn reject(&mut self, error: fn(Opcode, Vec<u32>) -> FormatError, op: Opcode, operands: &[u32]) {
        self.fail(error(op, operands.to_vec()));
    }

    #[cold]
    fn fail(&mut self, error: FormatError) {
        if self.error.is_none() {
            self.error = Some(error);
        }
    }

    fn label_address(&self, label: u32) -> Result<u32, FormatError> {
        let address = self.labels.get(label as usize).copied();
        address.filter(|&address| address < self.address()).ok_or(FormatError::BadLabel(label))
    }

    fn resolve_jumps(&mut self) -> Result<(), FormatError> {
        let mut jumps = std::mem::take(&mut self.jumps);
        for jump in &mut jumps {
            jump.to = self.label_address(jump.to)?;
        }
        let grown = relax(&mut jumps);
        if !grown.is_empty() {
            self.widen_instructions(&grown);
            self.move_addresses(&grown, &mut jumps);
        }
        for jump in jumps {
            let distance = jump.to.wrapping_sub(jump.from).to_le_bytes();
            self.patch(jump.from + 1, if jump.is_long { &distance } else { &distance[..1] });
        }
        Ok(())
    }

    /// Replaces the short jumps at these addresses with their long forms.
    fn widen_instructions(&mut self, grown: &[u32]) {
        let old = &self.code.bytes;
        let mut new = Vec::with_capacity(old.len() + GROWTH as usize * grown.len());
        let mut copied = 0;
        for address in grown.iter().map(|&address| address as usize) {
            let short = Form::from_number(old[address], self.target);
            let long = short.and_then(|short| short.wider?.form(self.target));
            new.extend_from_slice(&old[copied..address]);
            new.push(long.expect("every short jump has a long form").number);
            new.extend([0; GROWTH as usize]);
            copied = address + 1;
        }
        new.extend_from_slice(&old[copied..]);
        self.code.bytes = new;
    }

    /// Moves every recorded address past the growth of the jumps before it.
    fn move_addresses(&mut self, grown: &[u32], jumps: &mut [Jump]) {
        let labels = self.labels.iter_mut().filter(|address| **address != UNBOUND);
        let addresses = labels
            .chain(jumps.iter_mut().flat_map(|jump| [&mut jump.from, &mut jump.to]))
            .chain(self.switches.iter_mut().map(|switch| &mut switch.address))
            .chain(self.handler_changes.iter_mut().map(|(address, _)| address))
            .chain(self.code.locations.iter_mut().map(|location| &mut location.address));
        for address in addresses {
            *address += GROWTH * grown.partition_point(|jump| jump < address) as u32;
        }
    }

    fn write_jump_tables(&mut self) -> Result<(), FormatError> {
        for Switch { address, default, cases } in std::mem::take(&mut self.switches) {
            // The VM rounds this up to a multiple of four, as the writer does with the tables.
            let table = self.code.bytes.len() + self.code.jump_tables.len() - address as usize;
            let table = u32::try_from(table).map_err(|_| FormatError::TooLarge("a function"))?;
            let distances = [table, self.distance(address, default)?].map(u32::to_le_bytes);
            match cases {
                Cases::Integers(labels) => {
                    // After the opcode and the register.
                    self.patch(address + 2, distances.as_flattened());
                    for label in labels {
                        let distance = self.distance(address, label)?;
                        put_words(&mut self.code.jump_tables, [distance]);
                    }
                }
                Cases::Strings(cases) => {
                    // After the switch's number too.
                    self.patch(address + 6, distances.as_flattened());
                    for StringCase { string, label } in cases {
                        let distance = self.distance(address, label)?;
                        put_words(&mut self.code.jump_tables, [string, distance]);
                    }
                }
            }
        }
        Ok(())
    }

    /// The bits of the signed distance from an address to a label.
    fn distance(&self, from: u32, label: u32) -> Result<u32, FormatError> {
        Ok(self.label_address(label)?.wrapping_sub(from))
    }

    fn list_handlers(&mut self) -> Result<(), FormatError> {
        for &[(start, handler), (end, _)] in self.handler_changes.array_windows() {
            if let Some(label) = handler {
                self.code.handlers.push(Handler { start, end, target: self.label_address(label)? });
            }
        }
        Ok(())
    }

    fn patch(&mut self, address: u32, bytes: &[u8]) {
        self.code.bytes[address as usize..][..bytes.len()].copy_from_slice(bytes);
    }
}
