//! Classes: the definition, the constructor's handling of `this`, and the field initializers.

use swc_common::{BytePos, Span};
use swc_ecma_ast::{self as ast, ClassMember};

use super::{
    Lowering,
    calls::Arguments,
    functions::{Body, Code, Name, Nested, Syntax},
    objects::Key,
};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{BindingId, ClassId, Role, ScopeId, members},
    },
    ir::{Constant, FunctionId, FunctionKind, Invoke, Op, Reg, Signature, UnaryOp},
};

impl<'a> Lowering<'a> {
    pub fn class(&mut self, class: &'a ast::Class, name: Name) -> Reg {
        let scope = ScopeId::of(class.ctxt).expect("scoping marks every class");
        let id = self.scopes[scope].class.expect("a class's scope knows its class");
        let bindings = &self.scopes[id];
        self.in_scope(Some(scope), |this| {
            let parent = class.super_class.as_ref().map(|parent| this.expression(parent));
            let function = this.nest_constructor(id, class, name);
            this.locate(class.span.lo);
            let (constructor, prototype) = this.create_class(function, parent);
            this.apply_computed_name(constructor, name);
            this.store(bindings.constructor, constructor);
            this.store(bindings.prototype, prototype);
            this.create_private_names(id, &class.body);
            this.define_members(id, &class.body, [prototype, constructor]);
            bindings.name.into_iter().for_each(|name| this.store(name, constructor));
            if let Some((binding, closure)) =
                bindings.initializer.zip(this.initializer_closure(id, class, false))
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
        let (frame, syntax) =
            (self.scopes[id].constructor_frame, Syntax { parameters, body, suspension: None });
        let signature = Signature {
            length: syntax.length(),
            invoke: Invoke::ConstructOnly,
            strict: !self.scopes[id].poses_as_sloppy,
            ..self.signature(frame, name, class.span)
        };
        self.nest(Nested { frame, signature, span: class.span, code: Code::Function(syntax) })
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
            arguments.extend([self.constant(Constant::Bool(true)), parent]);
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
                    keys[usize::from(field.is_static)]
                        .next()
                        .into_iter()
                        .for_each(|&binding| self.store(binding, key));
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
        let (frame, span) =
            (self.scopes[id].side(is_static).initializer?, Span::new(class.span.lo, class.span.lo));
        let signature = self.signature(frame, Name::NONE, span).for_inner_part();
        let code = Code::Initializer { class: id, members: &class.body, is_static };
        let function = self.nest(Nested { frame, signature, span, code });
        Some(self.value(Op::Closure(function, FunctionKind::Normal), &[]))
    }

    /// The function that gives an instance, or the class itself, its fields.
    pub fn initializer(&mut self, id: ClassId, members: &'a [ClassMember], is_static: bool) {
        self.prologue();
        let (object, class) = (self.this(BytePos::DUMMY), &self.scopes[id]);
        // Only a parent's constructor can hand over an object that has been here before.
        let is_fresh =
            is_static || !self.scopes[class.constructor_frame].role.is_derived_constructor();
        class
            .side(is_static)
            .brand
            .into_iter()
            .for_each(|brand| self.add_private(object, brand, object, is_fresh));
        let mut keys = class.side(is_static).computed_keys.iter();
        for member in members.iter().filter(|it| members::is_initialized_with(it, is_static)) {
            match member {
                ClassMember::ClassProp(field) => {
                    let stored = if field.key.is_computed() { keys.next() } else { None };
                    let key = match stored {
                        Some(&binding) => Key::Computed(self.load(binding)),
                        None => self.converted_key(&field.key),
                    };
                    let value = self.field_value(field.value.as_deref(), key);
                    self.define(object, key, value);
                }
                ClassMember::PrivateProp(field) => {
                    let value = self.field_value(
                        field.value.as_deref(),
                        Key::Name(self.private_description(&field.key)),
                    );
                    self.add_private(
                        object,
                        self.scopes.private_names[&field.key.span.lo].key,
                        value,
                        is_fresh,
                    );
                }
                ClassMember::StaticBlock(block) => self.block(&block.body),
                _ => {}
            }
        }
        self.epilogue(None);
    }

    fn field_value(&mut self, value: Option<&'a ast::Expr>, key: Key) -> Reg {
        match value {
            Some(value) => self.value_for_key(value, key),
            None => self.undefined(),
        }
    }

    pub fn bind_constructor_this(&mut self, this: BindingId, class: ClassId, is_derived: bool) {
        if is_derived {
            return self.reset(this, Constant::Uninitialized);
        }
        // Where the VM knows classes, it leaves it to them to make their instances.
        let object = if self.context.target.has_class_instructions() {
            let new_target = self.value(Op::NewTarget, &[]);
            let prototype = self.get(new_target, "prototype");
            // The instruction would take `null` at its word, where the standard ignores it.
            self.skippable(|this, end| {
                this.jump_if(prototype, true, end);
                this.write(prototype, Op::Const(Constant::Undefined), &[]);
            });
            self.value(Op::NewObjectWithParent, &[prototype])
        } else {
            self.value(Op::Param(0), &[])
        };
        self.store(this, object);
        self.initialize_fields(class, object);
    }

    fn initialize_fields(&mut self, class: ClassId, object: Reg) {
        if let Some(initializer) = self.scopes[class].initializer {
            let initializer = self.load(initializer);
            self.call_with(initializer, object, &[]);
        }
    }

    pub fn forward_to_parent(&mut self) {
        self.super_call(self.at, |this| Arguments::Gathered(this.rest_arguments(0)));
    }

    pub fn super_call(&mut self, at: u32, arguments: impl FnOnce(&mut Self) -> Arguments) -> Reg {
        let frame = &self.scopes[self.frame.this_frame];
        let (Role::Constructor { class, .. }, Some(this)) = (frame.role, frame.this) else {
            unreachable!("scoping allows `super()` only in constructors");
        };
        let constructor = self.load(self.scopes[class].constructor);
        let (parent, arguments) = (self.parent_of(constructor), arguments(self));
        self.at = at;
        let object = self.construct_parent(parent, arguments);
        if frame.may_call_super_twice {
            self.skippable(|lowering, end| {
                let old = lowering.load_raw(this, false);
                lowering.jump_if_equals(old, Constant::Uninitialized, true, end);
                lowering.throw_reference_error("Super constructor may only be called once");
            });
        }
        self.store(this, object);
        self.initialize_fields(class, object);
        object
    }

    /// What `new` gives: the object that the constructor returns, or else `this`.
    pub fn constructor_result(&mut self, returned: Option<Reg>, is_derived: bool) -> Reg {
        let this =
            self.load_raw(self.frame.this.expect("every constructor has `this`"), !is_derived);
        if !is_derived {
            return returned
                .map_or(this, |returned| self.value(Op::SelectObject, &[this, returned]));
        }
        // These errors belong to the caller: the constructor's own `catch` does not see them.
        self.with_handler(None, |lowering| {
            let checked_this =
                |lowering: &mut Self| lowering.unary(UnaryOp::CheckInitialized, this);
            let Some(returned) = returned else { return checked_this(lowering) };
            let object = |lowering: &mut Self, otherwise| {
                lowering.jump_if_undefined(returned, otherwise);
                lowering.ensure_object(
                    returned,
                    "Derived constructors may only return object or undefined",
                );
                returned
            };
            lowering.either(object, checked_this)
        })
    }
}
