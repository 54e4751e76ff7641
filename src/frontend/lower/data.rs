//! The pieces of large JSON literals, which the parser put off. They name no variable, so they are
//! parsed and lowered in batches once their function's own code is done, and then spliced into it.

use std::{mem::take, ops::Range};

use swc_common::Span;

use super::{Context, Lowering};
use crate::{
    error::Problem,
    frontend::{scope::SCRIPT, syntax},
    ir::{Function, Op, Reg, Signature},
};

pub struct Piece {
    span: Span,
    /// The index of the instruction that its code goes in front of.
    before: usize,
    result: Reg,
    at: u32,
}

/// The code of several pieces, end to end.
pub struct Batch {
    function: Function,
    parts: Vec<Part>,
}

/// One piece's instructions, and the register that they leave it in.
struct Part {
    code: Range<usize>,
    value: Reg,
}

impl Lowering<'_> {
    /// The register that will hold this piece.
    pub fn defer_data(&mut self, span: Span) -> Reg {
        let result = self.function.new_register();
        self.pieces.push(Piece { span, before: self.function.code.len(), result, at: self.at });
        result
    }
}

impl Batch {
    pub fn lower(
        pieces: &[Piece],
        signature: Signature,
        context: Context,
    ) -> Result<Self, Problem> {
        let (mut function, mut parts) = (Function::new(signature), Vec::new());
        for piece in pieces {
            let data = syntax::parse_deferred(piece.span, context.text)?;
            let start = function.code.len();
            // The tree is short-lived, so it gets a lowering of its own.
            let fresh = Lowering::new(context, SCRIPT, signature, 0);
            let mut lowering = Lowering { function, at: piece.at, ..fresh };
            let value = lowering.expression(&data);
            if let Some(problem) = lowering.problem {
                return Err(problem);
            }
            function = lowering.function;
            parts.push(Part { code: start..function.code.len(), value });
        }
        Ok(Self { function, parts })
    }
}

/// Puts the code of `batches`, which hold all of `pieces` in order, in its places.
pub fn splice(function: &mut Function, pieces: &[Piece], batches: Vec<Batch>) {
    let own_code = take(&mut function.code);
    let total = |length: fn(&Function) -> usize| -> usize {
        batches.iter().map(|batch| length(&batch.function)).sum()
    };
    function.operands.reserve(pieces.len() + total(|it| it.operands.len()));
    function.literals.reserve(total(|it| it.literals.len()));
    let mut code = Vec::with_capacity(own_code.len() + pieces.len() + total(|it| it.code.len()));
    let mut copied = 0;
    let mut pieces = pieces.iter();
    for batch in batches {
        let first_register = function.register_count;
        function.append(batch.function);
        let batch_code = take(&mut function.code);
        for (part, piece) in batch.parts.into_iter().zip(&mut pieces) {
            code.extend_from_slice(&own_code[copied..piece.before]);
            code.extend_from_slice(&batch_code[part.code]);
            let value = Reg(first_register + part.value.0);
            code.push(function.instruction(Op::Move, Some(piece.result), &[value], piece.at));
            copied = piece.before;
        }
    }
    code.extend_from_slice(&own_code[copied..]);
    function.code = code;
}
