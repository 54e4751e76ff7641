//! Walks functions, and resolves what they provide besides names: `this`, `new.target`
//! and `super`.

use swc_atoms::atom;
use swc_common::{Span, Spanned};
use swc_ecma_ast::{
    ArrowExpr, ArrowFunctionBody, Expr, FnExpr, Function, FunctionBody, Ident, Pat, Stmt,
    SuperProp, SuperPropExpr,
};

use super::{
    BindingId, BindingKind, Directives, Frame, FrameId, Role, ScopeId, bound_names,
    has_expressions,
    hoisting::Parameters,
    patterns::Write,
    resolver::{Hoisted, OpenScope, Part, Resolver},
};
use crate::frontend::syntax;

pub struct FunctionParts<'a> {
    pub role: Role,
    /// A constructor leaves it empty.
    pub span: Span,
    pub name: Option<&'a Ident>,
    pub parameters: Vec<&'a mut Pat>,
    pub body: Body<'a>,
    pub is_async: bool,
    pub is_generator: bool,
    pub home: Option<BindingId>,
    pub hoisted: Option<Hoisted>,
}

pub enum Body<'a> {
    Block(&'a mut FunctionBody),
    Expression(&'a mut Expr),
}

impl<'a> FunctionParts<'a> {
    pub fn new(role: Role, parameters: impl Iterator<Item = &'a mut Pat>, body: Body<'a>) -> Self {
        Self {
            role,
            span: Span::default(),
            name: None,
            parameters: parameters.collect(),
            body,
            is_async: false,
            is_generator: false,
            home: None,
            hoisted: None,
        }
    }

    pub fn of(function: &'a mut Function, role: Role) -> Self {
        let body = Body::Block(function.body.get_or_insert_default());
        let parts = Self::new(role, function.params.iter_mut().map(|it| &mut it.pat), body);
        Self {
            span: function.span,
            is_async: function.is_async,
            is_generator: function.is_generator,
            ..parts
        }
    }

    /// As each skipped one is.
    pub fn has_empty_body(&self) -> bool {
        matches!(&self.body, Body::Block(body) if body.stmts.is_empty())
    }

    pub fn suspends(&self) -> bool {
        self.is_async || self.is_generator
    }
}

impl Resolver<'_> {
    pub fn plain_function(
        &mut self,
        function: &mut Function,
        name: Option<&Ident>,
        hoisted: Option<Hoisted>,
    ) {
        let scope = self.function(FunctionParts {
            name,
            hoisted,
            ..FunctionParts::of(function, Role::Function)
        });
        function.ctxt = scope.mark();
    }

    pub fn method(&mut self, function: &mut Function, home: Option<BindingId>) {
        let scope =
            self.function(FunctionParts { home, ..FunctionParts::of(function, Role::Method) });
        function.ctxt = scope.mark();
    }

    pub fn function_expression(&mut self, expression: &mut FnExpr) {
        let Some(name) = &expression.ident else {
            return self.plain_function(&mut expression.function, None, None);
        };
        let scope = self.open_scope();
        let id = self.declare(name, BindingKind::FunctionName);
        self.initialization.initialize(id);
        self.plain_function(&mut expression.function, Some(name), None);
        self.close_scope(scope);
    }

    pub fn arrow(&mut self, arrow: &mut ArrowExpr) {
        let body = match &mut *arrow.body {
            ArrowFunctionBody::FunctionBody(body) => Body::Block(body),
            ArrowFunctionBody::Expr(value) => Body::Expression(value),
        };
        let parts = FunctionParts::new(Role::Arrow, arrow.params.iter_mut(), body);
        let scope =
            self.function(FunctionParts { span: arrow.span, is_async: arrow.is_async, ..parts });
        arrow.ctxt = scope.mark();
    }

    /// The directives that a function declared here inherits.
    pub fn inherited_directives(&mut self) -> Directives {
        let frame = self.frame().id;
        Directives { strict: self.is_strict(), ..self.tables[frame].directives }
    }

    /// Returns the scope of the parameters.
    pub fn function(&mut self, parts: FunctionParts) -> ScopeId {
        if let Part::Surveyed(skipped) = self.part
            && !self.survey(&parts, skipped)
        {
            // The real walk marks the function again, so any scope will do.
            return self.scope;
        }
        if let Part::Around(missing) = self.part
            && let Some(setting) = self.setting_if_empty(&parts)
            && let Some(scope) = self.attach(&parts, setting, missing)
        {
            return scope;
        }
        let host = self.tables[self.scope].host;
        let is_async = parts.is_async && !parts.is_generator;
        let earlier_captures = self.tables[host].captures;
        let outer = self.open_function(parts);
        let (scope, frame) = (outer.id, self.frame().id);
        self.close_frame(outer);
        // Making the generator function for each call is slow. But a variable for it would keep this
        // scope alive, so only a function that does so anyway gets one.
        if is_async && self.tables[host].captures > earlier_captures {
            let kept = self.declare_captured();
            self.tables[kept].writes += self.frame().loop_depth.min(1);
            self.tables[frame].kept_generator = Some(kept);
        }
        scope
    }

    /// Walks a function, and leaves its frame for the caller to close.
    pub fn open_function(&mut self, mut parts: FunctionParts) -> OpenScope {
        if let Part::Around(missing) = self.part {
            self.restore_body(&mut parts, missing);
        }
        let statements: &[Stmt] =
            if let Body::Block(body) = &parts.body { &body.stmts } else { &[] };
        let directives = self.inherited_directives().within(statements);
        let complex = parts.parameters.iter().find(|it| !it.is_ident()).map(|it| it.span());
        if let Some(span) = complex.filter(|_| syntax::has_directive(statements, "use strict")) {
            self.reject(span, "a function with \"use strict\" may have only plain parameters");
        }
        let outer = self.open_frame(parts.role, directives);
        let (scope, frame) = (outer.id, self.frame().id);
        self.frame().hoisted = parts.hoisted;
        self.tables[frame].home = parts.home;
        if let Some(name) = parts.name {
            self.check_identifier(name);
            self.check_written_name(name);
        }
        let is_legacy = parts.role == Role::Function && complex.is_none() && !directives.strict;
        self.in_own_function(|this| {
            this.parameters(&mut parts, is_legacy);
            let have_expressions =
                complex.is_some() && parts.parameters.iter().any(|it| has_expressions(it));
            let suspends = parts.suspends();
            this.body(&mut parts.body, Parameters { scope, have_expressions }, suspends);
        });
        if complex.is_none() && !directives.strict {
            self.map_arguments(&parts.parameters);
        }
        outer
    }

    fn parameters(&mut self, parts: &mut FunctionParts, allows_duplicates: bool) {
        for parameter in &parts.parameters {
            bound_names(parameter, &mut |ident| {
                if !self.is_declared_here(ident) {
                    let id = self.declare(ident, BindingKind::Parameter);
                    if self.module_loader_at == Some(ident.span.lo) {
                        self.tables[id].module_loader = Some(id);
                    }
                } else if !allows_duplicates {
                    self.reject_redeclaration(ident);
                }
            });
        }
        let arguments = Ident::new_no_ctxt(atom!("arguments"), Span::default());
        if parts.role != Role::Arrow && !self.is_declared_here(&arguments) {
            let id = self.declare(&arguments, BindingKind::Arguments);
            let frame = self.frame().id;
            self.note_write(id);
            self.initialization.initialize(id);
            self.tables[frame].arguments = Some(id);
        }
        self.frame().in_parameters = true;
        for parameter in &mut parts.parameters {
            self.pattern(parameter, Write::Initialize);
        }
        self.frame().in_parameters = false;
    }

    fn is_declared_here(&self, ident: &Ident) -> bool {
        self.lookup(&ident.sym).is_some_and(|id| self.tables[id].scope == self.scope)
    }

    fn body(&mut self, body: &mut Body, parameters: Parameters, suspends: bool) {
        let frame = self.frame().id;
        let scope = if suspends {
            if !self.target.has_native_generators() {
                let state = self.declare_captured();
                let registers = self.declare_captured();
                self.tables[frame].generator_state = Some([state, registers]);
            }
            self.open_frame(Role::GeneratorBody, self.tables[frame].directives)
        } else {
            self.open_scope()
        };
        self.tables[frame].body = scope.id;
        match body {
            Body::Expression(value) => self.expression(value),
            Body::Block(FunctionBody { stmts: statements, .. }) => {
                self.hoist_body(statements, Some(parameters));
                self.note_super_call_statement(frame, statements);
                let entered_at = self.initialization.now();
                for statement in statements.iter_mut() {
                    self.statement(statement, entered_at);
                    self.settle_reads_of_elements();
                }
            }
        }
        if suspends { self.close_frame(scope) } else { self.close_scope(scope) }
    }

    fn note_super_call_statement(&mut self, frame: FrameId, body: &[Stmt]) {
        if self.tables[frame].role.is_derived_constructor() {
            let mut calls = body.iter().filter_map(|statement| statement.as_expr()?.expr.as_call());
            self.tables[frame].this_is_set_after =
                calls.find(|call| call.callee.is_super_()).map(|call| call.span.hi);
        }
    }

    /// Uses a value of the function that provides `this`, giving it a variable the first time.
    fn provided(&mut self, field: fn(&mut Frame) -> &mut Option<BindingId>) -> BindingId {
        let (frame, depth) = (self.this_frame(), self.frame().this_depth);
        let id = match *field(&mut self.tables[frame]) {
            Some(id) => id,
            None => self.declare_hidden_in(self.tables[frame].scope, depth),
        };
        *field(&mut self.tables[frame]) = Some(id);
        self.touch(id);
        id
    }

    pub fn this(&mut self) {
        let depth = self.frame().this_depth;
        if depth > 0 {
            self.open_frames[depth].has_met_this = true;
            self.provided(|frame| &mut frame.this);
        }
    }

    pub fn new_target(&mut self, span: Span) {
        if self.frame().this_depth == 0 {
            return self.reject(span, "`new.target` is allowed only in a function");
        }
        self.provided(|frame| &mut frame.new_target);
        // Without classes, the VM leaves `Bound` in `new.target` after `new (Class.bind())`.
        let frame = self.this_frame();
        if let Role::Constructor { class, .. } = self.tables[frame].role
            && !self.target.has_class_instructions()
        {
            self.touch(self.tables[class].constructor);
        }
    }

    pub fn super_property(&mut self, property: &mut SuperPropExpr) {
        let frame = self.this_frame();
        match self.tables[frame].home {
            Some(home) => self.touch(home),
            None => self.reject(property.span, "`super` is allowed only in a method"),
        }
        self.this();
        if let SuperProp::Computed(key) = &mut property.prop {
            self.expression(&mut key.expr);
        }
    }

    pub fn super_call(&mut self, span: Span) {
        let frame = self.this_frame();
        let role = if self.is_in_fields() { Role::Initializer } else { self.tables[frame].role };
        let Role::Constructor { class, is_derived: true } = role else {
            return self.reject(
                span,
                "`super()` is allowed only in the constructor of a class with `extends`",
            );
        };
        self.touch(self.tables[class].constructor);
        self.new_target(span);
        let this = self.provided(|frame| &mut frame.this);
        let repeats = self.frame().loop_depth > 0 || !self.is_local(this);
        self.tables[frame].may_call_super_twice |= repeats || !self.tables[this].is_written_once();
        self.note_write(this);
        self.tables[this].is_written_mid_expression = true;
    }
}
