//! Places: things that can be read and assigned. Finding a place evaluates its operands once, so
//! that `a[f()] += 1` calls `f` once.

use swc_common::{BytePos, Spanned};
use swc_ecma_ast::{
    AssignExpr, AssignOp, AssignTarget, AssignTargetPat, Expr, Ident, Lit, MemberExpr, MemberProp,
    PrivateName, SimpleAssignTarget, SuperProp, SuperPropExpr, UpdateExpr, UpdateOp,
};

use super::{Lowering, patterns::Binder};
use crate::{
    frontend::runtime::Helper,
    ir::{BinaryOp, Builtin, Constant, Mode, Op, Reg, UnaryOp, array_index},
    strings::LiteralString,
};

#[derive(Clone, Copy)]
pub enum Place<'a> {
    Variable(&'a Ident),
    /// A name inside `with`, and the object that has it or `undefined`.
    With(&'a Ident, Reg),
    Property {
        object: Reg,
        key: PropertyKey<'a>,
        at: BytePos,
    },
    Super {
        parent: Reg,
        key: PropertyKey<'a>,
        this: Reg,
    },
    /// Stands after code that throws.
    Invalid,
}

#[derive(Clone, Copy)]
pub enum PropertyKey<'a> {
    Name(LiteralString),
    SmallIndex(u8),
    Value(Reg),
    Private(&'a PrivateName),
}

impl<'a> Lowering<'a> {
    pub fn place_of(&mut self, target: &'a Expr) -> Place<'a> {
        match target.unwrap_parens() {
            Expr::Ident(ident) => self.name_place(ident),
            Expr::Member(member) => self.member_place(member),
            Expr::SuperProp(property) => self.super_place(property),
            other => {
                self.expression(other);
                self.throw_reference_error("Invalid left-hand side in assignment");
                Place::Invalid
            }
        }
    }

    pub fn name_place(&mut self, ident: &'a Ident) -> Place<'a> {
        match self.with_object(ident) {
            Some(object) => Place::With(ident, object),
            None => Place::Variable(ident),
        }
    }

    pub fn member_place(&mut self, member: &'a MemberExpr) -> Place<'a> {
        let object = self.expression(&member.obj);
        self.property_place(object, &member.prop)
    }

    pub fn property_place(&mut self, object: Reg, property: &'a MemberProp) -> Place<'a> {
        let key = match property {
            MemberProp::Ident(name) => PropertyKey::Name(self.intern(&name.sym)),
            MemberProp::PrivateName(name) => PropertyKey::Private(name),
            MemberProp::Computed(key) => match key.expr.unwrap_parens() {
                Expr::Lit(Lit::Str(name)) if array_index(name.value.as_bytes()).is_none() => {
                    PropertyKey::Name(self.context.interner.intern(name.value.as_bytes()))
                }
                Expr::Lit(Lit::Num(index)) if f64::from(index.value as u8) == index.value => {
                    PropertyKey::SmallIndex(index.value as u8)
                }
                other => PropertyKey::Value(self.expression(other)),
            },
        };
        Place::Property { object, key, at: property.span().lo }
    }

    pub fn super_place(&mut self, property: &'a SuperPropExpr) -> Place<'a> {
        self.locate(property.span.lo);
        let this = self.this(property.span.lo);
        let key = match &property.prop {
            SuperProp::Ident(name) => PropertyKey::Name(self.intern(&name.sym)),
            SuperProp::Computed(key) => PropertyKey::Value(self.expression(&key.expr)),
        };
        let home = self.load(
            self.scopes[self.frame.this_frame]
                .home
                .expect("scoping allows `super` only in methods"),
        );
        Place::Super { parent: self.parent_of(home), key, this }
    }

    /// The prototype of a class or of a method's home object.
    pub fn parent_of(&mut self, object: Reg) -> Reg {
        if self.context.target.has_class_instructions() {
            self.unary(UnaryOp::Parent, object)
        } else {
            self.builtin(Builtin::ObjectGetPrototypeOf, &[object])
        }
    }

    /// A key as a value, for the instructions that have no form with an immediate one.
    pub fn key_value(&mut self, key: PropertyKey) -> Reg {
        match key {
            PropertyKey::Name(name) => self.constant(Constant::String(name)),
            PropertyKey::SmallIndex(index) => self.number(index.into()),
            PropertyKey::Value(key) => key,
            PropertyKey::Private(name) => self.load(self.meaning_of(name).key),
        }
    }

    pub fn read(&mut self, place: Place<'a>) -> Reg {
        match place {
            Place::Variable(ident) => self.read_variable(ident),
            Place::With(ident, object) => self.either(
                |this, absent| {
                    this.jump_if_undefined(object, absent);
                    this.get(object, &ident.sym)
                },
                |this| this.read_variable(ident),
            ),
            Place::Property { object, key, at } => {
                self.locate(at);
                self.read_property(object, key)
            }
            Place::Super { parent, key, this } => self.read_super(parent, key, this),
            Place::Invalid => self.undefined(),
        }
    }

    fn read_super(&mut self, parent: Reg, key: PropertyKey, this: Reg) -> Reg {
        let has_instructions = self.context.target.has_class_instructions();
        if has_instructions && let PropertyKey::Name(name) = key {
            return self.value(Op::GetByIdWithReceiver(name), &[parent, this]);
        }
        let operands = [parent, self.key_value(key), this];
        if has_instructions {
            self.value(Op::GetWithReceiver, &operands)
        } else {
            self.call_helper(Helper::SuperGet, &operands)
        }
    }

    fn write_super(&mut self, parent: Reg, key: PropertyKey, value: Reg, this: Reg) {
        let operands = [parent, self.key_value(key), value, this];
        if self.context.target.has_class_instructions() && !self.is_stricter_than_function() {
            return self.effect(Op::PutWithReceiver, &operands);
        }
        let is_taken = self.call_helper(Helper::SuperSet, &operands);
        if self.is_strict() {
            self.skippable(|this, end| {
                this.jump_if(is_taken, true, end);
                this.throw_type_error("Cannot assign to this super property");
            });
        }
    }

    fn read_property(&mut self, object: Reg, key: PropertyKey) -> Reg {
        match key {
            PropertyKey::Name(name) => self.value(Op::GetById(name), &[object]),
            PropertyKey::Private(name) => self.read_private(object, name),
            PropertyKey::SmallIndex(index) if self.context.target.has_direct_slots() => {
                self.value(Op::GetByIndex(index), &[object])
            }
            _ => {
                let key = self.key_value(key);
                self.value(Op::GetByVal, &[object, key])
            }
        }
    }

    pub fn assign_to(&mut self, place: Place<'a>, value: Reg) {
        match place {
            Place::Variable(ident) => self.write_variable(ident, value),
            Place::With(ident, object) => self.skippable(|this, end| {
                this.skippable(|this, absent| {
                    this.jump_if_undefined(object, absent);
                    this.write_with_property(object, ident, value);
                    this.jump(end);
                });
                this.write_variable(ident, value);
            }),
            Place::Property { object, key, at } => {
                self.locate(at);
                self.write_property(object, key, value);
            }
            Place::Super { parent, key, this } => self.write_super(parent, key, value, this),
            Place::Invalid => {}
        }
    }

    /// Strict code may not bring back a name that the object of `with` has lost since the lookup.
    fn write_with_property(&mut self, object: Reg, ident: &Ident, value: Reg) {
        if self.is_strict() {
            self.skippable(|this, end| {
                let name = this.string(&ident.sym);
                let is_present = this.binary(BinaryOp::In, name, object);
                this.jump_if(is_present, true, end);
                this.throw_reference_error(&format!("Property '{}' doesn't exist", ident.sym));
            });
        }
        self.write_property(object, PropertyKey::Name(self.intern(&ident.sym)), value);
    }

    pub fn write_property(&mut self, object: Reg, key: PropertyKey, value: Reg) {
        match key {
            PropertyKey::Private(name) => self.write_private(object, name, value),
            _ if self.is_stricter_than_function() => {
                let key = self.key_value(key);
                self.call_helper(Helper::StrictSet, &[object, key, value]);
            }
            PropertyKey::Name(name) => self.effect(Op::PutById(name, Mode::Own), &[object, value]),
            _ => {
                let key = self.key_value(key);
                self.effect(Op::PutByVal(Mode::Own), &[object, key, value]);
            }
        }
    }

    pub fn delete(&mut self, place: Place<'a>) -> Reg {
        match place {
            Place::Variable(ident) if self.declared(ident).is_some() => {
                self.constant(Constant::Bool(false))
            }
            Place::Variable(ident) => {
                let global = self.value(Op::GlobalObject, &[]);
                let name = self.string(&ident.sym);
                self.value(Op::Delete, &[global, name])
            }
            Place::With(ident, object) => self.either(
                |this, absent| {
                    this.jump_if_undefined(object, absent);
                    let name = this.string(&ident.sym);
                    this.value(Op::Delete, &[object, name])
                },
                |this| this.delete(Place::Variable(ident)),
            ),
            // The object may be `arguments`, under any name.
            Place::Property { object, key, at } => self.noticing_removed_arguments(|this| {
                this.locate(at);
                this.delete_property(object, key)
            }),
            Place::Super { .. } | Place::Invalid => {
                self.throw_reference_error("Cannot delete a super property")
            }
        }
    }

    fn delete_property(&mut self, object: Reg, key: PropertyKey) -> Reg {
        match key {
            _ if self.is_stricter_than_function() => {
                let key = self.key_value(key);
                self.call_helper(Helper::StrictDelete, &[object, key])
            }
            PropertyKey::Name(name) if self.context.target.has_delete_by_id() => {
                self.value(Op::DeleteById(name), &[object])
            }
            _ => {
                let key = self.key_value(key);
                self.value(Op::Delete, &[object, key])
            }
        }
    }

    pub fn assignment(&mut self, assignment: &'a AssignExpr) -> Reg {
        let (place, name) = match &assignment.left {
            AssignTarget::Simple(SimpleAssignTarget::Ident(ident)) => {
                (self.name_place(ident), Some(&ident.id))
            }
            AssignTarget::Simple(SimpleAssignTarget::Member(member)) => {
                (self.member_place(member), None)
            }
            AssignTarget::Simple(SimpleAssignTarget::SuperProp(property)) => {
                (self.super_place(property), None)
            }
            AssignTarget::Simple(SimpleAssignTarget::Paren(inner)) => {
                (self.place_of(&inner.expr), None)
            }
            AssignTarget::Simple(_) => (Place::Invalid, None),
            AssignTarget::Pat(pattern) => {
                return self.destructuring_assignment(pattern, &assignment.right);
            }
        };
        let assign_right = |this: &mut Self| {
            let value = this.expression_for(name, &assignment.right);
            this.assign_to(place, value);
            value
        };
        if assignment.op == AssignOp::Assign {
            return assign_right(self);
        }
        let operator = assignment.op.to_update().expect("not plain assignment");
        let old = self.read(place);
        if operator.may_short_circuit() {
            return self.short_circuit(operator, old, assign_right);
        }
        let right = self.expression(&assignment.right);
        self.locate(assignment.span.lo);
        let value = self.operate(operator, old, right);
        self.assign_to(place, value);
        value
    }

    fn destructuring_assignment(&mut self, pattern: &'a AssignTargetPat, source: &'a Expr) -> Reg {
        let value = self.expression(source);
        match pattern {
            AssignTargetPat::Array(array) => self.array_pattern(array, value, Binder::Assign),
            AssignTargetPat::Object(object) => self.object_pattern(object, value, Binder::Assign),
            AssignTargetPat::Invalid(_) => {}
        }
        value
    }

    pub fn update(&mut self, update: &'a UpdateExpr, needs_old_value: bool) -> Reg {
        let place = self.place_of(&update.arg);
        let mut old = self.read(place);
        if needs_old_value {
            old = self.unary(UnaryOp::ToNumeric, old);
        }
        let step =
            if update.op == UpdateOp::PlusPlus { UnaryOp::Increment } else { UnaryOp::Decrement };
        let new = self.unary(step, old);
        self.assign_to(place, new);
        if needs_old_value { old } else { new }
    }
}
