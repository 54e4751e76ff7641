//! Lowers an expression to the register that holds its value. That may be a variable's own
//! register, so the caller never writes to it.

use swc_common::Spanned;
use swc_ecma_ast::{
    self as ast, BinExpr, CondExpr, Expr, Ident, Lit, MemberExpr, MemberProp, UnaryExpr,
};

use super::{
    Lowering, conditions::as_bit_test, functions::Name, places::Place, variables::global_constant,
};
use crate::{
    Warning,
    error::Problem,
    frontend::{regex, syntax},
    ir::{BinaryOp, Builtin, Constant, Op, Operands, Reg, RegExp, UnaryOp},
};

impl<'a> Lowering<'a> {
    pub fn expression(&mut self, expression: &'a Expr) -> Reg {
        match expression {
            Expr::Ident(ident) => {
                let place = self.name_place(ident);
                self.read(place)
            }
            Expr::Lit(literal) => self.literal(literal),
            _ => syntax::descend(|| self.compound_expression(expression)),
        }
    }

    pub fn optional_expression(&mut self, expression: Option<&'a Expr>) -> Option<Reg> {
        Some(self.expression(expression?))
    }

    fn compound_expression(&mut self, expression: &'a Expr) -> Reg {
        match expression {
            Expr::Member(member) => self.member(member),
            Expr::Call(call) => self.call(call),
            Expr::New(new) => self.new_expression(new),
            Expr::OptChain(chain) => self.optional_chain(chain),
            Expr::Assign(assignment) => self.assignment(assignment),
            Expr::Update(update) => self.update(update, !update.prefix),
            Expr::Unary(unary) => match self.as_constant(expression) {
                Some(constant) => self.constant(constant),
                None => self.unary_expression(unary),
            },
            Expr::Bin(binary) => self.binary_expression(binary),
            Expr::Cond(conditional) => self.conditional(conditional),
            Expr::Paren(inner) => self.expression(&inner.expr),
            Expr::Seq(sequence) => self.sequence(&sequence.exprs),
            Expr::Array(_) | Expr::Object(_)
                if let Some(data) = self.data_from_tree(expression) =>
            {
                data
            }
            Expr::Array(array) => self.array(array.elems.iter().map(Option::as_ref)),
            Expr::Object(object) => self.object(object),
            Expr::Tpl(template) => self.template(template),
            Expr::TaggedTpl(tagged) => self.tagged_template(tagged),
            Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_) => {
                self.definition(expression, Name::NONE)
            }
            Expr::Yield(suspension) => self.yield_expression(suspension),
            Expr::Await(suspension) => self.await_expression(suspension),
            Expr::MetaProp(_) => self.new_target(),
            Expr::This(this) => {
                self.locate(this.span.lo);
                self.this(this.span.lo)
            }
            Expr::SuperProp(property) => {
                let place = self.super_place(property);
                self.read(place)
            }
            _ => self.fail(Problem::syntax(
                syntax::offset(expression.span().lo),
                "this is not an expression",
            )),
        }
    }

    /// Lowers an expression only for its effects.
    pub fn discard(&mut self, expression: &'a Expr) {
        syntax::descend(|| match expression.unwrap_parens() {
            Expr::Lit(Lit::Str(_)) => {}
            Expr::Update(update) => {
                self.update(update, false);
            }
            Expr::Seq(sequence) => self.discard_all(&sequence.exprs),
            Expr::Bin(binary)
                if matches!(binary.op, ast::BinaryOp::LogicalAnd | ast::BinaryOp::LogicalOr) =>
            {
                self.skippable(|this, end| {
                    this.branch(&binary.left, binary.op == ast::BinaryOp::LogicalOr, end);
                    this.discard(&binary.right);
                });
            }
            other => {
                self.expression(other);
            }
        });
    }

    fn discard_all(&mut self, expressions: &'a [Box<Expr>]) {
        for expression in expressions {
            self.discard(expression);
        }
    }

    /// Lowers the value for a variable, whose name an anonymous function takes.
    pub fn expression_for(&mut self, variable: Option<&Ident>, value: &'a Expr) -> Reg {
        match variable {
            Some(ident) if is_anonymous_definition(value) => {
                self.definition(value, Name::Known(self.intern(&ident.sym)))
            }
            _ => self.expression(value),
        }
    }

    fn sequence(&mut self, expressions: &'a [Box<Expr>]) -> Reg {
        let Some((last, others)) = expressions.split_last() else { return self.undefined() };
        self.discard_all(others);
        self.expression(last)
    }

    /// The value of a literal, or of the spellings that JavaScript has instead of one.
    pub fn as_constant(&self, expression: &Expr) -> Option<Constant> {
        match expression {
            Expr::Lit(literal) => self.literal_constant(literal),
            Expr::Ident(ident) => global_constant(&ident.sym).filter(|_| self.is_global(ident)),
            Expr::Member(member) => self.intrinsic_constant(member),
            Expr::Unary(unary) => match (unary.op, unary.arg.as_lit()?) {
                (ast::UnaryOp::Minus, Lit::Num(number)) => Some(Constant::number(-number.value)),
                (ast::UnaryOp::Bang, Lit::Num(number)) => Some(Constant::Bool(number.value == 0.0)),
                (ast::UnaryOp::Void, Lit::Num(_)) => Some(Constant::Undefined),
                _ => None,
            },
            _ => None,
        }
    }

    fn literal_constant(&self, literal: &Lit) -> Option<Constant> {
        match literal {
            Lit::Str(string) => {
                Some(Constant::String(self.context.interner.intern(string.value.as_bytes())))
            }
            Lit::Num(number) => Some(Constant::number(number.value)),
            Lit::Bool(boolean) => Some(Constant::Bool(boolean.value)),
            Lit::Null(null) if !syntax::is_data(null.span, self.context.text) => {
                Some(Constant::Null)
            }
            _ => None,
        }
    }

    fn literal(&mut self, literal: &Lit) -> Reg {
        match literal {
            Lit::Regex(regex) => self.regex(regex),
            Lit::BigInt(bigint) => self.bigint(bigint),
            Lit::Null(null) if syntax::is_data(null.span, self.context.text) => {
                self.data_from_text(null.span)
            }
            _ => self.constant(self.literal_constant(literal).unwrap_or(Constant::Undefined)),
        }
    }

    pub fn bigint(&mut self, literal: &ast::BigInt) -> Reg {
        self.function.bigints.push(literal.value.to_signed_bytes_le());
        self.value(Op::BigInt(self.function.bigints.len() as u32 - 1), &[])
    }

    fn regex(&mut self, literal: &ast::Regex) -> Reg {
        let (pattern, flags) = (self.intern(&literal.exp), self.intern(&literal.flags));
        let compile = || regex::compile(&literal.exp, &literal.flags, self.context.target);
        let compiled = match self.context.regexes.get_or([pattern, flags], compile) {
            Ok(compiled) => compiled,
            Err(error) => return self.fail(error.into_problem(syntax::offset(literal.span.lo))),
        };
        self.locate(literal.span.lo);
        if let Some(message) = compiled.warning {
            self.warn(Warning::UnsupportedRegex, message);
        }
        self.function.regexes.push(RegExp { pattern, flags, bytecode: compiled.bytecode });
        let regex = self.value(Op::RegExp(self.function.regexes.len() as u32 - 1), &[]);
        if !compiled.group_names.is_empty() {
            let groups = self.value(Op::NewObject, &[]);
            for regex::GroupName { name, number: index } in &compiled.group_names {
                let index = self.number(*index);
                self.effect(Op::DefineById(self.intern(name)), &[groups, index]);
            }
            self.builtin(Builtin::InitRegexNamedGroups, &[regex, groups]);
        }
        regex
    }

    fn member(&mut self, member: &'a MemberExpr) -> Reg {
        if let Some(value) = self.intrinsic_value(member) {
            return value;
        }
        match (self.lazy_arguments(&member.obj), &member.prop) {
            (Some(arguments), MemberProp::Computed(key)) => {
                let key = self.expression(&key.expr);
                self.value(Op::ArgumentsElement, &[key, arguments])
            }
            (Some(arguments), name) if name.is_ident_with("length") => {
                self.value(Op::ArgumentsLength, &[arguments])
            }
            _ => {
                let place = self.member_place(member);
                self.read(place)
            }
        }
    }

    fn conditional(&mut self, conditional: &'a CondExpr) -> Reg {
        let CondExpr { test, cons, alt, .. } = conditional;
        // A constant goes last, as in `a == null ? void 0 : a.b`, where `opt::defaults` looks for it.
        let is_swapped = self.as_constant(cons).is_some() && self.as_constant(alt).is_none();
        let (first, last) = if is_swapped { (alt, cons) } else { (cons, alt) };
        self.either(
            |this, otherwise| {
                this.branch(test, is_swapped, otherwise);
                this.expression(first)
            },
            |this| this.expression(last),
        )
    }

    fn unary_expression(&mut self, unary: &'a UnaryExpr) -> Reg {
        let operator = match unary.op {
            ast::UnaryOp::Minus => UnaryOp::Negate,
            ast::UnaryOp::Plus => UnaryOp::ToNumber,
            ast::UnaryOp::Bang => UnaryOp::Not,
            ast::UnaryOp::Tilde => UnaryOp::BitNot,
            ast::UnaryOp::TypeOf => UnaryOp::TypeOf,
            ast::UnaryOp::Delete => return self.delete_expression(&unary.arg),
            ast::UnaryOp::Void => {
                self.discard(&unary.arg);
                return self.undefined();
            }
        };
        let mut operand = if operator == UnaryOp::TypeOf {
            self.typeof_operand(&unary.arg)
        } else {
            self.expression(&unary.arg)
        };
        self.locate(unary.span.lo);
        if operator == UnaryOp::BitNot && !self.context.target.has_exact_bit_not() {
            operand = self.unary(UnaryOp::ToNumeric, operand);
        }
        self.unary(operator, operand)
    }

    /// Like any operand, except that a missing global is `undefined`.
    pub fn typeof_operand(&mut self, operand: &'a Expr) -> Reg {
        let Some(ident) =
            operand.unwrap_parens().as_ident().filter(|it| self.declared(it).is_none())
        else {
            return self.expression(operand);
        };
        let holder = match self.name_place(ident) {
            Place::With(_, object) => {
                self.short_circuit(ast::BinaryOp::LogicalOr, object, |this| {
                    this.value(Op::GlobalObject, &[])
                })
            }
            _ => self.value(Op::GlobalObject, &[]),
        };
        self.get(holder, &ident.sym)
    }

    fn delete_expression(&mut self, operand: &'a Expr) -> Reg {
        match operand.unwrap_parens() {
            Expr::Ident(_) | Expr::Member(_) | Expr::SuperProp(_) => {
                let place = self.place_of(operand);
                self.delete(place)
            }
            Expr::OptChain(chain) if chain.base.is_member() => self.delete_optional(chain),
            other => {
                self.discard(other);
                self.constant(Constant::Bool(true))
            }
        }
    }

    fn binary_expression(&mut self, binary: &'a BinExpr) -> Reg {
        if let Expr::PrivateName(name) = &*binary.left {
            let object = self.expression(&binary.right);
            self.locate(name.span.lo);
            return self.has_private(object, self.meaning_of(name).key);
        }
        if let Some((operand, types)) = self.as_type_test(binary) {
            return self.type_test(operand, types);
        }
        if binary.op.may_short_circuit() {
            return self.logical_expression(binary);
        }
        let left = self.expression(&binary.left);
        if let Some(is_any_set) = as_bit_test(binary) {
            let is_zero = self.unary(UnaryOp::Not, left);
            return if is_any_set { self.unary(UnaryOp::Not, is_zero) } else { is_zero };
        }
        if let Some(factor) = shift_as_factor(binary) {
            let factor = self.number(factor);
            return self.value(Op::Binary(BinaryOp::Multiply, Operands::Numbers), &[left, factor]);
        }
        let right = self.expression(&binary.right);
        self.locate(binary.span.lo);
        self.operate(binary.op, left, right)
    }

    /// Applies an operator that needs both of its operands.
    pub fn operate(&mut self, operator: ast::BinaryOp, left: Reg, right: Reg) -> Reg {
        match binary_operator(operator) {
            Some(operator) => self.binary(operator, left, right),
            None => self.builtin(Builtin::ExponentiationOperator, &[left, right]),
        }
    }
}

/// `(a & 255) << 8` cannot overflow, so it is `(a & 255) * 256`. The VM keeps numbers as doubles,
/// and would convert both sides of a shift and then its result.
fn shift_as_factor(shift: &BinExpr) -> Option<u32> {
    if shift.op != ast::BinaryOp::LShift {
        return None;
    }
    let integer = |operand: &Expr| {
        let number = operand.as_lit()?.as_num()?.value;
        Some(number as u32).filter(|&it| f64::from(it) == number)
    };
    let masked = shift.left.unwrap_parens().as_bin().filter(|it| it.op == ast::BinaryOp::BitAnd)?;
    let (mask, distance) = (integer(&masked.right)?, integer(&shift.right)?);
    (distance < mask.leading_zeros()).then(|| 1 << distance)
}

/// Whether an expression makes a function or class that has no name of its own.
pub fn is_anonymous_definition(expression: &Expr) -> bool {
    match expression.unwrap_parens() {
        Expr::Fn(function) => function.ident.is_none(),
        Expr::Class(class) => class.ident.is_none(),
        other => other.is_arrow(),
    }
}

/// `None` for the operators that are no single instruction.
pub fn binary_operator(operator: ast::BinaryOp) -> Option<BinaryOp> {
    use ast::BinaryOp as Ast;
    Some(match operator {
        Ast::EqEq => BinaryOp::Equal,
        Ast::NotEq => BinaryOp::NotEqual,
        Ast::EqEqEq => BinaryOp::StrictEqual,
        Ast::NotEqEq => BinaryOp::StrictNotEqual,
        Ast::Lt => BinaryOp::Less,
        Ast::LtEq => BinaryOp::LessEqual,
        Ast::Gt => BinaryOp::Greater,
        Ast::GtEq => BinaryOp::GreaterEqual,
        Ast::LShift => BinaryOp::ShiftLeft,
        Ast::RShift => BinaryOp::ShiftRight,
        Ast::ZeroFillRShift => BinaryOp::ShiftRightUnsigned,
        Ast::Add => BinaryOp::Add,
        Ast::Sub => BinaryOp::Subtract,
        Ast::Mul => BinaryOp::Multiply,
        Ast::Div => BinaryOp::Divide,
        Ast::Mod => BinaryOp::Remainder,
        Ast::BitOr => BinaryOp::BitOr,
        Ast::BitXor => BinaryOp::BitXor,
        Ast::BitAnd => BinaryOp::BitAnd,
        Ast::In => BinaryOp::In,
        Ast::InstanceOf => BinaryOp::InstanceOf,
        Ast::Exp | Ast::LogicalOr | Ast::LogicalAnd | Ast::NullishCoalescing => return None,
    })
}
