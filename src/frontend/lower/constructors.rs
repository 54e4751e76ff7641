//! How a class's constructor comes by its `this`, and what `new` gives in the end.

use swc_ecma_ast::ExprOrSpread;

use super::{Lowering, builder::Registers, calls::Arguments, objects::Shape};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{BindingId, ClassId, Role},
    },
    ir::{Builtin, Constant, Op, Reg, UnaryOp},
};

impl<'a> Lowering<'a> {
    pub fn bind_constructor_this(&mut self, this: BindingId, class: ClassId, is_derived: bool) {
        if is_derived {
            return self.reset(this, Constant::Uninitialized);
        }
        let shape = self.instance_shape(class);
        // Where the VM knows classes, it leaves it to them to make their instances.
        let object = if self.context.target.has_class_instructions() {
            let prototype = self.instance_prototype();
            self.new_object(&shape, Some(prototype))
        } else {
            self.value(Op::Param(0), &[])
        };
        self.store(this, object);
        self.initialize_instance(class, object, &shape);
    }

    fn instance_prototype(&mut self) -> Reg {
        let new_target = self.value(Op::NewTarget, &[]);
        let prototype = self.get(new_target, "prototype");
        // The VM would take `null` at its word, where the standard ignores it.
        self.skippable(|this, end| {
            this.jump_if(prototype, true, end);
            this.write(prototype, Op::Const(Constant::Undefined), &[]);
        });
        prototype
    }

    /// With no `arguments`, it passes on those of the constructor, as the default one does.
    pub fn super_call(&mut self, at: u32, arguments: Option<&'a [ExprOrSpread]>) -> Reg {
        let frame = &self.scopes[self.frame.this_frame];
        let (Role::Constructor { class, .. }, Some(this)) = (frame.role, frame.this) else {
            unreachable!("scoping allows `super()` only in constructors");
        };
        let constructor = self.load(self.scopes[class].constructor);
        let parent = self.parent_of(constructor);
        let mut passed = None;
        if let Some(written) = arguments {
            passed = Some(self.arguments(written));
        }
        self.at = at;
        let object = if self.context.target.has_class_instructions() {
            self.construct_parent(parent, passed)
        } else {
            self.construct_parent_by_helper(parent, passed)
        };
        if frame.may_call_super_twice {
            self.skippable(|lowering, end| {
                let old = lowering.load_raw(this, false);
                lowering.jump_if_equals(old, Constant::Uninitialized, true, end);
                lowering.throw_reference_error("Super constructor may only be called once");
            });
        }
        self.store(this, object);
        self.initialize_instance(class, object, &Shape::new());
        object
    }

    fn construct_parent(&mut self, parent: Reg, arguments: Option<Arguments>) -> Reg {
        let new_target = self.new_target();
        let this = self.value(Op::CreateThisForSuper, &[parent, new_target]);
        let result = match arguments {
            None => return self.builtin(Builtin::ApplyArguments, &[parent, this, new_target]),
            Some(Arguments::Listed(list)) => {
                let operands: Registers =
                    [parent, new_target, this].into_iter().chain(list).collect();
                self.value(Op::ConstructSuper, &operands)
            }
            Some(Arguments::Gathered(array)) => {
                self.builtin(Builtin::ApplyWithNewTarget, &[parent, array, this, new_target])
            }
        };
        self.value(Op::SelectObject, &[this, result])
    }

    fn construct_parent_by_helper(&mut self, parent: Reg, arguments: Option<Arguments>) -> Reg {
        let array = match arguments {
            None => self.rest_arguments(0),
            Some(Arguments::Listed(list)) => self.array_of(&list),
            Some(Arguments::Gathered(array)) => array,
        };
        let new_target = self.new_target();
        let construct = self.call_helper(Helper::Construct, &[parent]);
        self.call_function(construct, &[parent, array, new_target])
    }

    /// What `new` gives: the object that the constructor returns, or else `this`.
    pub fn constructor_result(&mut self, returned: Option<Reg>, is_derived: bool) -> Reg {
        let this = self.frame.this.expect("every constructor has `this`");
        let this = self.load_raw(this, !is_derived);
        match returned {
            None if !is_derived => this,
            Some(returned) if !is_derived => self.value(Op::SelectObject, &[this, returned]),
            // These errors belong to the caller: the constructor's own `catch` does not see them.
            _ => self.with_handler(None, |lowering| lowering.derived_result(this, returned)),
        }
    }

    fn derived_result(&mut self, this: Reg, returned: Option<Reg>) -> Reg {
        let checked_this = |lowering: &mut Self| lowering.unary(UnaryOp::CheckInitialized, this);
        let Some(returned) = returned else { return checked_this(self) };
        let object = |lowering: &mut Self, otherwise| {
            lowering.jump_if_undefined(returned, otherwise);
            lowering.ensure_object(
                returned,
                "Derived constructors may only return object or undefined",
            );
            returned
        };
        self.either(object, checked_this)
    }
}
