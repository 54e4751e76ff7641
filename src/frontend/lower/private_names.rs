//! `#private` members. A field is a property under a private symbol. Methods are not stored on the
//! object at all: it carries one brand, and the closures stay in the class's scope. Where the VM has
//! no private symbols, a helper stands in for each with a `WeakMap`.

use swc_ecma_ast::{self as ast, ClassMember};

use super::{Lowering, objects::Key};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{BindingId, ClassId, PrivateElement, PrivateName},
    },
    ir::{Constant, Op, Reg},
    strings::LiteralString,
};

impl<'a> Lowering<'a> {
    pub fn private_description(&self, name: &ast::PrivateName) -> LiteralString {
        self.intern(&format!("#{}", name.name))
    }

    pub fn meaning_of(&self, name: &ast::PrivateName) -> PrivateName {
        self.scopes.private_names[&name.span.lo]
    }

    fn has_private_symbols(&self) -> bool {
        self.context.target.has_class_instructions()
    }

    /// Each evaluation of a class makes new private names.
    pub fn create_private_names(&mut self, class: ClassId, members: &'a [ClassMember]) {
        let class = &self.scopes[class];
        for brand in [class.instance.brand, class.statics.brand].into_iter().flatten() {
            self.create_private_symbol(brand, self.intern("#methods"));
        }
        for member in members {
            match member {
                ClassMember::PrivateProp(field) => {
                    let key = self.meaning_of(&field.key).key;
                    self.create_private_symbol(key, self.private_description(&field.key));
                }
                ClassMember::PrivateMethod(it) => {
                    let key = Key::Name(self.private_description(&it.key));
                    let closure = self.method(&it.function, key, it.kind);
                    for id in self.meaning_of(&it.key).element.closures() {
                        self.store(id, closure);
                    }
                }
                _ => {}
            }
        }
    }

    fn create_private_symbol(&mut self, binding: BindingId, description: LiteralString) {
        let symbol = if self.has_private_symbols() {
            self.value(Op::PrivateName(description), &[])
        } else {
            let description = self.constant(Constant::String(description));
            self.call_helper(Helper::PrivateName, &[description])
        };
        self.store(binding, symbol);
    }

    pub fn has_private(&mut self, object: Reg, key: BindingId) -> Reg {
        let symbol = self.load(key);
        if self.has_private_symbols() {
            self.value(Op::HasPrivate, &[symbol, object])
        } else {
            self.call_method(symbol, "has", &[object])
        }
    }

    pub fn add_private(&mut self, object: Reg, key: BindingId, value: Reg, is_fresh: bool) {
        if !is_fresh {
            self.skippable(|this, end| {
                let is_present = this.has_private(object, key);
                this.jump_if(is_present, false, end);
                this.throw_type_error(
                    "Cannot initialize a private member twice on the same object",
                );
            });
        }
        let symbol = self.load(key);
        if self.has_private_symbols() {
            self.effect(Op::AddPrivate, &[object, value, symbol]);
        } else {
            self.call_method(symbol, "add", &[object, value]);
        }
    }

    /// Throws unless the object is one that has this method or accessor.
    fn check_brand(&mut self, object: Reg, name: &ast::PrivateName) {
        self.skippable(|this, end| {
            let is_present = this.has_private(object, this.meaning_of(name).key);
            this.jump_if(is_present, true, end);
            this.throw_type_error(&format!("This object has no private member #{}", name.name));
        });
    }

    pub fn read_private(&mut self, object: Reg, name: &ast::PrivateName) -> Reg {
        let PrivateName { key, element } = self.meaning_of(name);
        match element {
            PrivateElement::Field => {
                let symbol = self.load(key);
                if self.has_private_symbols() {
                    self.value(Op::GetPrivate, &[object, symbol])
                } else {
                    self.call_method(symbol, "get", &[object])
                }
            }
            PrivateElement::Method(method) => {
                self.check_brand(object, name);
                self.load(method)
            }
            PrivateElement::Accessor { getter: Some(getter), .. } => {
                self.check_brand(object, name);
                let getter = self.load(getter);
                self.call_with(getter, object, &[])
            }
            PrivateElement::Accessor { getter: None, .. } => {
                self.throw_type_error(&format!("Private accessor #{} has no getter", name.name))
            }
        }
    }

    pub fn write_private(&mut self, object: Reg, name: &ast::PrivateName, value: Reg) {
        let PrivateName { key, element } = self.meaning_of(name);
        match element {
            PrivateElement::Field => {
                let symbol = self.load(key);
                if self.has_private_symbols() {
                    self.effect(Op::PutPrivate, &[object, value, symbol]);
                } else {
                    self.call_method(symbol, "set", &[object, value]);
                }
            }
            PrivateElement::Method(_) => {
                self.throw_type_error(&format!("Cannot assign to private method #{}", name.name));
            }
            PrivateElement::Accessor { setter: Some(setter), .. } => {
                self.check_brand(object, name);
                let setter = self.load(setter);
                self.call_with(setter, object, &[value]);
            }
            PrivateElement::Accessor { setter: None, .. } => {
                self.throw_type_error(&format!("Private accessor #{} has no setter", name.name));
            }
        }
    }
}
