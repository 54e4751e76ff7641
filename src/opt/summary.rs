//! What one function does with closures and shared variables. The passes over a whole nest read
//! these few lines instead of the code.

use smallvec::SmallVec;

use crate::ir::{
    BinaryOp::{Divide, Multiply, Remainder, Subtract},
    Constant, Cycles, Function, FunctionId, Inst, Nest, Op, Reg, ScopeId, Test, UnaryOp,
    VariableId,
};

#[derive(Default)]
pub struct Summary {
    pub uses: Vec<Use>,
    /// The scopes that it enters.
    pub scopes: SmallVec<[ScopeId; 2]>,
    pub renewed_scopes: Vec<ScopeId>,
    /// The slots of the runtime helpers that it reads.
    pub helpers: Vec<u8>,
    /// How many values it would keep from one call to the next.
    pub kept: u32,
    /// It is the body of a generator.
    pub suspends: bool,
    pub reads_this: bool,
    /// It has an operator that is used mostly on numbers, unlike `+` and `&`.
    pub calculates: bool,
    pub loops: Cycles,
}

#[derive(Clone, Copy)]
pub struct Use {
    pub value: Value,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Value {
    Constant(Constant),
    /// A closure that this function has made.
    Closure(FunctionId),
    /// What a variable holds after `let f; f = () => 1`: this closure, `undefined` or `null`.
    LateClosure(FunctionId),
    Variable {
        variable: VariableId,
        is_initialized: bool,
    },
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The instruction at this index calls it. A variable may have passed its dead-zone check.
    Called {
        index: u32,
        is_checked: bool,
    },
    /// The same, with `new`.
    Constructed {
        index: u32,
        is_checked: bool,
    },
    /// Only to see whether it has been set.
    Tested,
    Stored(VariableId),
    /// Anything may happen to it.
    Escapes,
}

impl Role {
    /// The index of the instruction, if this is a call.
    pub fn call(self) -> Option<u32> {
        match self {
            Self::Called { index, .. } | Self::Constructed { index, .. } => Some(index),
            _ => None,
        }
    }
}

/// What is known of the instruction that gives a register its value.
#[derive(Clone, Copy)]
enum Source {
    Unwritten,
    /// One instruction writes it, with a value that is not worth following.
    Plain,
    /// One instruction writes it, with the constant that is loaded at this index.
    Constant {
        index: u32,
    },
    /// The same for a closure or the value of a variable.
    Followed {
        index: u32,
        is_checked: bool,
    },
    Several,
}

/// What the walk has found out about each register.
struct Registers {
    sources: Vec<Source>,
    was_read: Vec<bool>,
}

impl Summary {
    /// Also removes each load whose result is not used, so that the summary accounts for all.
    pub fn of(function: &mut Function) -> Self {
        let mut registers = Registers::new(function);
        let uses = Vec::with_capacity(function.code.len() / 4);
        let mut summary = Self { uses, loops: Cycles::new(function), ..Self::default() };
        function.may_loop = !summary.loops.is_empty();
        let mut is_used = vec![false; function.code.len()];
        let mut loads = Vec::with_capacity(function.code.len() / 4);
        for (index, inst) in function.code.iter().enumerate() {
            let args = function.reads(inst);
            let mut is_passed_on = false;
            match inst.op {
                Op::LoadVariable { .. } | Op::Closure(..) if registers.is_mixed(inst.dst) => {
                    summary.note(value_of(inst.op), Role::Escapes)
                }
                Op::LoadVariable { .. } => loads.push(index),
                Op::StoreVariable { .. } => match registers.sources[args[0].index()] {
                    Source::Followed { .. } => {}
                    Source::Constant { index } => summary
                        .note(value_of(function.code[index as usize].op), plain_role(inst.op)),
                    _ => summary.note(Value::Unknown, plain_role(inst.op)),
                },
                Op::Move if registers.follow_copy(inst, args[0]) => continue,
                Op::Unary(UnaryOp::CheckInitialized) => {
                    is_passed_on = registers.follow_copy(inst, args[0])
                }
                op => summary.note_operation(op),
            }
            for (position, arg) in args.iter().enumerate() {
                registers.was_read[arg.index()] = true;
                if let Source::Followed { index: source, is_checked } =
                    registers.sources[arg.index()]
                {
                    is_used[source as usize] = true;
                    let index = index as u32;
                    let role = match (inst.op, position) {
                        _ if is_passed_on => Role::Tested,
                        (Op::Call, 0) => Role::Called { index, is_checked },
                        (Op::Construct, 0) => Role::Constructed { index, is_checked },
                        (op, _) => plain_role(op),
                    };
                    summary.note(value_of(function.code[source as usize].op), role);
                }
            }
        }
        for index in loads.into_iter().filter(|&index| !is_used[index]) {
            function.code[index].op = Op::Const(Constant::Undefined);
        }
        summary
    }

    #[inline(always)]
    fn note_operation(&mut self, op: Op) {
        match op {
            Op::EnterScope(scope) => self.scopes.push(scope),
            Op::RenewScope(scope) => self.renewed_scopes.push(scope),
            Op::Helper(slot) => self.helpers.push(slot),
            Op::LoadKept => self.kept += 1,
            Op::Param(0) | Op::SloppyThis => self.reads_this = true,
            Op::Binary(Subtract | Multiply | Divide | Remainder, _) => self.calculates = true,
            Op::StartGenerator => self.suspends = true,
            Op::StartStateMachine(variables) => {
                self.suspends = true;
                for variable in variables {
                    self.note(Value::Variable { variable, is_initialized: false }, Role::Escapes);
                    self.note(Value::Unknown, Role::Stored(variable));
                }
            }
            Op::Generator(id) | Op::Class(id) => self.note(Value::Closure(id), Role::Escapes),
            _ => {}
        }
    }

    #[inline(always)]
    fn note(&mut self, value: Value, role: Role) {
        let is_followed = matches!(value, Value::Closure(_) | Value::Variable { .. });
        if is_followed || matches!(role, Role::Stored(_)) {
            self.uses.push(Use { value, role });
        }
    }
}

impl Registers {
    fn new(function: &Function) -> Self {
        let mut sources = vec![Source::Unwritten; function.register_count as usize];
        let mut note_write = |register: Reg, source| {
            let known = &mut sources[register.index()];
            *known = if matches!(known, Source::Unwritten) { source } else { Source::Several };
        };
        for (index, inst) in (0..).zip(&function.code) {
            if let Some(dst) = inst.dst {
                let source = match inst.op {
                    Op::Const(_) => Source::Constant { index },
                    Op::Closure(..) | Op::Class(_) | Op::LoadVariable { .. } => {
                        Source::Followed { index, is_checked: false }
                    }
                    _ => Source::Plain,
                };
                note_write(dst, source);
            }
            for &register in function.written_args(inst) {
                note_write(register, Source::Plain);
            }
        }
        Self { was_read: vec![false; sources.len()], sources }
    }

    /// Whether other instructions write it too.
    fn is_mixed(&self, dst: Option<Reg>) -> bool {
        dst.is_some_and(|dst| matches!(self.sources[dst.index()], Source::Several))
    }

    /// `const g = f; g()` is a call of `f`. Tells whether a move or a check only passes its value on.
    #[inline]
    fn follow_copy(&mut self, inst: &Inst, value: Reg) -> bool {
        let Some(dst) = inst.dst.map(Reg::index) else { return false };
        if self.was_read[dst] || !matches!(self.sources[dst], Source::Plain) {
            return false;
        }
        self.sources[dst] = match self.sources[value.index()] {
            constant @ Source::Constant { .. } => constant,
            Source::Followed { index, is_checked } => {
                Source::Followed { index, is_checked: is_checked || !matches!(inst.op, Op::Move) }
            }
            _ => return false,
        };
        true
    }
}

/// What an instruction other than a call does with its arguments.
#[inline]
fn plain_role(op: Op) -> Role {
    match op {
        Op::Branch { test: Test::Truthy | Test::Undefined, .. } => Role::Tested,
        Op::StoreVariable { variable, is_reset: false } => Role::Stored(variable),
        _ => Role::Escapes,
    }
}

#[inline]
fn value_of(op: Op) -> Value {
    match op {
        Op::Const(constant) => Value::Constant(constant),
        Op::Closure(id, _) | Op::Class(id) => Value::Closure(id),
        Op::LoadVariable { variable, is_initialized } => {
            Value::Variable { variable, is_initialized }
        }
        _ => Value::Unknown,
    }
}

/// For each variable, what every store to it writes, if they agree.
pub fn stored_values(nest: &Nest, summaries: &[Summary]) -> Vec<Value> {
    let mut values = vec![None; nest.variables.len()];
    for &Use { value, role } in summaries.iter().flat_map(|summary| &summary.uses) {
        if let Role::Stored(variable) = role {
            let stored = &mut values[variable.index()];
            *stored = Some(either(stored.unwrap_or(value), value));
        }
    }
    values.into_iter().map(|value| value.unwrap_or(Value::Unknown)).collect()
}

fn either(earlier: Value, value: Value) -> Value {
    use {
        Constant::{Null, Undefined},
        Value::{Closure, LateClosure},
    };
    match (earlier, value) {
        (Value::Constant(_) | Closure(_), _) if earlier == value => value,
        (LateClosure(id), Closure(same)) if id == same => earlier,
        (Closure(id) | LateClosure(id), Value::Constant(Undefined | Null))
        | (Value::Constant(Undefined | Null), Closure(id)) => LateClosure(id),
        _ => Value::Unknown,
    }
}
