//! The fields and static blocks of a class, in its constructor or in a function of their own.

use swc_common::BytePos;
use swc_ecma_ast::{ClassMember, Expr};

use super::{
    Lowering,
    objects::{Key, Shape, distinct_prefix},
};
use crate::{
    frontend::{scope::ClassId, syntax::members},
    ir::{Constant, Op, Reg},
};

impl<'a> Lowering<'a> {
    /// The whole of a function that gives an instance, or the class itself, its fields.
    pub fn initializer(&mut self, class: ClassId, members: &'a [ClassMember], is_static: bool) {
        self.prologue();
        let object = self.this(BytePos::DUMMY);
        self.members = members;
        self.define_fields(class, is_static, object, &Shape::new());
        self.epilogue(None);
    }

    /// In a constructor, gives the instance its fields. It may have been made with `shape`.
    pub fn initialize_instance(&mut self, class: ClassId, object: Reg, shape: &Shape) {
        if let Some(initializer) = self.scopes[class].initializer {
            let initializer = self.load(initializer);
            self.call_with(initializer, object, &[]);
            return;
        }
        let (scope, at) = (self.scope, self.at);
        self.scope = self.frame.scope;
        self.is_in_fields = true;
        self.define_fields(class, false, object, shape);
        self.is_in_fields = false;
        (self.scope, self.at) = (scope, at);
    }

    /// The first public fields of a base class, which its instances can be made with. That ends at
    /// `b` in `a = 1; b = log(this); c = 3`, since `log` would see the others too early.
    pub fn instance_shape(&self, class: ClassId) -> Shape {
        let fields = self.members.iter().filter(|it| members::is_initialized_with(it, false));
        let public =
            fields.take(self.scopes[class].unseen_fields).filter_map(ClassMember::as_class_prop);
        distinct_prefix(public.map_while(|field| {
            let key = self.known_key(&field.key).filter(|key| matches!(key, Key::Name(_)))?;
            let value = field.value.as_deref();
            Some((key, value.map_or(Some(Constant::Undefined), |it| self.as_buffered(it))))
        }))
    }

    fn define_fields(&mut self, id: ClassId, is_static: bool, object: Reg, shape: &Shape) {
        let class = &self.scopes[id];
        // Only a parent's constructor can hand over an object that has been here before.
        let is_fresh =
            is_static || !self.scopes[class.constructor_frame].role.is_derived_constructor();
        if let Some(brand) = class.side(is_static).brand {
            self.add_private(object, brand, object, is_fresh);
        }
        let mut computed_keys = class.side(is_static).computed_keys.iter();
        let mut slots = (0..=u16::MAX).zip(shape);
        for member in self.members.iter().filter(|it| members::is_initialized_with(it, is_static)) {
            let value = members::field_value(member);
            match member {
                ClassMember::ClassProp(field) => {
                    if let Some((slot, &(key, constant))) = slots.next() {
                        self.define_shaped_field(object, slot, key, value, constant.is_some());
                        continue;
                    }
                    let stored = if field.key.is_computed() { computed_keys.next() } else { None };
                    let key = match stored {
                        Some(&binding) => Key::Computed(self.load(binding)),
                        None => self.converted_key(&field.key),
                    };
                    let value = self.field_value(value, key);
                    self.define(object, key, value);
                }
                ClassMember::PrivateProp(field) => {
                    let name = Key::Name(self.private_description(&field.key));
                    let value = self.field_value(value, name);
                    self.add_private(object, self.meaning_of(&field.key).key, value, is_fresh);
                }
                ClassMember::StaticBlock(block) => self.block(&block.body),
                _ => {}
            }
        }
    }

    /// A VM without classes cannot make an instance from a shape, but it is quicker to add a
    /// property that is known to be new.
    fn define_shaped_field(
        &mut self,
        object: Reg,
        slot: u16,
        key: Key,
        value: Option<&'a Expr>,
        is_constant: bool,
    ) {
        let op = match key {
            Key::Name(name) if !self.context.target.has_class_instructions() => {
                Op::DefineById(name)
            }
            _ if is_constant => return,
            _ => Op::DefineSlot(slot),
        };
        let value = self.field_value(value, key);
        self.effect(op, &[object, value]);
    }

    fn field_value(&mut self, value: Option<&'a Expr>, key: Key) -> Reg {
        match value {
            Some(value) => self.value_for_key(value, key),
            None => self.undefined(),
        }
    }
}
