//! Finds the types that pass between functions: as arguments, as results and in shared variables.
//! After `function area(w, h) { return w * h }`, if every call is seen and passes numbers, the
//! product needs no checks. `types` goes on from there, within each function.
//!
//! Each register, variable, parameter and result is a cell with a set of types, and each
//! instruction is a flow into a cell. The sets start empty, and grow until no flow adds to them.

use super::{
    calls::Calls,
    dead_zones::checked_variable,
    layout::Layout,
    summary::{Role, Summary, Value},
    type_sets::{self, ANY, Types, result_of},
};
use crate::ir::{Function, FunctionId, Inst, Op, Reg, UnaryOp, VariableId};

/// Later ones may be anything.
const MAX_PARAMETERS: usize = 12;
/// Each round carries the types back around one more cycle. After these, nothing is claimed.
const MAX_ROUNDS: usize = 32;

pub fn share_types(functions: &mut [Function], summaries: &[Summary], layout: &Layout) {
    let live = &layout.reach.functions;
    // Looking at every function would slow the compiler down for little gain.
    let is_busy = |id: &FunctionId| {
        let summary = &summaries[id.index()];
        summary.calculates && (functions[id.index()].is_hot || !summary.loops.is_empty())
    };
    // Linking renumbers the registers of top-level code.
    let busy: Vec<_> = live[1..].iter().copied().filter(is_busy).collect();
    if busy.is_empty() {
        return;
    }
    let calls = Calls::new(layout.values.clone(), summaries, live);
    let mut network = Network::new(&calls);
    for &id in &busy {
        network.open(id, &functions[id.index()], &summaries[id.index()]);
    }
    let mut first_registers = vec![0; functions.len()];
    for &id in live {
        if network.signatures[id.index()].is_some() || network.is_fed_by(&summaries[id.index()]) {
            first_registers[id.index()] =
                network.add(id, &functions[id.index()], &summaries[id.index()]);
        }
    }
    let Some(cells) = network.solve() else { return };
    for id in busy {
        let function = &mut functions[id.index()];
        let registers = &cells[first_registers[id.index()]..][..function.register_count as usize];
        function.register_types = registers.into();
    }
}

/// An index into [`Network::cells`].
type Cell = usize;
const UNKNOWN: Cell = 0;
const UNDEFINED: Cell = 1;

struct Flow {
    op: Op,
    from: [Cell; 2],
    to: Cell,
}

#[derive(Clone, Copy)]
struct Signature {
    result: Cell,
    /// The first of a row, if every call can be seen.
    parameters: Option<Cell>,
}

struct Network<'a> {
    calls: &'a Calls,
    cells: Vec<Types>,
    flows: Vec<Flow>,
    /// For each function, if it is a busy one.
    signatures: Vec<Option<Signature>>,
    /// For each variable, if a busy function reads it.
    variables: Vec<Option<Cell>>,
}

impl<'a> Network<'a> {
    fn new(calls: &'a Calls) -> Self {
        Self {
            calls,
            cells: vec![ANY, type_sets::UNDEFINED],
            flows: Vec::new(),
            signatures: vec![None; calls.callees.len()],
            variables: vec![None; calls.values.len()],
        }
    }

    /// Returns the first.
    fn new_cells(&mut self, count: usize) -> Cell {
        self.cells.resize(self.cells.len() + count, 0);
        self.cells.len() - count
    }

    /// Makes the cells for what goes in and out of a busy function.
    fn open(&mut self, id: FunctionId, function: &Function, summary: &Summary) {
        // Through `arguments.callee`, anything could call it.
        let shows_itself = |it: &Inst| matches!(it.op, Op::ReifyArguments | Op::ArgumentsElement);
        let is_private =
            !self.calls.callees[id.index()].escapes && !function.code.iter().any(shows_itself);
        let parameters = is_private.then(|| self.new_cells(MAX_PARAMETERS));
        self.signatures[id.index()] = Some(Signature { result: self.new_cells(1), parameters });
        for it in &summary.uses {
            if let Value::Variable { variable, .. } = it.value
                && self.calls.function_in(it.value).is_none()
                && self.variables[variable.index()].is_none()
            {
                self.variables[variable.index()] = Some(self.new_cells(1));
            }
        }
    }

    /// Whether a function writes to any of those cells.
    fn is_fed_by(&self, summary: &Summary) -> bool {
        summary.uses.iter().any(|&it| match it.role {
            Role::Stored(variable) => self.variables[variable.index()].is_some(),
            _ => {
                let signature = self.calls.callee_of(it).and_then(|id| self.signatures[id.index()]);
                signature.is_some_and(|it| it.parameters.is_some())
            }
        })
    }

    /// Adds a function's flows, and returns the cell of its first register.
    fn add(&mut self, id: FunctionId, function: &Function, summary: &Summary) -> Cell {
        let first = self.new_cells(function.register_count as usize);
        let cell = |register: &Reg| first + register.index();
        let own = self.signatures[id.index()];
        let mut results = vec![UNKNOWN; function.code.len()];
        for &it in &summary.uses {
            if let (Role::Called { index, .. }, Some(callee)) = (it.role, self.calls.callee_of(it))
                && let Some(signature) = self.signatures[callee.index()]
            {
                let arguments = &function.args(&function.code[index as usize])[2..];
                self.pass(arguments.iter().map(cell), signature);
                results[index as usize] = signature.result;
            }
        }
        for (index, inst) in function.code.iter().enumerate() {
            let arg = |nth: usize| function.args(inst).get(nth).map_or(UNKNOWN, cell);
            for register in function.written_args(inst) {
                self.cells[cell(register)] = ANY;
            }
            match (inst.op, inst.dst.as_ref().map(cell)) {
                (Op::Return, _) => self.copy(arg(0), own.map_or(UNKNOWN, |it| it.result)),
                (Op::StoreVariable { variable, is_reset: false }, _) => {
                    self.copy(arg(0), self.variable(variable))
                }
                // It keeps its own things in them.
                (Op::StartStateMachine(variables), _) => {
                    for variable in variables {
                        self.copy(UNKNOWN, self.variable(variable));
                    }
                }
                (_, None) => {}
                (Op::Param(nth), Some(dst)) => self.copy(parameter(own, nth as usize), dst),
                (Op::Call, Some(dst)) => self.copy(results[index], dst),
                (Op::LoadVariable { variable, is_initialized }, Some(dst)) => {
                    self.copy(self.variable(variable), dst);
                    if !is_initialized {
                        self.copy(UNDEFINED, dst);
                    }
                }
                // What passes a dead-zone check has been stored.
                (Op::Unary(UnaryOp::CheckInitialized), Some(dst)) => {
                    let variable = checked_variable(function, index);
                    self.copy(variable.map_or(UNKNOWN, |it| self.variable(it)), dst);
                }
                (op @ (Op::Move | Op::Unary(_) | Op::Binary(..)), Some(to)) => {
                    self.flows.push(Flow { op, from: [arg(0), arg(1)], to })
                }
                (op, Some(dst)) => self.cells[dst] |= result_of(op, [ANY; 2]),
            }
        }
        first
    }

    fn pass(&mut self, arguments: impl Iterator<Item = Cell>, callee: Signature) {
        let Some(first) = callee.parameters else { return };
        let arguments = arguments.chain(std::iter::repeat(UNDEFINED));
        for (argument, parameter) in arguments.zip(first..first + MAX_PARAMETERS) {
            self.copy(argument, parameter);
        }
    }

    fn variable(&self, variable: VariableId) -> Cell {
        self.variables[variable.index()].unwrap_or(UNKNOWN)
    }

    fn copy(&mut self, from: Cell, to: Cell) {
        match from {
            // These two never grow.
            UNKNOWN | UNDEFINED => self.cells[to] |= self.cells[from],
            _ => self.flows.push(Flow { op: Op::Move, from: [from, UNKNOWN], to }),
        }
    }

    fn solve(self) -> Option<Vec<Types>> {
        let Self { mut cells, mut flows, .. } = self;
        for _ in 0..MAX_ROUNDS {
            let mut has_grown = false;
            for &Flow { op, from, to } in &flows {
                let types = from.map(|it| cells[it]);
                // An operand that has no type yet says nothing of the result.
                if !types.contains(&0) {
                    let grown = cells[to] | result_of(op, types);
                    has_grown |= grown != cells[to];
                    cells[to] = grown;
                }
            }
            if !has_grown {
                return Some(cells);
            }
            flows.retain(|flow| cells[flow.to] != ANY);
        }
        None
    }
}

/// Parameter 0 is `this`.
fn parameter(signature: Option<Signature>, nth: usize) -> Cell {
    match signature.and_then(|it| it.parameters) {
        Some(first) if (1..=MAX_PARAMETERS).contains(&nth) => first + nth - 1,
        _ => UNKNOWN,
    }
}
