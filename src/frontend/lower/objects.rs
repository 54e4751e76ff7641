//! Object literals. The leading properties whose keys are known and distinct form a shape, which
//! the VM builds in one instruction; any others are defined one by one.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use swc_common::Spanned;
use swc_ecma_ast::{
    Expr, Function, MethodKind, ObjectLit, Prop, PropName, PropOrSpread, SpreadElement,
};

use super::{
    Lowering,
    arrays::with_placeholders,
    expressions::is_anonymous_definition,
    functions::{Name, name_prefix},
};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{BindingId, ScopeId},
        syntax::members,
    },
    ir::{Builtin, Constant, Mode, Op, Reg, UnaryOp, array_index},
    strings::{Interner, LiteralString},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Name(LiteralString),
    /// The instructions that take a name do not accept one that looks like an array index.
    Index(u32),
    Computed(Reg),
}

impl Key {
    pub fn named(text: &[u8], interner: &Interner) -> Self {
        array_index(text).map_or_else(|| Self::Name(interner.intern(text)), Self::Index)
    }
}

/// A key, with its value if a buffer can hold that.
pub type ShapeEntry = (Key, Option<Constant>);
pub type Shape = SmallVec<[ShapeEntry; 8]>;

/// Up to this many keys, comparing each with the others is quicker than hashing.
const SMALL_SHAPE: usize = 16;

impl<'a> Lowering<'a> {
    pub fn object(&mut self, literal: &'a ObjectLit) -> Reg {
        let method = literal.props.iter().find_map(members::object_method);
        let scope = method.and_then(|it| self.scopes[ScopeId::of(it.function.ctxt)?].parent);
        let home = scope.map(|scope| self.scopes[scope].bindings[0]);
        self.in_scope(scope, |this| this.object_with_home(&literal.props, home))
    }

    fn object_with_home(
        &mut self,
        mut properties: &'a [PropOrSpread],
        home: Option<BindingId>,
    ) -> Reg {
        // `{ __proto__: a, b: 1 }` is made with its prototype, which is cheaper than changing that.
        let prototype = self.optional_expression(properties.first().and_then(prototype_value));
        if prototype.is_some() {
            properties = &properties[1..];
        }
        let shape =
            distinct_prefix(properties.iter().map_while(|it| self.shape_entry(it.as_prop()?)));
        let buffered = self.buffered_keys(&shape, prototype);
        let mut object = self.new_object(&shape[..buffered], prototype);
        if let Some(home) = home {
            self.store(home, object);
        }
        for (slot, (&(key, constant), property)) in shape.iter().zip(properties).enumerate() {
            let is_buffered = slot < buffered;
            if is_buffered && constant.is_some() {
                continue;
            }
            let value = self.property_value(property, key);
            self.effect(self.shape_store(key, slot, is_buffered), &[object, value]);
        }
        let mut rest = &properties[shape.len()..];
        while let Some(property) = rest.split_off_first() {
            if let Some(spread) = property.as_spread() {
                object = self.spread_into(object, spread);
            } else if let Some(pair) = self.accessor_pair(property, rest.first()) {
                self.define_accessors(object, pair);
                rest = &rest[1..];
            } else {
                self.add_property(object, property);
            }
        }
        object
    }

    /// `get size() {}, set size(n) {}` is quicker to define at once.
    fn accessor_pair(
        &self,
        first: &'a PropOrSpread,
        second: Option<&'a PropOrSpread>,
    ) -> Option<(Key, [&'a Function; 2])> {
        let (getter, setter) = (first.as_prop()?.as_getter()?, second?.as_prop()?.as_setter()?);
        let key = self.known_key(&getter.key)?;
        (self.known_key(&setter.key)? == key).then_some((key, [&getter.function, &setter.function]))
    }

    fn define_accessors(&mut self, object: Reg, (key, [getter, setter]): (Key, [&'a Function; 2])) {
        let getter = self.method(getter, key, MethodKind::Getter);
        let setter = self.method(setter, key, MethodKind::Setter);
        let key = self.key_register(key);
        self.effect(Op::DefineAccessor { enumerable: true }, &[object, key, getter, setter]);
    }

    /// How many of a shape's keys the object is made with.
    pub fn buffered_keys(&self, shape: &[ShapeEntry], prototype: Option<Reg>) -> usize {
        match prototype {
            _ if self.context.target.has_direct_slots() => shape.len(),
            Some(_) => 0,
            None => shortest_buffered_prefix(shape),
        }
    }

    /// What gives one of a shape's keys its value.
    pub fn shape_store(&self, key: Key, slot: usize, is_buffered: bool) -> Op {
        match key {
            _ if is_buffered && self.context.target.has_direct_slots() => {
                Op::DefineSlot(slot as u16)
            }
            Key::Name(name) if is_buffered => Op::PutById(name, Mode::Own),
            Key::Name(name) => Op::DefineById(name),
            Key::Index(index) => Op::DefineByIndex(index),
            Key::Computed(_) => unreachable!("a shape has only known keys"),
        }
    }

    fn shape_entry(&self, property: &Prop) -> Option<ShapeEntry> {
        match property {
            Prop::Shorthand(ident) => Some((Key::Name(self.intern(&ident.sym)), None)),
            Prop::Method(method) => Some((self.known_key(&method.key)?, None)),
            Prop::KeyValue(it) if !members::is_key(&it.key, "__proto__") => {
                Some((self.known_key(&it.key)?, self.as_buffered(&it.value)))
            }
            _ => None,
        }
    }

    /// Only a VM with direct slots can take both a shape and a prototype.
    pub fn new_object(&mut self, shape: &[ShapeEntry], prototype: Option<Reg>) -> Reg {
        if shape.is_empty() {
            let op = if prototype.is_some() { Op::NewObjectWithParent } else { Op::NewObject };
            return self.value(op, prototype.as_slice());
        }
        let start = self.function.literals.len() as u32;
        self.function.literals.extend(shape.iter().filter_map(|(key, _)| key.constant()));
        self.function.literals.extend(with_placeholders(shape.iter().map(|(_, value)| *value)));
        self.value(Op::ObjectFromBuffer { start, count: shape.len() as u16 }, prototype.as_slice())
    }

    fn property_value(&mut self, property: &'a PropOrSpread, key: Key) -> Reg {
        match property.as_prop().map(AsRef::as_ref) {
            Some(Prop::KeyValue(it)) => self.value_for_key(&it.value, key),
            Some(Prop::Method(it)) => self.method(&it.function, key, MethodKind::Method),
            Some(Prop::Shorthand(ident)) => {
                let place = self.name_place(ident);
                self.read(place)
            }
            _ => self.undefined(),
        }
    }

    /// Lowers the value of a property or field, whose key an anonymous function takes as its name.
    pub fn value_for_key(&mut self, value: &'a Expr, key: Key) -> Reg {
        if is_anonymous_definition(value) {
            let name = self.name_from_key(key, MethodKind::Method);
            self.definition(value, name)
        } else {
            self.expression(value)
        }
    }

    /// Going on with the result, which is the object again, lets `{ ...a }` be made straight in
    /// the register that passes it.
    fn spread_into(&mut self, object: Reg, spread: &'a SpreadElement) -> Reg {
        let source = self.expression(&spread.expr);
        self.locate(spread.dot3_token.lo);
        self.builtin(Builtin::CopyDataProperties, &[object, source])
    }

    fn add_property(&mut self, object: Reg, property: &'a PropOrSpread) {
        if let Some(members::ObjectMethod { key, function, kind }) =
            members::object_method(property)
            && kind != MethodKind::Method
        {
            let key = self.converted_key(key);
            return self.define_method(object, key, function, kind, true);
        }
        let key = match property.as_prop().map(AsRef::as_ref) {
            Some(Prop::KeyValue(it)) if members::is_key(&it.key, "__proto__") => {
                let prototype = self.expression(&it.value);
                self.builtin(Builtin::SilentSetPrototypeOf, &[object, prototype]);
                return;
            }
            // Nothing can tell whether the key was converted before so plain a value.
            Some(Prop::KeyValue(it)) if it.value.is_lit() => self.key(&it.key),
            Some(Prop::KeyValue(it)) => self.converted_key(&it.key),
            Some(Prop::Method(it)) => self.converted_key(&it.key),
            Some(Prop::Shorthand(ident)) => Key::Name(self.intern(&ident.sym)),
            _ => return,
        };
        let value = self.property_value(property, key);
        self.define(object, key, value);
    }

    /// Defines an enumerable property, which the object may have already.
    pub fn define(&mut self, object: Reg, key: Key, value: Reg) {
        match key {
            Key::Name(name) if self.context.target.has_class_instructions() => {
                self.effect(Op::DefineById(name), &[object, value])
            }
            _ => {
                let key = self.key_register(key);
                self.effect(Op::DefineByVal { enumerable: true }, &[object, value, key]);
            }
        }
    }

    pub fn define_method(
        &mut self,
        object: Reg,
        key: Key,
        function: &'a Function,
        kind: MethodKind,
        enumerable: bool,
    ) {
        let closure = self.method(function, key, kind);
        let key = self.key_register(key);
        let absent = self.undefined();
        match kind {
            MethodKind::Method => {
                self.effect(Op::DefineByVal { enumerable }, &[object, closure, key])
            }
            MethodKind::Getter => {
                self.effect(Op::DefineAccessor { enumerable }, &[object, key, closure, absent])
            }
            MethodKind::Setter => {
                self.effect(Op::DefineAccessor { enumerable }, &[object, key, absent, closure])
            }
        }
    }

    pub fn method(&mut self, function: &'a Function, key: Key, kind: MethodKind) -> Reg {
        let name = self.name_from_key(key, kind);
        self.function_closure(function, name)
    }

    fn name_from_key(&self, key: Key, kind: MethodKind) -> Name {
        let (interner, prefix) = (self.context.interner, name_prefix(kind));
        match key {
            Key::Name(name) if prefix.is_empty() => Name::Known(name),
            Key::Name(name) => {
                Name::Known(interner.intern(&[prefix.as_bytes(), &interner.text(name)].concat()))
            }
            Key::Index(index) => Name::Known(self.intern(&format!("{prefix}{index}"))),
            Key::Computed(key) => Name::Computed { key, kind },
        }
    }

    pub fn known_key(&self, key: &PropName) -> Option<Key> {
        match key {
            PropName::Ident(name) => Some(Key::Name(self.intern(&name.sym))),
            PropName::Str(name) => Some(Key::named(name.value.as_bytes(), self.context.interner)),
            PropName::Num(number) => {
                let index = number.value as u32;
                (f64::from(index) == number.value && index != u32::MAX).then_some(Key::Index(index))
            }
            PropName::BigInt(_) | PropName::Computed(_) => None,
        }
    }

    pub fn key(&mut self, key: &'a PropName) -> Key {
        self.locate(key.span().lo);
        if let Some(known) = self.known_key(key) {
            return known;
        }
        Key::Computed(match key {
            PropName::Computed(computed) => self.expression(&computed.expr),
            PropName::BigInt(bigint) => self.bigint(bigint),
            _ => self.constant(Constant::number(key.as_num().map_or(f64::NAN, |it| it.value))),
        })
    }

    /// A key on which `toString` has been called, if it is an object.
    pub fn converted_key(&mut self, key: &'a PropName) -> Key {
        match self.key(key) {
            Key::Computed(value) if self.context.target.has_class_instructions() => {
                Key::Computed(self.unary(UnaryOp::ToPropertyKey, value))
            }
            Key::Computed(value) => {
                Key::Computed(self.call_helper(Helper::ToPropertyKey, &[value]))
            }
            known => known,
        }
    }

    pub fn key_register(&mut self, key: Key) -> Reg {
        match key {
            Key::Computed(register) => register,
            known => self.constant(known.constant().unwrap_or(Constant::Undefined)),
        }
    }
}

impl Key {
    fn constant(self) -> Option<Constant> {
        match self {
            Self::Name(name) => Some(Constant::String(name)),
            Self::Index(index) => Some(Constant::number(index)),
            Self::Computed(_) => None,
        }
    }
}

/// The entries before the first repeated key, as far as an instruction can count them.
pub fn distinct_prefix(entries: impl Iterator<Item = ShapeEntry>) -> Shape {
    let (mut shape, mut later_keys) = (Shape::new(), FxHashSet::default());
    for (key, value) in entries.take(u16::MAX.into()) {
        if shape.iter().take(SMALL_SHAPE).any(|it| it.0 == key) || later_keys.contains(&key) {
            break;
        }
        if shape.len() >= SMALL_SHAPE {
            later_keys.insert(key);
        }
        shape.push((key, value));
    }
    shape
}

/// The `a` of `__proto__: a`.
fn prototype_value(property: &PropOrSpread) -> Option<&Expr> {
    let property = property.as_prop()?.as_key_value()?;
    members::is_key(&property.key, "__proto__").then_some(&property.value)
}

/// Without direct slots, how many keys to put in a buffer for the shortest code. A buffer pays for
/// `{ a: 1, b: 2 }`, but not for `{ a: 1 }` or `{ a: f(), b: g(), c: 1 }`.
fn shortest_buffered_prefix(shape: &[ShapeEntry]) -> usize {
    // In bytes, beside defining each property on an empty object.
    const BUFFER_COST: i32 = 8;
    const SAVED_BY_CONSTANT: i32 = 5;
    const PLACEHOLDER_COST: i32 = 2;
    let (mut saved, mut most_saved, mut best) = (-BUFFER_COST, 0, 0);
    for (count, (_, value)) in (1..).zip(shape) {
        saved += if value.is_some() { SAVED_BY_CONSTANT } else { -PLACEHOLDER_COST };
        if saved > most_saved {
            (most_saved, best) = (saved, count);
        }
    }
    best
}
