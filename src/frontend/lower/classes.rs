//! A class definition: makes the constructor and the prototype, and gives them their members.

use swc_common::Span;
use swc_ecma_ast::{self as ast, ClassMember};

use super::{
    Lowering,
    functions::{Body, Code, Name, Nested, Syntax},
    objects::Key,
};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{ClassId, ScopeId},
    },
    ir::{Constant, FunctionId, FunctionKind, Invoke, Op, Reg, Signature},
};

impl<'a> Lowering<'a> {
    pub fn class(&mut self, class: &'a ast::Class, name: Name) -> Reg {
        let scope = ScopeId::of(class.ctxt).expect("scoping marks every class");
        let id = self.scopes[scope].class.expect("a class's scope knows its class");
        let bindings = &self.scopes[id];
        self.in_scope(Some(scope), |this| {
            let parent = this.optional_expression(class.super_class.as_deref());
            let function = this.nest_constructor(id, class, name);
            this.locate(class.span.lo);
            let (constructor, prototype) = this.create_class(function, parent);
            this.apply_computed_name(constructor, name);
            this.store(bindings.constructor, constructor);
            this.store(bindings.prototype, prototype);
            this.create_private_names(id, &class.body);
            this.define_members(id, &class.body, [prototype, constructor]);
            if let Some(name) = bindings.name {
                this.store(name, constructor);
            }
            if let Some(binding) = bindings.initializer
                && let Some(closure) = this.initializer_closure(id, class, false)
            {
                this.store(binding, closure);
            }
            if let Some(closure) = this.initializer_closure(id, class, true) {
                this.call_with(closure, constructor, &[]);
            }
            constructor
        })
    }

    fn nest_constructor(&mut self, id: ClassId, class: &'a ast::Class, name: Name) -> FunctionId {
        let (parameters, body) = match class.body.iter().find_map(ClassMember::as_constructor) {
            Some(it) => (
                it.params.iter().filter_map(|it| Some(&it.as_param()?.pat)).collect(),
                Body::of(it.body.as_ref()),
            ),
            None if class.super_class.is_some() => (Default::default(), Body::Forwarding),
            None => (Default::default(), Body::of(None)),
        };
        let frame = self.scopes[id].constructor_frame;
        let syntax = Syntax { parameters, body, suspension: None };
        let signature = Signature {
            length: syntax.length(),
            invoke: Invoke::ConstructOnly,
            strict: !self.scopes[id].poses_as_sloppy,
            ..self.signature(frame, name, class.span)
        };
        let code = Code::Constructor(syntax, &class.body);
        self.nest(Nested { frame, signature, span: class.span, code })
    }

    /// Returns the constructor and its prototype, linked to each other and to the parent class.
    fn create_class(&mut self, function: FunctionId, parent: Option<Reg>) -> (Reg, Reg) {
        if self.context.target.has_class_instructions() {
            let prototype = self.function.new_register();
            let operands: Vec<_> = parent.into_iter().chain([prototype]).collect();
            return (self.value(Op::Class(function), &operands), prototype);
        }
        let constructor = self.value(Op::Closure(function, FunctionKind::Normal), &[]);
        let mut arguments = vec![constructor];
        if let Some(parent) = parent {
            let is_derived = self.constant(Constant::Bool(true));
            arguments.extend([is_derived, parent]);
        }
        (constructor, self.call_helper(Helper::DefineClass, &arguments))
    }

    /// Defines the methods, and evaluates the computed keys of fields among them.
    fn define_members(&mut self, id: ClassId, members: &'a [ClassMember], homes: [Reg; 2]) {
        let class = &self.scopes[id];
        let mut keys = [false, true].map(|is_static| class.side(is_static).computed_keys.iter());
        for member in members {
            match member {
                ClassMember::Method(it) => {
                    let key = self.member_key(&it.key, it.is_static);
                    self.define_method(
                        homes[usize::from(it.is_static)],
                        key,
                        &it.function,
                        it.kind,
                        false,
                    );
                }
                ClassMember::ClassProp(field) if field.key.is_computed() => {
                    let key = self.member_key(&field.key, field.is_static);
                    let key = self.key_register(key);
                    if let Some(&binding) = keys[usize::from(field.is_static)].next() {
                        self.store(binding, key);
                    }
                }
                _ => {}
            }
        }
    }

    fn member_key(&mut self, key: &'a ast::PropName, is_static: bool) -> Key {
        let key = self.converted_key(key);
        if let Key::Computed(key) = key
            && is_static
            && !self.context.target.has_class_instructions()
        {
            // The VM would skip `static ["prototype"]() {}` without a word.
            self.skippable(|this, end| {
                this.jump_if_equals(key, Constant::String(this.intern("prototype")), false, end);
                this.throw_type_error("A static member cannot be named prototype");
            });
        }
        key
    }

    fn initializer_closure(
        &mut self,
        id: ClassId,
        class: &'a ast::Class,
        is_static: bool,
    ) -> Option<Reg> {
        let frame = self.scopes[id].side(is_static).initializer?;
        let span = Span::new(class.span.lo, class.span.lo);
        let signature = self.signature(frame, Name::NONE, span).for_inner_part();
        let code = Code::Initializer { class: id, members: &class.body, is_static };
        let function = self.nest(Nested { frame, signature, span, code });
        Some(self.value(Op::Closure(function, FunctionKind::Normal), &[]))
    }
}
