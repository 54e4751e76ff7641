//! Template literals, plain and tagged.

use swc_ecma_ast::{Expr, Lit, TaggedTpl, Tpl, TplElement};

use super::{Lowering, builder::Registers, calls::Callable};
use crate::{
    error::Problem,
    frontend::{scope::BindingKind, syntax},
    ir::{BinaryOp, Builtin, Constant, Op, Reg, UnaryOp},
};

/// Each `+` makes a string, so with more parts than this, one call of `concat` is quicker.
const MAX_ADDED_PARTS: usize = 3;
/// Each text is two arguments of one instruction, which can have 65,535.
const MAX_TAGGED_SUBSTITUTIONS: usize = 32_000;

impl<'a> Lowering<'a> {
    /// Each substitution becomes a string before the next one is evaluated, and by `toString`
    /// first, where `+` would try `valueOf`.
    pub fn template(&mut self, template: &'a Tpl) -> Reg {
        let texts = template.quasis.iter().filter(|text| !text.raw.is_empty()).count();
        let can_convert = self.context.target.has_class_instructions();
        if can_convert && texts + template.exprs.len() <= MAX_ADDED_PARTS {
            return self.added_template(template);
        }
        let start = self.cooked(&template.quasis[0]);
        let mut parts = Registers::new();
        // `concat` converts the values too, which is soon enough for those after this one.
        let last_effect = template.exprs.iter().rposition(|it| !self.is_inert(it)).unwrap_or(0);
        for (index, substitution) in template.exprs.iter().enumerate() {
            let mut value = self.expression(substitution);
            let text = &template.quasis[index + 1];
            self.locate(text.span.lo);
            if index < last_effect && !is_plain_value(substitution) {
                let primitive = self.primitive_for_text(value);
                // Throws for a symbol.
                value = self.unary(UnaryOp::AddEmptyString, primitive);
            }
            parts.push(value);
            if !text.raw.is_empty() {
                parts.push(self.cooked(text));
            }
        }
        self.concatenate(start, parts)
    }

    /// An older VM converts an object in this way only in `concat`, which is too slow for the rest.
    fn primitive_for_text(&mut self, value: Reg) -> Reg {
        if self.context.target.has_class_instructions() {
            return self.unary(UnaryOp::ToPropertyKey, value);
        }
        let (result, undefined) = (self.copy(value), self.undefined());
        let object = self.value(Op::SelectObject, &[undefined, value]);
        self.skippable(|this, end| {
            this.jump_if_undefined(object, end);
            let empty = this.string("");
            let text = this.concatenate(empty, Registers::from_elem(object, 1));
            this.copy_to(result, text);
        });
        result
    }

    fn added_template(&mut self, template: &'a Tpl) -> Reg {
        let mut result = self.cooked(&template.quasis[0]);
        for (substitution, text) in template.exprs.iter().zip(&template.quasis[1..]) {
            let value = self.expression(substitution);
            self.locate(text.span.lo);
            let string = self.unary(UnaryOp::ToPropertyKey, value);
            result = self.binary(BinaryOp::Add, result, string);
            if !text.raw.is_empty() {
                let text = self.cooked(text);
                result = self.binary(BinaryOp::Add, result, text);
            }
        }
        result
    }

    /// Whether a `toString` call can neither change this value nor see that it was read.
    fn is_inert(&self, expression: &Expr) -> bool {
        let variable = expression.as_ident().and_then(|ident| self.declared(ident));
        let is_fixed = variable.is_some_and(|it| {
            let binding = &self.scopes[it.binding];
            // A detached function knows no more of an outer variable than this.
            if self.scopes[binding.scope].frame != self.scopes[self.scope].frame {
                return binding.kind == BindingKind::Const && !self.may_be_in_dead_zone(it);
            }
            it.is_initialized && binding.is_written_once()
        });
        is_fixed && self.scopes[self.scope].with.is_none()
    }

    fn concatenate(&mut self, start: Reg, parts: Registers) -> Reg {
        if parts.is_empty() {
            return start;
        }
        // No script can change `HermesInternal` or its `concat`: the VM makes both constant.
        let global = self.value(Op::GlobalObject, &[]);
        let internals = self.value(Op::GetGlobal(self.intern("HermesInternal")), &[global]);
        let function = self.get(internals, "concat");
        let arguments = self.arguments_of(parts);
        self.invoke(Callable { function, this: Some(start) }, arguments)
    }

    fn cooked(&mut self, text: &TplElement) -> Reg {
        let string =
            text.cooked.as_ref().map(|cooked| self.context.interner.intern(cooked.as_bytes()));
        self.constant(string.map_or(Constant::Undefined, Constant::String))
    }

    pub fn tagged_template(&mut self, tagged: &'a TaggedTpl) -> Reg {
        let callable = self.callable(&tagged.tag);
        let mut values = Registers::from_elem(self.template_object(&tagged.tpl.quasis), 1);
        for substitution in &tagged.tpl.exprs {
            values.push(self.expression(substitution));
        }
        self.locate(tagged.tpl.span.lo);
        let arguments = self.arguments_of(values);
        self.invoke(callable, arguments)
    }

    /// The frozen array of strings, which the VM makes once for each place in the source.
    fn template_object(&mut self, texts: &[TplElement]) -> Reg {
        if texts.len() > MAX_TAGGED_SUBSTITUTIONS + 1 {
            let message =
                format!("a tagged template has more than {MAX_TAGGED_SUBSTITUTIONS} substitutions");
            return self.fail(Problem::limit(syntax::offset(texts[0].span.lo), message));
        }
        let raw_texts: Vec<_> =
            texts.iter().map(|text| text.raw.replace("\r\n", "\n").replace('\r', "\n")).collect();
        let is_uncooked = raw_texts.iter().all(|raw| !raw.contains('\\'));
        let mut arguments = vec![self.value(Op::TemplateSite, &[])];
        arguments.push(self.constant(Constant::Bool(is_uncooked)));
        for raw in &raw_texts {
            arguments.push(self.string(raw));
        }
        if !is_uncooked {
            for text in texts {
                arguments.push(self.cooked(text));
            }
        }
        self.builtin(Builtin::GetTemplateObject, &arguments)
    }
}

/// Whether an expression gives neither an object nor a symbol, so that it may be converted at any time.
fn is_plain_value(expression: &Expr) -> bool {
    match expression {
        Expr::Unary(_) | Expr::Update(_) | Expr::Tpl(_) => true,
        Expr::Bin(binary) => !binary.op.may_short_circuit(),
        Expr::Cond(choice) => {
            [&choice.cons, &choice.alt].iter().all(|it| matches!(***it, Expr::Lit(Lit::Str(_))))
        }
        _ => false,
    }
}
