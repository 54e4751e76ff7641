//! The pieces of large JSON literals, which the parser put off. They name no variable, so they are
//! parsed and lowered on all cores once their function's own code is done, and then spliced into it.

use std::{mem::take, ops::Range};

use rayon::prelude::*;
use swc_common::Span;

use super::Lowering;
use crate::{
    error::Problem,
    frontend::syntax,
    ir::{Function, Op, Reg},
};

const PIECES_PER_BATCH: usize = 128;

pub struct Piece {
    span: Span,
    /// The index of the instruction that its code goes in front of.
    before: usize,
    result: Reg,
    at: u32,
}

/// The code of several pieces, end to end.
struct Batch {
    function: Function,
    /// Each piece's instructions, and the register that they leave it in.
    parts: Vec<(Range<usize>, Reg)>,
}

impl Lowering<'_> {
    /// The register that will hold this piece.
    pub fn defer_data(&mut self, span: Span) -> Reg {
        let result = self.function.new_register();
        self.pieces.push(Piece { span, before: self.function.code.len(), result, at: self.at });
        result
    }

    pub fn lower_deferred_data(&mut self) -> Result<(), Problem> {
        if self.pieces.is_empty() {
            return Ok(());
        }
        let batches = self.pieces.par_chunks(PIECES_PER_BATCH).map(|pieces| self.batch(pieces));
        // Rayon would give whichever error came first in time.
        let batches = batches.collect::<Vec<_>>().into_iter().collect::<Result<_, _>>()?;
        splice(&mut self.function, &self.pieces, batches);
        Ok(())
    }

    fn batch(&self, pieces: &[Piece]) -> Result<Batch, Problem> {
        let (mut function, mut parts) = (Function::new(self.function.signature), Vec::new());
        for piece in pieces {
            let data = syntax::parse_deferred(piece.span, self.context.text)?;
            let start = function.code.len();
            // The tree is short-lived, so it gets a lowering of its own.
            let fresh =
                Lowering::new(self.context, self.scopes, self.frame_id, function.signature, 0);
            let mut lowering = Lowering { function, at: piece.at, ..fresh };
            let value = lowering.expression(&data);
            function = lowering.problem.map_or(Ok(lowering.function), Err)?;
            parts.push((start..function.code.len(), value));
        }
        Ok(Batch { function, parts })
    }
}

fn splice(function: &mut Function, pieces: &[Piece], batches: Vec<Batch>) {
    let own_code = take(&mut function.code);
    let total = |length: fn(&Function) -> usize| -> usize {
        batches.iter().map(|batch| length(&batch.function)).sum()
    };
    function.operands.reserve(pieces.len() + total(|it| it.operands.len()));
    function.literals.reserve(total(|it| it.literals.len()));
    let mut code = Vec::with_capacity(own_code.len() + pieces.len() + total(|it| it.code.len()));
    let mut copied = 0;
    for (pieces, batch) in pieces.chunks(PIECES_PER_BATCH).zip(batches) {
        let first_register = function.register_count;
        function.append(batch.function);
        let batch_code = take(&mut function.code);
        for (piece, (part, value)) in pieces.iter().zip(batch.parts) {
            code.extend_from_slice(&own_code[copied..piece.before]);
            code.extend_from_slice(&batch_code[part]);
            let value = Reg(first_register + value.0);
            code.push(function.instruction(Op::Move, Some(piece.result), &[value], piece.at));
            copied = piece.before;
        }
    }
    code.extend_from_slice(&own_code[copied..]);
    function.code = code;
}
