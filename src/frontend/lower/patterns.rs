//! Destructuring, in declarations, parameters and assignments.

use swc_ecma_ast::{ArrayPat, Expr, Ident, ObjectPat, ObjectPatProp, Pat};

use super::{
    Lowering,
    objects::{Key, ShapeEntry, distinct_prefix},
    places::Place,
};
use crate::{
    frontend::syntax,
    ir::{Builtin, Constant, Op, Reg, UnaryOp},
};

/// Fewer keys are defined in less code than it takes to give a buffer its prototype.
const MIN_BUFFERED_KEYS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binder {
    /// Gives a `let`, a `const` or a parameter its first value.
    Initialize,
    /// Assigns, as `var` does too.
    Assign,
}

/// The registers with which the VM steps through an iterable.
#[derive(Clone, Copy)]
pub struct Iteration {
    source: Reg,
    /// `undefined` once there are no more values.
    pub iterator: Reg,
}

/// The keys that the `rest` of `{ a, b, ...rest }` leaves out, as the properties of an object.
#[derive(Clone, Copy)]
struct TakenKeys {
    object: Reg,
    /// It was made with them, so none has to be added.
    has_all: bool,
}

impl<'a> Lowering<'a> {
    /// Binds a pattern to the value that `produce` lowers. A target such as `a.b` is evaluated
    /// before the value, which is why that is not simply a register.
    pub fn bind(
        &mut self,
        pattern: &'a Pat,
        binder: Binder,
        produce: impl FnOnce(&mut Self) -> Reg,
    ) {
        let (target, default) = split_default(pattern);
        let place = self.target_place(target, binder);
        let value = produce(self);
        self.finish_binding(target, place, default, value, binder);
    }

    fn target_place(&mut self, target: &'a Pat, binder: Binder) -> Option<Place<'a>> {
        match target {
            Pat::Ident(ident) if binder == Binder::Assign => Some(self.name_place(ident)),
            Pat::Expr(target) => Some(self.place_of(target)),
            _ => None,
        }
    }

    fn finish_binding(
        &mut self,
        target: &'a Pat,
        place: Option<Place<'a>>,
        default: Option<&'a Expr>,
        value: Reg,
        binder: Binder,
    ) {
        let value = self.or_default(value, default, pattern_name(target));
        syntax::descend(|| match (target, place) {
            (_, Some(place)) => self.assign_to(place, value),
            (Pat::Ident(ident), _) => self.initialize(ident, value),
            (Pat::Array(array), _) => self.array_pattern(array, value, binder),
            (Pat::Object(object), _) => self.object_pattern(object, value, binder),
            _ => {}
        });
    }

    fn or_default(&mut self, value: Reg, default: Option<&'a Expr>, name: Option<&Ident>) -> Reg {
        let Some(default) = default else { return value };
        let result = self.copy(value);
        self.skippable(|this, end| {
            this.jump_if_equals(result, Constant::Undefined, false, end);
            let value = this.expression_for(name, default);
            this.copy_to(result, value);
        });
        result
    }

    pub fn object_pattern(&mut self, pattern: &'a ObjectPat, value: Reg, binder: Binder) {
        // `({ a, b } = a)` assigns to the very variable that it takes apart.
        let source = self.copy(value);
        self.locate(pattern.span.lo);
        self.require_object_coercible(pattern, source);
        let taken = self.taken_keys(pattern);
        for property in &pattern.props {
            match property {
                ObjectPatProp::KeyValue(property) => {
                    let key = self.converted_key(&property.key);
                    self.bind(&property.value, binder, |this| {
                        this.take_property(source, key, taken)
                    });
                }
                ObjectPatProp::Assign(property) => {
                    let place = match binder {
                        Binder::Assign => Some(self.name_place(&property.key)),
                        Binder::Initialize => None,
                    };
                    let value = self.take_property(
                        source,
                        Key::Name(self.intern(&property.key.sym)),
                        taken,
                    );
                    let value =
                        self.or_default(value, property.value.as_deref(), Some(&property.key));
                    match place {
                        Some(place) => self.assign_to(place, value),
                        None => self.initialize(&property.key, value),
                    }
                }
                ObjectPatProp::Rest(rest) => self.bind(&rest.arg, binder, |this| {
                    let copy = this.value(Op::NewObject, &[]);
                    let mut arguments = vec![copy, source];
                    arguments.extend(taken.map(|it| it.object));
                    this.builtin(Builtin::CopyDataProperties, &arguments)
                }),
            }
        }
    }

    /// `None` if the pattern has no rest element, or nothing else.
    fn taken_keys(&mut self, pattern: &ObjectPat) -> Option<TakenKeys> {
        let [_, .., ObjectPatProp::Rest(_)] = &pattern.props[..] else { return None };
        let known = pattern.props.iter().map_while(|property| match property {
            ObjectPatProp::KeyValue(it) => self.known_key(&it.key),
            ObjectPatProp::Assign(it) => Some(Key::Name(self.intern(&it.key.sym))),
            ObjectPatProp::Rest(_) => None,
        });
        let shape = distinct_prefix(known.map(|key| (key, Some(Constant::Null))));
        let has_all = shape.len() + 1 == pattern.props.len();
        let object =
            if has_all { self.made_once(|this| this.key_set(&shape)) } else { self.key_set(&[]) };
        Some(TakenKeys { object, has_all })
    }

    /// It has no prototype, or `{ a, b, c, ...rest }` would leave out an own `toString` too.
    fn key_set(&mut self, keys: &[ShapeEntry]) -> Reg {
        let null = self.constant(Constant::Null);
        if self.context.target.has_direct_slots() {
            return self.new_object(keys, Some(null));
        } else if keys.len() >= MIN_BUFFERED_KEYS {
            let object = self.new_object(keys, None);
            self.builtin(Builtin::SilentSetPrototypeOf, &[object, null]);
            return object;
        }
        let object = self.new_object(&[], Some(null));
        for (slot, &(key, _)) in keys.iter().enumerate() {
            self.effect(self.shape_store(key, slot, false), &[object, null]);
        }
        object
    }

    /// For an object that no script sees and nothing changes. A component takes its props apart
    /// each time that it renders.
    fn made_once(&mut self, make: impl FnOnce(&mut Self) -> Reg) -> Reg {
        let object = self.value(Op::LoadKept, &[]);
        self.skippable(|this, end| {
            this.jump_if(object, true, end);
            let made = make(this);
            this.copy_to(object, made);
            this.effect(Op::Keep, &[object]);
        });
        object
    }

    /// Throws for `null` and `undefined`, unless the first thing that the pattern does will.
    fn require_object_coercible(&mut self, pattern: &ObjectPat, source: Reg) {
        let reads_at_once = match pattern.props.first() {
            Some(ObjectPatProp::KeyValue(first)) => {
                !first.key.is_computed() && !split_default(&first.value).0.is_expr()
            }
            first => first.is_some_and(ObjectPatProp::is_assign),
        };
        if !reads_at_once {
            self.skippable(|this, end| {
                this.jump_if_nullish(source, false, end);
                this.throw_type_error("Cannot destructure 'undefined' or 'null'.");
            });
        }
    }

    /// Reads a property, and notes in `taken` that a rest element must leave it out.
    fn take_property(&mut self, source: Reg, key: Key, taken: Option<TakenKeys>) -> Reg {
        if let Some(taken) = taken.filter(|it| !it.has_all) {
            let zero = self.number(0);
            self.define(taken.object, key, zero);
        }
        if let Key::Name(name) = key {
            return self.value(Op::GetById(name), &[source]);
        }
        let key = self.key_register(key);
        self.value(Op::GetByVal, &[source, key])
    }

    pub fn begin_iteration(&mut self, iterable: Reg) -> Iteration {
        let source = self.copy(iterable);
        Iteration { source, iterator: self.value(Op::IteratorBegin, &[source]) }
    }

    pub fn next_value(&mut self, iteration: Iteration) -> Reg {
        self.value(Op::IteratorNext, &[iteration.source, iteration.iterator])
    }

    pub fn array_pattern(&mut self, pattern: &'a ArrayPat, value: Reg, binder: Binder) {
        self.locate(pattern.span.lo);
        let iteration = self.begin_iteration(value);
        let elements = |this: &mut Self, outer_handler| {
            for (index, element) in pattern.elems.iter().enumerate() {
                // An iterator that throws is not closed, so its steps lie outside the handler.
                let step = |this: &mut Self| {
                    this.with_handler(outer_handler, |this| match element {
                        Some(Pat::Rest(_)) => this.remaining_values(iteration),
                        _ if index == 0 => this.next_value(iteration),
                        _ => this.next_value_if_any(iteration),
                    })
                };
                match element {
                    Some(element) => this.bind(element, binder, step),
                    // A hole, as in `[, second]`, skips a value.
                    None => {
                        step(this);
                    }
                }
            }
        };
        let outer_handler = self.handler;
        if pattern.elems.iter().flatten().all(|element| self.binds_silently(element, binder)) {
            elements(self, outer_handler);
            self.close_iterator(iteration.iterator, false);
        } else {
            self.closing_on_exit(iteration.iterator, false, |this| elements(this, outer_handler));
        }
    }

    /// Whether binding this element can neither throw nor suspend.
    fn binds_silently(&self, element: &Pat, binder: Binder) -> bool {
        let (target, default) = split_default(element);
        let is_plain = |ident: &Ident| binder == Binder::Initialize || self.assigns_silently(ident);
        default.is_none_or(|it| self.as_constant(it).is_some())
            && target.as_ident().is_some_and(|it| is_plain(it))
    }

    fn next_value_if_any(&mut self, iteration: Iteration) -> Reg {
        let value = self.undefined();
        self.skippable(|this, end| {
            this.jump_if_undefined(iteration.iterator, end);
            this.write(value, Op::IteratorNext, &[iteration.source, iteration.iterator]);
        });
        value
    }

    fn remaining_values(&mut self, iteration: Iteration) -> Reg {
        let array = self.value(Op::NewArray { length: 0 }, &[]);
        let index = self.number(0);
        self.skippable(|this, end| {
            this.jump_if_undefined(iteration.iterator, end);
            let again = this.loop_start();
            let value = this.next_value(iteration);
            this.jump_if_undefined(iteration.iterator, end);
            this.effect(Op::DefineByVal { enumerable: true }, &[array, value, index]);
            this.write(index, Op::Unary(UnaryOp::Increment), &[index]);
            this.jump(again);
        });
        array
    }
}

fn split_default(pattern: &Pat) -> (&Pat, Option<&Expr>) {
    match pattern {
        Pat::Assign(default) => (&default.left, Some(&default.right)),
        Pat::Rest(rest) => (&rest.arg, None),
        _ => (pattern, None),
    }
}

/// The variable that a pattern consists of.
pub fn pattern_name(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(ident) => Some(&ident.id),
        Pat::Expr(target) => target.as_ident(),
        _ => None,
    }
}
