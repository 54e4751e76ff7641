//! The compiler's [`Snapshot`] in; for each instruction, in the IR or in the file, where it is from.
//!
//! A file locates only the instructions that can throw. The rest are found by walking it in step
//! with the IR: code generation keeps the order, and adds nothing but moves.

use crate::hbc::Opcode;
use crate::ir::{Inst, NO_LOCATION, Op, Test};
use crate::locations::LineIndex;
use crate::pipeline::Snapshot;

/// Both count from 1, and 0 means that there is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// Of the source.
    pub line: u32,
    /// Numbers the function headers and IR instructions of the whole program.
    pub step: u32,
}

/// Of one function.
pub struct Origins {
    pub header: Origin,
    steps: Vec<Step>,
}

struct Step {
    origin: Origin,
    is_move: bool,
    /// How many instructions it becomes, apart from moves.
    selected: usize,
}

/// By function ID.
pub fn find(snapshot: &Snapshot, index: &LineIndex) -> Vec<Origins> {
    let (mut functions, mut step) = (Vec::new(), 0);
    let mut next_origin = |at: u32| {
        step += 1;
        let line = if at == NO_LOCATION { 0 } else { index.line_and_column(at).line + 1 };
        Origin { line, step }
    };
    for (id, function) in snapshot.functions.iter().enumerate() {
        let is_written = id > 0 && function.code.iter().any(|inst| inst.at != NO_LOCATION);
        let header = next_origin(if is_written { function.signature.at } else { NO_LOCATION });
        let mut steps = Vec::with_capacity(function.code.len());
        for inst in &function.code {
            let is_move = matches!(inst.op, Op::Move);
            steps.push(Step {
                origin: next_origin(offset(snapshot, inst)),
                is_move,
                selected: selected(inst.op),
            });
        }
        functions.push(Origins { header, steps });
    }
    functions
}

/// What sets a script up and ends it has offset 0, whatever stands there.
fn offset(snapshot: &Snapshot, inst: &Inst) -> u32 {
    let starts_with_code =
        ["//", "/*", "#!", "\n", "\r"].iter().all(|it| !snapshot.text.starts_with(it));
    match inst.op {
        _ if inst.at != 0 => inst.at,
        Op::Closure(id, _) => snapshot.functions[id.index()].signature.at,
        Op::DeclareGlobal(_) => NO_LOCATION,
        _ if starts_with_code => 0,
        _ => NO_LOCATION,
    }
}

fn selected(op: Op) -> usize {
    match op {
        Op::Label(_) | Op::Handler(_) | Op::Move => 0,
        // SaveGenerator, Ret and ResumeGenerator.
        Op::Yield { .. } => 3,
        // JmpUndefined over a Jmp.
        Op::Branch { test: Test::Undefined, when: false, .. } => 2,
        _ => 1,
    }
}

impl Origins {
    pub fn of_ir(&self, index: usize) -> Origin {
        self.steps[index].origin
    }

    /// One for each of the function's opcodes. If the two do not keep step, none has an origin.
    pub fn of_code(&self, opcodes: &[Opcode]) -> Vec<Origin> {
        self.pair(opcodes).unwrap_or_else(|| vec![Origin::default(); opcodes.len()])
    }

    fn pair(&self, opcodes: &[Opcode]) -> Option<Vec<Origin>> {
        let mut origins = Vec::with_capacity(opcodes.len());
        let next_is_move = |origins: &Vec<Origin>| {
            matches!(opcodes.get(origins.len()), Some(Opcode::Mov | Opcode::MovLong))
        };
        for step in &self.steps {
            if step.is_move && next_is_move(&origins) {
                origins.push(step.origin);
            }
            for _ in 0..step.selected {
                // These put its operands in place.
                while next_is_move(&origins) {
                    origins.push(step.origin);
                }
                origins.push(step.origin);
            }
        }
        (origins.len() == opcodes.len()).then_some(origins)
    }
}
