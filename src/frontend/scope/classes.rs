//! Walks classes. A class is a strict scope whose hidden variables hold the constructor, the
//! prototype, the private names and the computed field keys. Instance fields are walked as a part
//! of the constructor where one place in it runs them, and else as a function of their own.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_common::Spanned;
use swc_ecma_ast::{self as ast, ClassMember, FunctionBody, Ident, MethodKind};

use super::{
    BindingId, BindingKind, Class, ClassId, ClassSide, FrameId, PrivateElement, PrivateName,
    Reference, Role, SCRIPT,
    functions::{Body, FunctionParts},
    resolver::Resolver,
};
use crate::frontend::syntax::members;

impl Class {
    pub fn side(&self, is_static: bool) -> &ClassSide {
        if is_static { &self.statics } else { &self.instance }
    }

    fn side_mut(&mut self, is_static: bool) -> &mut ClassSide {
        if is_static { &mut self.statics } else { &mut self.instance }
    }

    /// The object that this side's methods are defined on.
    pub fn home(&self, is_static: bool) -> BindingId {
        if is_static { self.constructor } else { self.prototype }
    }
}

impl Resolver<'_> {
    pub fn class(&mut self, class: &mut ast::Class, name: Option<&Ident>) -> ClassId {
        let scope = self.open_scope();
        class.ctxt = scope.id.mark();
        self.tables[scope.id].strict = true;
        let id = self.add_class(name);
        self.tables[scope.id].class = Some(id);
        if let Some(parent) = &mut class.super_class {
            self.expression(parent);
            // Its own `caller` would hide one that it inherits.
            let parent = parent.as_ident().and_then(Reference::of);
            self.tables[id].poses_as_sloppy =
                parent.is_some_and(|it| self.posing_classes.contains(&it.binding));
        }

        let private_names = self.declare_private_names(id, &class.body);
        for (name, &meaning) in &private_names {
            self.open_private_names.entry(name.clone()).or_default().push(meaning);
        }
        for member in &mut class.body {
            self.member_name(id, member);
        }
        // No method or field can run before the class has its name.
        if let Some(name) = self.tables[id].name {
            self.initialization.initialize(name);
        }
        self.constructor(id, class);
        self.initializer(id, &mut class.body, true);
        for member in &mut class.body {
            match member {
                ClassMember::Method(it) => {
                    self.method(&mut it.function, Some(self.tables[id].home(it.is_static)))
                }
                ClassMember::PrivateMethod(it) => {
                    self.method(&mut it.function, Some(self.tables[id].home(it.is_static)))
                }
                _ => {}
            }
        }
        for name in private_names.into_keys() {
            self.open_private_names.entry(name).or_default().pop();
        }
        self.close_scope(scope);
        id
    }

    fn add_class(&mut self, ident: Option<&Ident>) -> ClassId {
        let mut name = None;
        if let Some(ident) = ident {
            self.check_identifier(ident);
            self.check_written_name(ident);
            name = Some(self.declare(ident, BindingKind::Const));
        }
        let constructor = self.declare_hidden();
        let prototype = self.declare_hidden();
        let (instance, statics) = Default::default();
        let class = Class {
            name,
            constructor,
            prototype,
            constructor_frame: SCRIPT,
            instance,
            statics,
            initializer: None,
            unseen_fields: 0,
            poses_as_sloppy: false,
        };
        self.tables.classes.push(class);
        ClassId(self.tables.classes.len() as u32 - 1)
    }

    fn declare_private_names(
        &mut self,
        class: ClassId,
        members: &[ClassMember],
    ) -> FxHashMap<Atom, PrivateName> {
        let mut names = FxHashMap::default();
        for member in members {
            let (name, declared) = match member {
                ClassMember::PrivateProp(field) => (
                    &field.key,
                    PrivateName { key: self.declare_hidden(), element: PrivateElement::Field },
                ),
                ClassMember::PrivateMethod(method) => {
                    (&method.key, self.private_method(class, method))
                }
                _ => continue,
            };
            self.tables.private_names.insert(name.span.lo, declared);
            let merged = names
                .get(&name.name)
                .map_or(Some(declared), |earlier| pair_accessors(*earlier, declared));
            match merged {
                _ if name.name == "constructor" => {
                    self.reject(name.span, "`#constructor` is not a valid name")
                }
                Some(merged) => {
                    names.insert(name.name.clone(), merged);
                }
                None => self.reject(name.span, format!("`#{}` is already declared", name.name)),
            }
        }
        names
    }

    fn private_method(&mut self, class: ClassId, method: &ast::PrivateMethod) -> PrivateName {
        let key = match self.tables[class].side(method.is_static).brand {
            Some(brand) => brand,
            None => self.declare_hidden(),
        };
        self.tables[class].side_mut(method.is_static).brand = Some(key);
        let closure = self.declare_hidden();
        let element = match method.kind {
            MethodKind::Method => PrivateElement::Method(closure),
            MethodKind::Getter => PrivateElement::Accessor { getter: Some(closure), setter: None },
            MethodKind::Setter => PrivateElement::Accessor { getter: None, setter: Some(closure) },
        };
        PrivateName { key, element }
    }

    pub fn private_name(&mut self, name: &ast::PrivateName) {
        let Some(&found) = self.open_private_names.get(&name.name).and_then(|it| it.last()) else {
            return self
                .reject(name.span, format!("no class around this declares `#{}`", name.name));
        };
        self.tables.private_names.insert(name.span.lo, found);
        self.touch(found.key);
        for closure in found.element.closures() {
            self.touch(closure);
        }
    }

    fn member_name(&mut self, class: ClassId, member: &mut ClassMember) {
        let (key, is_static, is_field) = match member {
            ClassMember::Method(method) => (&mut method.key, method.is_static, false),
            ClassMember::ClassProp(field) => (&mut field.key, field.is_static, true),
            ClassMember::AutoAccessor(accessor) => {
                return self.unsupported(accessor.span, "an `accessor` field");
            }
            _ => return,
        };
        if is_static && members::is_key(key, "prototype") {
            self.reject(key.span(), "a static member cannot be named `prototype`");
        } else if (is_field || !is_static) && members::is_key(key, "constructor") {
            self.reject(key.span(), "only a plain method can be named `constructor`");
        }
        if is_static && !self.target.has_class_instructions() {
            let may_clash = self.may_be_caller_or_arguments(key);
            self.tables[class].poses_as_sloppy |= may_clash;
        }
        self.property_key(key);
        if is_field && key.is_computed() {
            let binding = self.declare_hidden();
            self.tables[class].side_mut(is_static).computed_keys.push(binding);
        }
    }

    fn may_be_caller_or_arguments(&mut self, key: &ast::PropName) -> bool {
        let Some(computed) = key.as_computed() else {
            return members::is_key(key, "caller") || members::is_key(key, "arguments");
        };
        let object = computed.expr.as_member().and_then(|member| member.obj.as_ident());
        !object.is_some_and(|it| it.sym == "Symbol" && self.is_global(&it.sym))
    }

    /// Walks one side's fields as a function of their own, if it has any.
    fn initializer(&mut self, class: ClassId, members: &mut [ClassMember], is_static: bool) {
        let has_brand = self.tables[class].side(is_static).brand.is_some();
        if !has_brand && !members.iter().any(|it| members::is_initialized_with(it, is_static)) {
            return;
        }
        if !is_static {
            self.tables[class].initializer = Some(self.declare_captured());
        }
        let directives = self.inherited_directives();
        self.runs_at_once = is_static;
        let scope = self.open_frame(Role::Initializer, directives);
        let frame = self.frame().id;
        self.tables[frame].home = Some(self.tables[class].home(is_static));
        self.tables[class].side_mut(is_static).initializer = Some(frame);
        self.this();
        self.fields(class, members, is_static);
        self.close_frame(scope);
    }

    /// Returns how many of them have their values before anything can see `this`.
    fn fields(&mut self, class: ClassId, members: &mut [ClassMember], is_static: bool) -> usize {
        let side = self.tables[class].side(is_static);
        for id in side.computed_keys.clone().into_iter().chain(side.brand) {
            self.touch(id);
        }
        self.frame().in_fields = true;
        let (mut unseen, mut is_seen) = (0, false);
        for member in members.iter_mut().filter(|it| members::is_initialized_with(it, is_static)) {
            self.frame().has_met_this = false;
            self.in_own_function(|this| this.initialized_member(member));
            // In `handle = () => this.x`, only code that has the instance can call the arrow.
            let is_arrow = members::field_value(member).is_some_and(ast::Expr::is_arrow);
            is_seen |= self.frame().has_met_this && !is_arrow;
            unseen += usize::from(!is_seen);
        }
        unseen
    }

    fn initialized_member(&mut self, member: &mut ClassMember) {
        match member {
            ClassMember::ClassProp(field) => self.optional_expression(&mut field.value),
            ClassMember::PrivateProp(field) => {
                self.private_name(&field.key);
                self.optional_expression(&mut field.value);
            }
            ClassMember::StaticBlock(block) => {
                let scope = self.open_scope();
                block.body.ctxt = scope.id.mark();
                self.hoist_body(&block.body.stmts, None);
                self.statements(&mut block.body.stmts);
                self.close_scope(scope);
            }
            _ => {}
        }
    }

    fn constructor(&mut self, id: ClassId, class: &mut ast::Class) {
        let role = Role::Constructor { class: id, is_derived: class.super_class.is_some() };
        let mut constructors = class.body.iter_mut().filter_map(ClassMember::as_mut_constructor);
        let mut implied_body = FunctionBody::default();
        let parts = match constructors.next() {
            Some(constructor) => {
                let parameters = constructor
                    .params
                    .iter_mut()
                    .filter_map(|it| Some(&mut it.as_mut_param()?.pat));
                let body = constructor.body.get_or_insert_default();
                FunctionParts::new(role, parameters, Body::Block(body))
            }
            None => FunctionParts::new(role, std::iter::empty(), Body::Block(&mut implied_body)),
        };
        let scope =
            self.open_function(FunctionParts { home: Some(self.tables[id].prototype), ..parts });
        if let Some(second) = constructors.next() {
            self.reject(second.span, "a class has only one constructor");
        }
        let frame = self.frame().id;
        self.tables[id].constructor_frame = frame;
        // It returns `this`, and a derived one finds its parent through the class, whether its
        // source mentions them or not.
        self.this();
        if role.is_derived_constructor() {
            self.touch(self.tables[id].constructor);
        }
        if !self.runs_fields_in_one_place(frame, &class.body) {
            self.close_frame(scope);
            self.initializer(id, &mut class.body, false);
        } else {
            // In `class { a = b; constructor(b) {} }`, the field does not see the parameter.
            self.hide_names(scope.id);
            self.tables[id].unseen_fields = self.fields(id, &mut class.body, false);
            self.close_frame(scope);
        }
    }

    /// A base class runs its fields at the start, and a derived one after each `super()`.
    fn runs_fields_in_one_place(&self, constructor: FrameId, members: &[ClassMember]) -> bool {
        let frame = &self.tables[constructor];
        let calls_super = frame.this.is_some_and(|this| !self.tables[this].is_written_once());
        let is_implied = !members.iter().any(ClassMember::is_constructor);
        !frame.role.is_derived_constructor()
            || is_implied
            || (calls_super && !frame.may_call_super_twice)
    }
}

impl PrivateElement {
    /// The variables that hold its functions.
    pub fn closures(self) -> impl Iterator<Item = BindingId> {
        match self {
            Self::Field => [None, None],
            Self::Method(closure) => [Some(closure), None],
            Self::Accessor { getter, setter } => [getter, setter],
        }
        .into_iter()
        .flatten()
    }
}

/// A private name may be declared twice only as a getter and a setter on the same side.
fn pair_accessors(first: PrivateName, second: PrivateName) -> Option<PrivateName> {
    use PrivateElement::Accessor;
    match (first.element, second.element) {
        (Accessor { getter, setter: None }, Accessor { getter: None, setter })
        | (Accessor { getter: None, setter }, Accessor { getter, setter: None })
            if first.key == second.key =>
        {
            Some(PrivateName { element: Accessor { getter, setter }, ..first })
        }
        _ => None,
    }
}
