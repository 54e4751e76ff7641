//! Array literals. Their constants go to a buffer, which the VM copies in one instruction.

use smallvec::SmallVec;
use swc_ecma_ast::{Expr, ExprOrSpread};

use super::Lowering;
use crate::ir::{Builtin, Constant, Mode, Op, Reg, UnaryOp};

/// With direct slots, `[a, 2, 3]` is far quicker to fill than to read from a buffer. Only with
/// more constants than this does the buffer save enough bytes.
const MAX_FILLED: usize = 12;

impl<'a> Lowering<'a> {
    /// The constant that a literal buffer can hold for this expression.
    pub fn as_buffered(&self, expression: &Expr) -> Option<Constant> {
        self.as_constant(expression)
            .filter(|&it| it != Constant::Undefined || self.context.target.has_direct_slots())
    }

    /// `None` is a hole.
    pub fn array(&mut self, elements: impl Iterator<Item = Option<&'a ExprOrSpread>>) -> Reg {
        let elements: SmallVec<[_; 8]> = elements.collect();
        let before_spread =
            elements.iter().take_while(|it| it.is_none_or(|it| it.spread.is_none())).count();
        let (fixed, rest) = elements.split_at(before_spread.min(u16::MAX.into()));
        let values: SmallVec<[_; 8]> =
            fixed.iter().map_while(|it| it.map(|it| self.as_buffered(&it.expr))).collect();
        let buffered = &values[..self.buffered_elements(&values)];
        let array = self.new_array(buffered, fixed.len() as u16);
        for (index, element) in fixed.iter().enumerate() {
            let is_buffered = buffered.get(index).is_some_and(Option::is_some);
            if let Some(element) = element
                && !is_buffered
            {
                let value = self.expression(&element.expr);
                self.effect(Op::DefineElement(index as u16), &[array, value]);
            }
        }
        if !rest.is_empty() {
            self.append_elements(array, fixed.len() as u32, rest);
        }
        array
    }

    /// How many of its first elements an array is made with.
    fn buffered_elements(&self, values: &[Option<Constant>]) -> usize {
        let is_filled = values.contains(&None) && values.iter().flatten().count() <= MAX_FILLED;
        if is_filled && self.context.target.has_direct_slots() {
            return 0;
        }
        values.iter().rposition(Option::is_some).map_or(0, |last| last + 1)
    }

    /// A `None` holds the place of an element that is set afterwards.
    pub fn new_array(&mut self, buffered: &[Option<Constant>], length: u16) -> Reg {
        if buffered.is_empty() {
            return self.value(Op::NewArray { length }, &[]);
        }
        let start = self.function.literals.len() as u32;
        self.function.literals.extend(with_placeholders(buffered.iter().copied()));
        self.value(Op::ArrayFromBuffer { start, count: buffered.len() as u16, length }, &[])
    }

    /// Adds the elements whose index is known only at run time, or is too large for a buffer.
    fn append_elements(&mut self, array: Reg, start: u32, elements: &[Option<&'a ExprOrSpread>]) {
        let mut index = self.number(start);
        for element in elements {
            let Some(element) = element else {
                index = self.unary(UnaryOp::Increment, index);
                continue;
            };
            let value = self.expression(&element.expr);
            if let Some(dots) = element.spread {
                self.locate(dots.lo);
                index = self.builtin(Builtin::ArraySpread, &[array, value, index]);
            } else {
                self.effect(Op::DefineByVal { enumerable: true }, &[array, value, index]);
                index = self.unary(UnaryOp::Increment, index);
            }
        }
        // In `[...a, , ]`, the last hole still counts.
        if elements.iter().any(Option::is_none) {
            self.effect(Op::PutById(self.intern("length"), Mode::Own), &[array, index]);
        }
    }

    pub fn array_of(&mut self, values: &[Reg]) -> Reg {
        let length = u16::try_from(values.len()).unwrap_or(u16::MAX);
        let array = self.value(Op::NewArray { length }, &[]);
        for (index, &value) in (0..).zip(values) {
            let op = if index < u32::from(length) {
                Op::DefineElement(index as u16)
            } else {
                Op::DefineByIndex(index)
            };
            self.effect(op, &[array, value]);
        }
        array
    }
}

/// Fills the places of values that are set afterwards. Repeating a `true`, `false` or `null` only
/// lengthens its run in the buffer, which costs nothing.
pub fn with_placeholders(
    values: impl Iterator<Item = Option<Constant>>,
) -> impl Iterator<Item = Constant> {
    values.scan(Constant::Null, |placeholder, value| {
        let value = value.unwrap_or(*placeholder);
        *placeholder = if matches!(value, Constant::Bool(_)) { value } else { Constant::Null };
        Some(value)
    })
}
