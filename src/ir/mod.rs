//! The intermediate representation: three-address instructions over virtual registers, in one
//! flat vector per function. Labels split it into basic blocks. Every string is a
//! [`LiteralString`], and every register is written on all paths to each of its reads.

mod flow;
mod graft;
mod nest;
mod op;
mod print;
#[cfg(test)]
pub mod read;
mod string_operands;
mod verify;

use std::ops::Range;

use thin_vec::ThinVec;

pub use crate::hbc::{Builtin, FunctionKind, Invoke};
use crate::strings::LiteralString;
pub use flow::{Block, Cycles, Dominators, Graph, Life, LiveNow, Liveness, Loops};
pub use graft::{Graft, Import, Room};
pub use nest::{Nest, Scope, ScopeId, TopLevel, Variable, VariableId};
pub use op::{BinaryOp, Constant, Mode, Op, Operands, Stub, Test, TypeSet, UnaryOp};
pub use print::Printer;
pub use string_operands::{Buffer, StringOperand, StringSite, array_index, is_id_operand};
pub use verify::{Need, unmet_need, verify};

/// Declares a `u32` that indexes one kind of table.
macro_rules! typed_index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use typed_index;

typed_index! {
    /// A virtual register; after register allocation, a place in the VM's frame.
    Reg
}
typed_index! {
    /// A place in a function's code.
    Label
}
typed_index! {
    /// One of [`Nest::functions`]; after linking, a function of the whole program.
    FunctionId
}

/// The [`Inst::at`] of code that is not from the script.
pub const NO_LOCATION: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Inst {
    pub op: Op,
    pub dst: Option<Reg>,
    pub args: Args,
    /// The source offset that a stack trace shows for this instruction.
    pub at: u32,
}

// Every pass reads all of them, and two fill a line of the cache.
const _: () = assert!(size_of::<Inst>() == 32);

/// An instruction's share of [`Function::operands`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Args {
    start: u32,
    /// How many are read. They come first.
    read: u16,
    /// [`Op::written_args`] and [`Op::output_args`], which every pass asks of every instruction.
    written: u8,
    outputs: u8,
}

impl Args {
    #[inline(always)]
    fn new(start: usize, len: usize, op: Op) -> Self {
        let (written, outputs) = (op.written_args() as u8, op.output_args() as u8);
        let read = u16::try_from(len - usize::from(outputs));
        Self {
            start: start as u32,
            read: read.expect("more arguments go through an array"),
            written,
            outputs,
        }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize
            ..self.start as usize + usize::from(self.read) + usize::from(self.outputs)
    }

    /// Those that are read and not written.
    #[inline]
    pub fn read_only(self) -> Range<usize> {
        self.start as usize..self.range().end - usize::from(self.written)
    }
}

impl Inst {
    /// Changes this into an operation that reads only its first `kept` arguments.
    #[inline]
    pub fn replace(&mut self, op: Op, kept: usize) {
        self.op = op;
        self.args = Args::new(self.args.start as usize, kept, op);
    }

    /// Leaves a gap for [`Function::sweep`].
    pub fn remove(&mut self) {
        self.replace(Op::Nop, 0);
        self.dst = None;
    }
}

#[derive(Clone, Debug)]
pub struct RegExp {
    pub pattern: LiteralString,
    pub flags: LiteralString,
    pub bytecode: Vec<u8>,
}

/// Where a `switch` goes for each of its keys.
#[derive(Clone, Debug)]
pub struct JumpTable {
    pub keys: Keys,
    pub cases: Vec<Label>,
    pub default: Label,
}

#[derive(Clone, Debug)]
pub enum Keys {
    /// Every integer from this one upwards.
    Integers(u32),
    /// Linking gives each such table a number of its own.
    Strings { strings: Vec<LiteralString>, number: u32 },
}

/// What the VM must know of a function, apart from its code.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: LiteralString,
    /// The `length` property.
    pub length: u32,
    pub strict: bool,
    pub invoke: Invoke,
    pub kind: FunctionKind,
    /// What `toString` returns, if a directive says so. Empty text hides the function.
    pub source: Option<LiteralString>,
    pub at: u32,
}

impl Signature {
    pub fn new(name: LiteralString, strict: bool) -> Self {
        Self {
            name,
            length: 0,
            strict,
            invoke: Invoke::Any,
            kind: FunctionKind::Normal,
            source: None,
            at: 0,
        }
    }

    /// For a part of this function that scripts never see as an object. Stack traces show its name.
    pub fn for_inner_part(self) -> Self {
        Self { at: self.at, ..Self::new(self.name, self.strict) }
    }
}

/// A bundle has tens of thousands, so the tables that few of them need are one word each.
#[derive(Clone, Debug)]
pub struct Function {
    pub signature: Signature,
    pub code: Vec<Inst>,
    pub operands: Vec<Reg>,
    /// After register allocation, the size of the frame.
    pub register_count: u32,
    pub label_count: u32,
    /// It is likely to run often, so time is worth more than bytes in it.
    pub is_hot: bool,
    /// Some call in it has been replaced with its callee's code.
    pub has_inlined_code: bool,
    /// Once it is known that no jump leads back, the passes stop looking for one.
    pub may_loop: bool,
    /// After register allocation, how deeply its loops nest.
    pub loop_depth: u32,
    /// The contents of array and object literals.
    pub literals: Vec<Constant>,
    pub regexes: ThinVec<RegExp>,
    /// Each in two's complement, least significant byte first.
    pub bigints: ThinVec<Vec<u8>>,
    pub jump_tables: ThinVec<JumpTable>,
    /// The code of each [`Op::Data`]. It leaves the literal in register 0, and the rest are scratch.
    pub data: ThinVec<Function>,
    /// Once it is finished, the instructions that linking gives a number.
    pub link_sites: ThinVec<u32>,
    /// For each of its first registers, the types that `opt::shared_types` found it can hold.
    pub register_types: ThinVec<u16>,
    /// The innermost scope around its definition.
    pub scope: ScopeId,
    /// For a generator body that the VM cannot suspend: the slots of its closure's environment that
    /// hold its state and its saved registers.
    pub generator_slots: Option<[u16; 2]>,
}

impl Function {
    pub fn new(signature: Signature) -> Self {
        Self {
            signature,
            code: Vec::new(),
            operands: Vec::new(),
            register_count: 0,
            label_count: 0,
            is_hot: false,
            has_inlined_code: false,
            may_loop: true,
            loop_depth: 0,
            literals: Vec::new(),
            regexes: ThinVec::new(),
            bigints: ThinVec::new(),
            jump_tables: ThinVec::new(),
            data: ThinVec::new(),
            link_sites: ThinVec::new(),
            register_types: ThinVec::new(),
            scope: ScopeId::RUNTIME,
            generator_slots: None,
        }
    }

    /// Leaves a function with no code in its place.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(self.signature))
    }

    /// For a function that has long to wait for the next stage.
    pub fn shrink_to_fit(&mut self) {
        self.code.shrink_to_fit();
        self.operands.shrink_to_fit();
        self.literals.shrink_to_fit();
    }

    pub fn new_register(&mut self) -> Reg {
        self.register_count += 1;
        Reg(self.register_count - 1)
    }

    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    #[inline(always)]
    pub fn push(&mut self, op: Op, dst: Option<Reg>, args: &[Reg], at: u32) {
        let inst = self.instruction(op, dst, args, at);
        self.code.push(inst);
    }

    /// Adds an instruction that stands for nothing in the source, and returns its result.
    pub fn push_value(&mut self, op: Op, args: &[Reg]) -> Reg {
        let dst = self.new_register();
        self.push(op, Some(dst), args, self.signature.at);
        dst
    }

    /// An instruction for this function, which is not in its code yet.
    #[inline(always)]
    pub fn instruction(&mut self, op: Op, dst: Option<Reg>, args: &[Reg], at: u32) -> Inst {
        let start = self.operands.len();
        self.operands.extend(args.iter().copied());
        Inst { op, dst, args: Args::new(start, args.len(), op), at }
    }

    #[inline(always)]
    pub fn args(&self, inst: &Inst) -> &[Reg] {
        &self.operands[inst.args.range()]
    }

    /// The registers that an instruction reads.
    #[inline(always)]
    pub fn reads(&self, inst: &Inst) -> &[Reg] {
        let start = inst.args.start as usize;
        &self.operands[start..start + usize::from(inst.args.read)]
    }

    /// The registers that an instruction writes.
    pub fn writes(&self, inst: &Inst) -> impl Iterator<Item = Reg> + use<'_> {
        inst.dst.into_iter().chain(self.written_args(inst).iter().copied())
    }

    /// The same for a walk through all the code, where stepping through a chain would cost more.
    #[inline(always)]
    pub fn for_each_write(&self, inst: &Inst, mut visit: impl FnMut(Reg)) {
        if let Some(dst) = inst.dst {
            visit(dst);
        }
        for &register in self.written_args(inst) {
            visit(register);
        }
    }

    /// Nearly every instruction has none.
    #[inline(always)]
    pub fn written_args(&self, inst: &Inst) -> &[Reg] {
        debug_assert_eq!(usize::from(inst.args.written), inst.op.written_args());
        if inst.args.written == 0 {
            return &[];
        }
        &self.operands[inst.args.read_only().end..inst.args.range().end]
    }

    /// Whether it is the body of a generator or of an async function, once its variables are placed.
    pub fn can_suspend(&self) -> bool {
        self.generator_slots.is_some() || matches!(self.code[0].op, Op::StartGenerator)
    }

    /// How many instructions write each register.
    pub fn write_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.register_count as usize];
        for inst in &self.code {
            self.for_each_write(inst, |register| {
                counts[register.index()] += 1;
            });
        }
        counts
    }

    /// How many operands read each register.
    pub fn read_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.register_count as usize];
        for register in self.code.iter().flat_map(|inst| self.reads(inst)) {
            counts[register.index()] += 1;
        }
        counts
    }

    /// The labels that an instruction may jump to.
    #[inline(always)]
    pub fn targets(&self, op: Op) -> impl Iterator<Item = Label> + use<'_> {
        let (mut cases, mut last): (&[Label], _) = match op {
            Op::Jump(to) | Op::Branch { to, .. } => (&[], Some(to)),
            Op::Switch(table) => {
                let table = &self.jump_tables[table as usize];
                (&table.cases, Some(table.default))
            }
            _ => (&[], None),
        };
        std::iter::from_fn(move || cases.split_off_first().copied().or_else(|| last.take()))
    }

    /// Puts each instruction in front of the one at its index.
    pub fn insert(&mut self, mut additions: Vec<(usize, Inst)>) {
        additions.sort_by_key(|(index, _)| *index);
        let mut unmoved = self.code.len();
        self.code.extend(additions.iter().map(|(_, addition)| addition));
        // From the end, each stretch moves once, by as many places as are added in front of it.
        for (earlier, &(index, addition)) in additions.iter().enumerate().rev() {
            self.code.copy_within(index..unmoved, index + earlier + 1);
            self.code[index + earlier] = addition;
            unmoved = index;
        }
    }

    /// Closes the gaps that removed instructions left.
    pub fn sweep(&mut self) {
        let is_gap = |inst: &Inst| matches!(inst.op, Op::Nop);
        let Some(first_gap) = self.code.iter().position(is_gap) else { return };
        let mut kept = first_gap;
        // Unlike `retain`, this has no branch that the processor would often guess wrong.
        for index in first_gap..self.code.len() {
            let is_kept = !is_gap(&self.code[index]);
            self.code[kept] = self.code[index];
            kept += usize::from(is_kept);
        }
        self.code.truncate(kept);
    }

    /// Replaces every register with its entry in `names`, and drops what no longer does anything.
    /// The function then waits for the string table, so it is left with no spare capacity.
    pub fn rename_registers(&mut self, count: u32, names: &[Reg]) {
        for operand in &mut self.operands {
            *operand = names[operand.index()];
        }
        for inst in &mut self.code {
            // Looking a name up even for no register spares a branch that is hard to foresee.
            inst.dst = inst.dst.and(names.get(inst.dst.unwrap_or(Reg(0)).index()).copied());
            if matches!(inst.op, Op::Move)
                && inst.dst == Some(self.operands[inst.args.start as usize])
            {
                inst.remove();
            }
        }
        self.sweep();
        (self.register_count, self.register_types) = (count, ThinVec::new());
        self.shrink_to_fit();
    }

    /// Adds code that shares no register or label with this function's.
    pub fn append(&mut self, mut other: Function) {
        let relabel = |label: &mut Label| label.0 += self.label_count;
        for inst in &mut other.code {
            inst.args.start += self.operands.len() as u32;
            inst.dst = inst.dst.map(|dst| Reg(dst.0 + self.register_count));
            match &mut inst.op {
                Op::Label(to) | Op::Handler(Some(to)) | Op::Jump(to) | Op::Branch { to, .. } => {
                    relabel(to)
                }
                Op::Switch(table) => *table += self.jump_tables.len() as u32,
                Op::Data { index, .. } => *index += self.data.len() as u32,
                Op::RegExp(regex) => *regex += self.regexes.len() as u32,
                Op::BigInt(bigint) => *bigint += self.bigints.len() as u32,
                Op::ArrayFromBuffer { start, .. } | Op::ObjectFromBuffer { start, .. } => {
                    *start += self.literals.len() as u32;
                }
                _ => {}
            }
        }
        for table in &mut other.jump_tables {
            for label in table.cases.iter_mut().chain([&mut table.default]) {
                relabel(label);
            }
        }
        for register in &mut other.operands {
            register.0 += self.register_count;
        }
        self.register_count += other.register_count;
        self.label_count += other.label_count;
        self.may_loop |= other.may_loop;
        self.has_inlined_code |= other.has_inlined_code;
        join(&mut self.code, other.code);
        join(&mut self.operands, other.operands);
        join(&mut self.literals, other.literals);
        self.regexes.extend(other.regexes);
        self.bigints.extend(other.bigints);
        self.jump_tables.extend(other.jump_tables);
        self.data.extend(other.data);
    }

    /// Replaces each [`Op::Data`] with its code, once the registers are allocated.
    pub fn expand_data(&mut self) {
        let mut data = std::mem::take(&mut self.data);
        if data.is_empty() {
            return;
        }
        for inst in std::mem::take(&mut self.code) {
            let Op::Data { index, .. } = inst.op else {
                self.code.push(inst);
                continue;
            };
            let registers: Vec<_> = self.writes(&inst).collect();
            let mut code = data[index as usize].take();
            for register in
                code.code.iter_mut().flat_map(|it| &mut it.dst).chain(&mut code.operands)
            {
                *register = registers[register.index()];
            }
            // `append` moves registers up by this count, and these are final.
            let frame_size = std::mem::take(&mut self.register_count);
            self.append(code);
            self.register_count = frame_size;
        }
    }
}

/// A large literal is megabytes of code, so it stays where it is if its vector has room for the rest.
fn join<T>(first: &mut Vec<T>, mut second: Vec<T>) {
    let length = first.len() + second.len();
    if first.capacity() < length && second.capacity() >= length {
        second.splice(..0, first.drain(..));
        *first = second;
    } else {
        first.extend(second);
    }
}
