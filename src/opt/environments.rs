//! Rewrites a function's shared variables into registers and environment slots, as the
//! [`Layout`] says, and gives each closure its environment.

use smallvec::SmallVec;

use super::{
    dead_zones::remove_repeated_checks,
    layout::{Environment, Layout, Place},
};
use crate::{
    error::Problem,
    ir::{Constant, Function, FunctionId, Inst, Op, Reg, ScopeId, Stub, VariableId},
};

/// The largest environment that can be made without naming its parent, where the size is an operand.
const MAX_FUNCTION_ENVIRONMENT: u32 = 255;
/// Each 255 environments on the way to a variable cost an instruction.
const MAX_DISTANCE: u32 = 1024;

/// Tells whether any variable became a register.
pub fn place_variables(
    function: &mut Function,
    id: FunctionId,
    layout: &Layout,
) -> Result<bool, Problem> {
    if function.is_hot {
        remove_repeated_checks(function, &layout.reach.constants);
    }
    let Some(first) = function.code.iter().position(|inst| inst.op.awaits_layout()) else {
        return Ok(false);
    };
    let room = Vec::with_capacity(function.code.len() + function.code.len() / 8 + 4);
    let code = std::mem::replace(&mut function.code, room);
    function.code.extend_from_slice(&code[..first]);
    let first_gained = function.register_count;
    function.register_count += layout.frames[id.index()].gained_registers;
    let mut placing = Placing {
        function,
        id,
        layout,
        first_gained,
        at: 0,
        sized_by_header: None,
        promoted: false,
        kept_slot: layout.frames[id.index()].first_kept,
        outer_environments: Default::default(),
    };
    for inst in &code[first..] {
        placing.translate(inst)?;
    }
    Ok(placing.promoted)
}

struct Placing<'a> {
    function: &'a mut Function,
    id: FunctionId,
    layout: &'a Layout,
    first_gained: u32,
    at: u32,
    /// The scope whose size the function's header has, where that is how the VM learns it.
    sized_by_header: Option<ScopeId>,
    promoted: bool,
    /// For the next `LoadKept` and its `Keep`.
    kept_slot: Option<u16>,
    /// The nearest few, where they have been fetched since the last label or `yield`.
    outer_environments: [Option<Reg>; 4],
}

impl Placing<'_> {
    fn translate(&mut self, inst: &Inst) -> Result<(), Problem> {
        self.at = inst.at;
        match inst.op {
            Op::EnterScope(scope) => self.enter(scope)?,
            Op::RenewScope(scope) => self.renew(scope)?,
            Op::LoadVariable { variable, is_initialized } => {
                self.load(inst.dst, variable, is_initialized)?
            }
            Op::StoreVariable { variable, is_reset } => {
                self.store(variable, self.function.args(inst)[0], is_reset)?
            }
            Op::Helper(slot) => {
                let runtime = self.environment(ScopeId::RUNTIME)?;
                self.push(Op::LoadSlot { slot: slot.into(), stable: true }, inst.dst, &[runtime]);
            }
            Op::LoadKept => self.load_kept(inst.dst),
            Op::Keep => self.keep(self.function.args(inst)[0]),
            Op::StartStateMachine(variables) => {
                self.function.generator_slots = Some(variables.map(|it| self.slot(it)));
            }
            Op::Closure(id, _) | Op::Generator(id) | Op::Class(id) => self.closure(inst, id)?,
            Op::Label(_) | Op::Yield { .. } => {
                self.outer_environments = Default::default();
                self.function.code.push(*inst);
            }
            _ => self.function.code.push(*inst),
        }
        Ok(())
    }

    fn enter(&mut self, scope: ScopeId) -> Result<(), Problem> {
        let environment = self.layout.environments[scope.index()];
        if environment.size > 0 {
            self.create(self.gained(environment.register), scope)?;
        }
        for variable in self.layout.scopes[scope.index()].variables() {
            if let Some(register) = self.register_of(variable) {
                self.push(Op::Const(Constant::Undefined), Some(register), &[]);
                self.promoted = true;
            }
        }
        Ok(())
    }

    fn renew(&mut self, scope: ScopeId) -> Result<(), Problem> {
        let Environment { size, register, .. } = self.layout.environments[scope.index()];
        if size == 0 {
            return Ok(());
        }
        let (old, new) = (self.gained(register), self.function.new_register());
        self.create(new, scope)?;
        for slot in (0..size).map(|slot| slot as u16) {
            let value = self.value(Op::LoadSlot { slot, stable: false }, &[old]);
            self.push(Op::StoreSlot { slot, stable: false }, None, &[new, value]);
        }
        self.push(Op::Move, Some(old), &[new]);
        Ok(())
    }

    fn create(&mut self, dst: Reg, scope: ScopeId) -> Result<(), Problem> {
        let Environment { size, parent, .. } = self.layout.environments[scope.index()];
        let is_under_closure =
            self.id != FunctionId::SCRIPT && parent == self.layout.frames[self.id.index()].outer;
        if is_under_closure && self.can_omit_parent(scope, size) {
            self.push(Op::FunctionEnvironment(size), Some(dst), &[]);
            return Ok(());
        }
        let Some(parent) = parent else {
            self.push(Op::RootEnvironment(size), Some(dst), &[]);
            return Ok(());
        };
        let parent = self.environment(parent)?;
        if self.layout.target.has_inner_environments() {
            self.push(Op::InnerEnvironment(size), Some(dst), &[parent]);
        } else {
            self.call_stub(dst, Stub::NewEnvironment(size), parent);
        }
        Ok(())
    }

    /// A header has room for one size. Sharing it would make each pass of a loop as costly as
    /// the function's largest scope.
    fn can_omit_parent(&mut self, scope: ScopeId, size: u32) -> bool {
        if self.layout.target.has_sized_environments() {
            return size <= MAX_FUNCTION_ENVIRONMENT;
        }
        *self.sized_by_header.get_or_insert(scope) == scope
    }

    fn load(
        &mut self,
        dst: Option<Reg>,
        variable: VariableId,
        is_initialized: bool,
    ) -> Result<(), Problem> {
        let constant = self.layout.reach.constants[variable.index()].filter(|_| is_initialized);
        let info = self.layout.variables[variable.index()];
        match (constant, self.layout.places[variable.index()]) {
            (Some(constant), _) => self.push(Op::Const(constant), dst, &[]),
            _ if let Some(register) = self.register_of(variable) => {
                self.push(Op::Move, dst, &[register])
            }
            (_, Place::Slot { slot, is_written_by_closure, .. }) => {
                let stable = (is_initialized && info.is_written_once)
                    || (!is_written_by_closure && self.owner_is_waiting(variable));
                let environment = self.environment(info.scope)?;
                self.push(Op::LoadSlot { slot, stable }, dst, &[environment]);
            }
            _ => unreachable!("a variable that is read has a place"),
        }
        Ok(())
    }

    /// A variable's own function cannot write it during a closure's call: it has returned, or is
    /// lower on the stack. Generators are the exception on both sides.
    fn owner_is_waiting(&self, variable: VariableId) -> bool {
        let owner = self.layout.owner(variable);
        let suspends = |function: FunctionId| self.layout.frames[function.index()].suspends;
        owner != self.id && !suspends(owner) && !suspends(self.id)
    }

    fn store(&mut self, variable: VariableId, value: Reg, is_reset: bool) -> Result<(), Problem> {
        let info = self.layout.variables[variable.index()];
        if let Some(register) = self.register_of(variable) {
            self.push(Op::Move, Some(register), &[value]);
        }
        if let Place::Slot { slot, .. } = self.layout.places[variable.index()] {
            let environment = self.environment(info.scope)?;
            let stable = info.is_written_once && !is_reset;
            self.push(Op::StoreSlot { slot, stable }, None, &[environment, value]);
        }
        Ok(())
    }

    /// Where this function has a variable's value at hand.
    #[inline]
    fn register_of(&self, variable: VariableId) -> Option<Reg> {
        match self.layout.places[variable.index()] {
            Place::Register(register) => Some(self.gained(register)),
            Place::Slot { mirror: Some(register), .. }
                if self.layout.owner(variable) == self.id =>
            {
                Some(self.gained(register))
            }
            _ => None,
        }
    }

    fn load_kept(&mut self, dst: Option<Reg>) {
        let Some(slot) = self.kept_slot else {
            return self.push(Op::Const(Constant::Undefined), dst, &[]);
        };
        let environment = self.outer_environment(0);
        self.push(Op::LoadSlot { slot, stable: false }, dst, &[environment]);
    }

    fn keep(&mut self, value: Reg) {
        if let Some(slot) = self.kept_slot {
            let environment = self.outer_environment(0);
            self.push(Op::StoreSlot { slot, stable: false }, None, &[environment, value]);
            self.kept_slot = Some(slot + 1);
        }
    }

    fn closure(&mut self, inst: &Inst, id: FunctionId) -> Result<(), Problem> {
        if !self.layout.can_run(id) {
            // At most, something tests whether its variable has been set.
            self.push(Op::Const(Constant::Bool(true)), inst.dst, &[]);
            return Ok(());
        }
        let environment = match self.layout.frames[id.index()].outer {
            Some(scope) => self.environment(scope)?,
            None => self.value(Op::Const(Constant::Undefined), &[]),
        };
        let mut args = SmallVec::<[Reg; 3]>::from_slice(self.function.args(inst));
        args.insert(0, environment);
        self.push(inst.op, inst.dst, &args);
        Ok(())
    }

    fn environment(&mut self, scope: ScopeId) -> Result<Reg, Problem> {
        let Environment { owner, register, depth, .. } = self.layout.environments[scope.index()];
        if owner == self.id && scope == ScopeId::RUNTIME {
            return Ok(self.value(Op::RuntimeEnvironment, &[]));
        } else if owner == self.id {
            return Ok(self.gained(register));
        }
        let outer = self.layout.frames[self.id.index()].outer;
        let outer = outer.expect("a closure holds the scopes that it needs");
        let mut distance = self.layout.environments[outer.index()].depth - depth;
        if distance > MAX_DISTANCE {
            let message =
                format!("this variable is more than {MAX_DISTANCE} capturing scopes away");
            return Err(Problem::limit(self.at, message));
        }
        let mut environment = self.outer_environment(take_levels(&mut distance));
        while distance > 0 {
            let (inner, levels) = (environment, take_levels(&mut distance));
            environment = self.function.new_register();
            if self.layout.target.can_climb_from_any_environment() {
                self.push(Op::EnvironmentAbove(levels), Some(environment), &[inner]);
            } else {
                self.call_stub(environment, Stub::EnvironmentAbove(levels), inner);
            }
        }
        Ok(environment)
    }

    /// Most loads need one, so fetching it for each would leave the passes a tenth more code.
    fn outer_environment(&mut self, levels: u8) -> Reg {
        if let Some(&Some(fetched)) = self.outer_environments.get(usize::from(levels)) {
            return fetched;
        }
        let environment = self.value(Op::OuterEnvironment(levels), &[]);
        if let Some(fetched) = self.outer_environments.get_mut(usize::from(levels)) {
            *fetched = Some(environment);
        }
        environment
    }

    fn call_stub(&mut self, dst: Reg, stub: Stub, environment: Reg) {
        let callee = self.value(Op::Stub(stub), &[environment]);
        self.push(Op::Call, Some(dst), &[callee, callee]);
    }

    fn slot(&self, variable: VariableId) -> u16 {
        match self.layout.places[variable.index()] {
            Place::Slot { slot, .. } => slot,
            _ => unreachable!("a generator's state belongs to the function around it"),
        }
    }

    fn gained(&self, register: u32) -> Reg {
        Reg(self.first_gained + register)
    }

    #[inline(always)]
    fn value(&mut self, op: Op, args: &[Reg]) -> Reg {
        let dst = self.function.new_register();
        self.push(op, Some(dst), args);
        dst
    }

    #[inline(always)]
    fn push(&mut self, op: Op, dst: Option<Reg>, args: &[Reg]) {
        self.function.push(op, dst, args, self.at);
    }
}

/// As much of the distance as one instruction can climb.
fn take_levels(distance: &mut u32) -> u8 {
    let levels = u8::try_from(*distance).unwrap_or(u8::MAX);
    *distance -= u32::from(levels);
    levels
}
