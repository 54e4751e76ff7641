//! Template literals, plain and tagged.

use swc_ecma_ast::{Expr, TaggedTpl, Tpl, TplElement};

use super::{Lowering, builder::Registers, calls::Callable};
use crate::ir::{BinaryOp, Builtin, Constant, Op, Reg, UnaryOp};

impl<'a> Lowering<'a> {
    /// Each substitution becomes a string before the next one is evaluated, and by `toString`
    /// first, where `+` would try `valueOf`.
    pub fn template(&mut self, template: &'a Tpl) -> Reg {
        let mut result = self.cooked(&template.quasis[0]);
        // Without an instruction that converts a value, the parts wait for one call of `concat`.
        let has_conversion = self.context.target.has_class_instructions();
        let mut waiting = Registers::new();
        for (substitution, text) in template.exprs.iter().zip(&template.quasis[1..]) {
            if !self.is_inert(substitution) {
                result = self.concatenate(result, std::mem::take(&mut waiting));
            }
            let value = self.expression(substitution);
            self.locate(text.span.lo);
            if has_conversion {
                let string = self.unary(UnaryOp::ToPropertyKey, value);
                result = self.binary(BinaryOp::Add, result, string);
            } else {
                waiting.push(value);
            }
            if !text.raw.is_empty() {
                let text = self.cooked(text);
                if has_conversion {
                    result = self.binary(BinaryOp::Add, result, text);
                } else {
                    waiting.push(text);
                }
            }
        }
        self.concatenate(result, waiting)
    }

    /// Whether a `toString` call can neither change this value nor see that it was read.
    fn is_inert(&self, expression: &Expr) -> bool {
        let variable = expression.as_ident().and_then(|ident| self.declared(ident));
        let is_fixed = variable
            .is_some_and(|it| it.is_initialized && self.scopes[it.binding].is_written_once());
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
