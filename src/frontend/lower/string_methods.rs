//! `text.charCodeAt(i)`. The VM caches where it finds a property of an object, but searches afresh for
//! one of a string. So a string's method is asked of `String.prototype`, with the string as receiver.

use swc_ecma_ast::MemberExpr;

use super::{Lowering, calls::Callable};
use crate::{
    frontend::runtime::Helper,
    ir::{Op, Test, TypeSet},
};

/// These are called for each character, and do less work than the search for them.
const CHARACTER_METHODS: [&str; 3] = ["charAt", "charCodeAt", "codePointAt"];

impl<'a> Lowering<'a> {
    /// Lowers a callee, if it is one of these.
    pub fn string_method(&mut self, callee: &'a MemberExpr) -> Option<Callable> {
        let name = callee.prop.as_ident().filter(|it| CHARACTER_METHODS.contains(&&*it.sym))?;
        let is_top_level = self.completion.is_some();
        if is_top_level
            || !self.context.options.optimize
            || !self.context.target.has_cached_receivers()
        {
            return None;
        }
        let receiver = self.expression(&callee.obj);
        let prototype = self.helper(Helper::StringPrototype);
        let holder = self.copy(prototype);
        self.skippable(|this, to| {
            let test = Test::TypeOf(TypeSet::STRING);
            this.effect(Op::Branch { test, when: true, to }, &[receiver]);
            this.copy_to(holder, receiver);
        });
        self.locate(name.span.lo);
        let function =
            self.value(Op::GetByIdWithReceiver(self.intern(&name.sym)), &[holder, receiver]);
        Some(Callable { function, this: Some(receiver) })
    }
}
