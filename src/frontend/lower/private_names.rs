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

    fn has_private_symbols(&self) -> bool {
        self.context.target.has_class_instructions()
    }

    /// Each evaluation of a class makes new private names.
    pub fn create_private_names(&mut self, class: ClassId, members: &'a [ClassMember]) {
        for brand in [false, true]
            .into_iter()
            .filter_map(|is_static| self.scopes[class].side(is_static).brand)
        {
            self.create_private_symbol(brand, self.intern("#methods"));
        }
        for member in members {
            match member {
                ClassMember::PrivateProp(field) => {
                    let name = self.scopes.private_names[&field.key.span.lo];
                    self.create_private_symbol(name.key, self.private_description(&field.key));
                }
                ClassMember::PrivateMethod(it) => {
                    let closure = self.method(
                        &it.function,
                        Key::Name(self.private_description(&it.key)),
                        it.kind,
                    );
                    self.scopes.private_names[&it.key.span.lo]
                        .element
                        .closures()
                        .for_each(|id| self.store(id, closure));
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

    /// Throws if the object lacks the key, which makes it the brand check too.
    fn get_private(&mut self, object: Reg, key: BindingId) -> Reg {
        let symbol = self.load(key);
        if self.has_private_symbols() {
            self.value(Op::GetPrivate, &[object, symbol])
        } else {
            self.call_method(symbol, "get", &[object])
        }
    }

    pub fn read_private(&mut self, object: Reg, name: PrivateName) -> Reg {
        let field = self.get_private(object, name.key);
        match name.element {
            PrivateElement::Field => field,
            PrivateElement::Method(method) => self.load(method),
            PrivateElement::Accessor { getter: Some(getter), .. } => {
                let getter = self.load(getter);
                self.call_with(getter, object, &[])
            }
            PrivateElement::Accessor { getter: None, .. } => {
                self.throw_type_error("This private accessor has no getter")
            }
        }
    }

    pub fn write_private(&mut self, object: Reg, name: PrivateName, value: Reg) {
        match name.element {
            PrivateElement::Field if self.has_private_symbols() => {
                let symbol = self.load(name.key);
                self.effect(Op::PutPrivate, &[object, value, symbol]);
            }
            PrivateElement::Field => {
                let symbol = self.load(name.key);
                self.call_method(symbol, "set", &[object, value]);
            }
            PrivateElement::Accessor { setter: Some(setter), .. } => {
                self.get_private(object, name.key);
                let setter = self.load(setter);
                self.call_with(setter, object, &[value]);
            }
            _ => _ = self.throw_type_error("This private member is not writable"),
        }
    }
}
