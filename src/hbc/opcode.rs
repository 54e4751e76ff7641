//! What follows from the opcode table: the form of an opcode in one target, the next
//! wider form, and the opcode behind a number. All of it is worked out at compile time.

use super::opcode_table::{DECLARATIONS, Opcode};
use crate::Target;

pub(super) const TARGET_COUNT: usize = Target::ALL.len();
const OPCODE_COUNT: usize = DECLARATIONS.len();

/// The most operands that an instruction has.
pub(super) const MAX_OPERANDS: usize = 6;

/// The meaning and the width in bits of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// One of the first 256 registers.
    R,
    R32,
    U8,
    U16,
    U32,
    I32,
    F64,
    Addr8,
    Addr32,
    Str8,
    Str16,
    Str32,
    Func16,
    Func32,
    BigInt16,
    BigInt32,
    Regex32,
    Builtin8,
}

impl Operand {
    /// The size in bytes.
    #[inline]
    pub const fn size(self) -> usize {
        use Operand::*;
        match self {
            R | U8 | Addr8 | Str8 | Builtin8 => 1,
            U16 | Str16 | Func16 | BigInt16 => 2,
            R32 | U32 | I32 | Addr32 | Str32 | Func32 | BigInt32 | Regex32 => 4,
            F64 => 8,
        }
    }
}

/// One row of the opcode table.
pub(super) struct Declaration {
    pub opcode: Opcode,
    pub name: &'static str,
    pub numbers: [Option<u8>; TARGET_COUNT],
    pub operands: &'static [Operand],
    /// The operands in the targets before this one, where they differ.
    pub before: Option<(Target, &'static [Operand])>,
    pub narrower: Option<Opcode>,
}

/// An opcode as one target encodes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    pub opcode: Opcode,
    pub number: u8,
    pub operands: &'static [Operand],
    /// For each operand: where in the instruction it starts, and the largest value that it holds.
    pub offsets: [u8; MAX_OPERANDS],
    pub largest: [u32; MAX_OPERANDS],
    /// The size of the whole instruction in bytes.
    pub size: u8,
    /// Whether every operand is an integer that is known before the code is laid out.
    pub is_plain: bool,
    pub wider: Option<Opcode>,
}

impl Opcode {
    pub fn exists_in(self, target: Target) -> bool {
        self.form(target).is_some()
    }

    pub fn name(self) -> &'static str {
        DECLARATIONS[self as usize].name
    }

    /// The opcode that this one widens.
    pub fn narrower(self) -> Option<Self> {
        DECLARATIONS[self as usize].narrower
    }

    /// The first of its family: `GetByIdShort` for `GetByIdLong`.
    pub fn narrowest(self) -> Self {
        self.narrower().map_or(self, Self::narrowest)
    }

    #[inline]
    pub(super) fn form(self, target: Target) -> Option<&'static Form> {
        INSTRUCTION_SETS[target as usize].forms[self as usize].as_ref()
    }
}

impl Form {
    pub fn from_number(number: u8, target: Target) -> Option<&'static Form> {
        INSTRUCTION_SETS[target as usize].by_number[usize::from(number)]?.form(target)
    }

    const fn new(declaration: &Declaration, target: usize) -> Option<Self> {
        let Some(number) = declaration.numbers[target] else { return None };
        let operands = match declaration.before {
            Some((changed, operands)) if target < changed as usize => operands,
            _ => declaration.operands,
        };
        let opcode = declaration.opcode;
        let (offsets, largest) = ([0; MAX_OPERANDS], [u32::MAX; MAX_OPERANDS]);
        let mut form = Self {
            opcode,
            number,
            operands,
            offsets,
            largest,
            size: 1,
            is_plain: true,
            wider: None,
        };
        let mut nth = 0;
        while nth < operands.len() {
            let operand = operands[nth];
            assert!(form.size < 16, "the assembler relies on it");
            form.offsets[nth] = form.size;
            if operand.size() < 4 {
                form.largest[nth] = (1 << (8 * operand.size())) - 1;
            }
            form.size += operand.size() as u8;
            form.is_plain &= !matches!(operand, Operand::Addr8 | Operand::Addr32 | Operand::F64);
            nth += 1;
        }
        Some(form)
    }
}

struct InstructionSet {
    forms: [Option<Form>; OPCODE_COUNT],
    by_number: [Option<Opcode>; 256],
}

static INSTRUCTION_SETS: [InstructionSet; TARGET_COUNT] = [
    InstructionSet::new(Target::Hbc89),
    InstructionSet::new(Target::Hbc96),
    InstructionSet::new(Target::Hbc98),
    InstructionSet::new(Target::Hbc99),
];

impl InstructionSet {
    const fn new(target: Target) -> Self {
        let mut set = Self { forms: [None; OPCODE_COUNT], by_number: [None; 256] };
        let mut rest = DECLARATIONS;
        while let [declaration, tail @ ..] = rest {
            if let Some(form) = Form::new(declaration, target as usize) {
                set.add(form, declaration.narrower);
            }
            rest = tail;
        }
        set
    }

    const fn add(&mut self, form: Form, narrower: Option<Opcode>) {
        assert!(self.by_number[form.number as usize].is_none(), "two opcodes share a number");
        assert!(form.operands.len() <= MAX_OPERANDS);
        self.by_number[form.number as usize] = Some(form.opcode);
        self.forms[form.opcode as usize] = Some(form);
        if let Some(narrower) = narrower {
            let narrower = self.forms[narrower as usize].as_mut().expect("narrow forms come first");
            assert!(narrower.operands.len() == form.operands.len());
            narrower.wider = Some(form.opcode);
        }
    }
}
