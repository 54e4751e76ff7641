//! Makes closures, and lowers what surrounds a function's statements: `this`, `arguments`, the
//! parameters and the return.

use smallvec::SmallVec;
use swc_common::Span;
use swc_ecma_ast::{
    self as ast, ArrowExpr, ArrowFunctionBody, Expr, FunctionBody, MethodKind, Pat, Stmt,
};

use super::{Context, Lowered, Lowering, generators::Suspension, patterns::Binder};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{
            BindingId, ClassId, FrameId, Reference, Role, ScopeId, Scopes, SourceVisibility,
            Storage,
        },
        syntax,
    },
    ir::{Builtin, Constant, FunctionId, FunctionKind, Invoke, Op, Reg, Signature},
    strings::LiteralString,
};

/// What a function's `name` is to be.
#[derive(Clone, Copy)]
pub enum Name {
    Known(LiteralString),
    /// After a key that has been converted.
    Computed {
        key: Reg,
        kind: MethodKind,
    },
}

impl Name {
    pub const NONE: Self = Self::Known(LiteralString::EMPTY);
}

/// What comes before the key in the name of a method.
pub fn name_prefix(kind: MethodKind) -> &'static str {
    match kind {
        MethodKind::Method => "",
        MethodKind::Getter => "get ",
        MethodKind::Setter => "set ",
    }
}

/// A function that is waiting to be lowered.
pub struct Nested<'a> {
    pub(super) frame: FrameId,
    pub(super) signature: Signature,
    pub(super) span: Span,
    pub(super) code: Code<'a>,
}

pub enum Code<'a> {
    Function(Syntax<'a>),
    /// The outside of an async function, which only starts the inside.
    AsyncWrapper(Syntax<'a>),
    /// The same, where a variable holds the inside.
    AsyncWrapperOf(BindingId),
    Constructor(Syntax<'a>, &'a [ast::ClassMember]),
    GeneratorBody(Body<'a>, Suspension),
    /// Brings the parameters of the function around it up to date with its `arguments`.
    RefreshParameters,
    Initializer {
        class: ClassId,
        members: &'a [ast::ClassMember],
        is_static: bool,
    },
}

pub struct Syntax<'a> {
    pub parameters: SmallVec<[&'a Pat; 4]>,
    pub body: Body<'a>,
    pub suspension: Option<Suspension>,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Statements(&'a [Stmt]),
    Expression(&'a Expr),
    /// A derived class's default constructor: passes its arguments to the parent's.
    Forwarding,
}

impl<'a> Body<'a> {
    pub fn of(body: Option<&'a FunctionBody>) -> Self {
        Self::Statements(body.map_or(&[], |body| &body.stmts))
    }
}

impl Syntax<'_> {
    /// How many parameters come before the first optional one.
    pub fn length(&self) -> u32 {
        self.parameters.iter().take_while(|it| !it.is_assign() && !it.is_rest()).count() as u32
    }
}

impl<'a> Nested<'a> {
    pub fn source_length(&self) -> u32 {
        self.span.hi.0 - self.span.lo.0
    }

    /// The ID and the name of a detached function, which has been lowered already.
    pub fn as_detached(&self, scopes: &Scopes) -> Option<(FunctionId, LiteralString)> {
        let attachment = &scopes.attachments[scopes[self.frame].attachment? as usize];
        Some((attachment.room.first_function, self.signature.name))
    }

    pub fn lower(self, context: Context<'a>) -> Lowered<'a> {
        let length = self.source_length();
        let Self { frame, signature, span, code } = self;
        let mut lowering = Lowering::new(context, frame, signature, length);
        match code {
            Code::Function(syntax) => lowering.function(syntax, span),
            Code::Constructor(syntax, members) => {
                lowering.members = members;
                lowering.function(syntax, span);
            }
            Code::GeneratorBody(body, suspension) => lowering.generator_body(body, suspension),
            Code::RefreshParameters => lowering.refresh_function(),
            Code::Initializer { class, members, is_static } => {
                lowering.initializer(class, members, is_static)
            }
            Code::AsyncWrapper(syntax) => {
                let generator = lowering.generator_inside(frame, signature, span, syntax);
                lowering.spawn_async(generator);
            }
            Code::AsyncWrapperOf(kept) => {
                let generator = lowering.load(kept);
                lowering.spawn_async(generator);
            }
        }
        lowering.finish()
    }
}

impl<'a> Lowering<'a> {
    /// A function, arrow or class expression. It takes `name` unless it has one of its own.
    pub fn definition(&mut self, expression: &'a Expr, name: Name) -> Reg {
        let own_name = |this: &Self, ident: &Option<ast::Ident>| {
            ident.as_ref().map_or(name, |it| Name::Known(this.intern(&it.sym)))
        };
        match expression.unwrap_parens() {
            Expr::Arrow(arrow) => self.arrow_closure(arrow, name),
            Expr::Class(class) => self.class(&class.class, own_name(self, &class.ident)),
            Expr::Fn(expression) => {
                // A function that mentions its own name finds it in a scope just outside itself.
                let parameters =
                    ScopeId::of(expression.function.ctxt).filter(|_| expression.ident.is_some());
                let scope = parameters.and_then(|it| self.scopes[it].parent);
                self.in_scope(scope, |this| {
                    let closure = this
                        .function_closure(&expression.function, own_name(this, &expression.ident));
                    if let Some(scope) = scope {
                        this.store(this.scopes[scope].bindings[0], closure);
                    }
                    closure
                })
            }
            other => self.expression(other),
        }
    }

    pub fn function_closure(&mut self, function: &'a ast::Function, name: Name) -> Reg {
        let suspension = match (function.is_async, function.is_generator) {
            (false, false) => None,
            (false, true) => Some(Suspension::Generator),
            (true, false) => Some(Suspension::Async),
            (true, true) => Some(Suspension::AsyncGenerator),
        };
        let parameters = function.params.iter().map(|it| &it.pat).collect();
        let syntax = Syntax { parameters, body: Body::of(function.body.as_ref()), suspension };
        self.closure(ScopeId::of(function.ctxt), syntax, name, function.span)
    }

    fn arrow_closure(&mut self, arrow: &'a ArrowExpr, name: Name) -> Reg {
        let body = match &*arrow.body {
            ArrowFunctionBody::FunctionBody(body) => Body::of(Some(body)),
            ArrowFunctionBody::Expr(value) => Body::Expression(value),
        };
        let syntax = Syntax {
            parameters: arrow.params.iter().collect(),
            body,
            suspension: arrow.is_async.then_some(Suspension::Async),
        };
        self.closure(ScopeId::of(arrow.ctxt), syntax, name, arrow.span)
    }

    fn closure(
        &mut self,
        scope: Option<ScopeId>,
        syntax: Syntax<'a>,
        name: Name,
        span: Span,
    ) -> Reg {
        let frame = self.scopes[scope.expect("scoping marks every function")].frame;
        let suspension = syntax.suspension;
        let mut signature =
            Signature { length: syntax.length(), ..self.signature(frame, name, span) };
        if suspension.is_none() && self.scopes[frame].role == Role::Function {
            signature.invoke = Invoke::Any;
        }
        let (kind, code) = match suspension {
            None => (FunctionKind::Normal, Code::Function(syntax)),
            Some(Suspension::Async) => match self.scopes[frame].kept_generator {
                Some(kept) => {
                    let generator = self.generator_inside(frame, signature, span, syntax);
                    self.store(kept, generator);
                    (FunctionKind::Async, Code::AsyncWrapperOf(kept))
                }
                None => (FunctionKind::Async, Code::AsyncWrapper(syntax)),
            },
            Some(_) => (FunctionKind::Generator, Code::Function(syntax)),
        };
        signature.kind = kind;
        let id = self.nest(Nested { frame, signature, span, code });
        let mut closure = self.value(Op::Closure(id, signature.kind), &[]);
        if suspension == Some(Suspension::AsyncGenerator) {
            let has_source = self.constant(Constant::Bool(signature.source.is_some()));
            closure = self.call_helper(Helper::AsyncGeneratorFunction, &[closure, has_source]);
        }
        self.apply_computed_name(closure, name);
        closure
    }

    /// The generator function that has the parameters and the body of an async function.
    fn generator_inside(
        &mut self,
        frame: FrameId,
        outside: Signature,
        span: Span,
        syntax: Syntax<'a>,
    ) -> Reg {
        let signature = Signature { kind: FunctionKind::Generator, ..outside.for_inner_part() };
        let id = self.nest(Nested { frame, signature, span, code: Code::Function(syntax) });
        self.value(Op::Closure(id, FunctionKind::Generator), &[])
    }

    pub fn apply_computed_name(&mut self, function: Reg, name: Name) {
        let Name::Computed { key, kind } = name else { return };
        if self.has_builtin(Builtin::SetFunctionName) {
            let prefix = self.number(match kind {
                MethodKind::Method => 0,
                MethodKind::Getter => 1,
                MethodKind::Setter => 2,
            });
            self.builtin(Builtin::SetFunctionName, &[function, key, prefix]);
        } else {
            let prefix = self.string(name_prefix(kind));
            self.call_helper(Helper::SetFunctionName, &[function, key, prefix]);
        }
    }

    /// The signature of a function that has no parameters and is no constructor.
    pub fn signature(&self, frame: FrameId, name: Name, span: Span) -> Signature {
        let (directives, at) = (self.scopes[frame].directives, syntax::offset(span.lo));
        let source = match directives.visibility {
            SourceVisibility::Unspecified => None,
            SourceVisibility::Shown => {
                let (script, end) = (self.context.text, syntax::offset(span.hi) as usize);
                let text = &script[at as usize..end];
                let is_method = self.scopes[frame].role == Role::Method;
                let shown = if is_method { without_static(text) } else { text };
                Some(self.context.interner.excerpt(script, end - shown.len()..end))
            }
            SourceVisibility::Hidden => Some(LiteralString::EMPTY),
        };
        let name = if let Name::Known(name) = name { name } else { LiteralString::EMPTY };
        Signature {
            invoke: Invoke::CallOnly,
            source,
            at,
            ..Signature::new(self.context.stored_name(name), directives.strict)
        }
    }

    pub fn nest(&mut self, nested: Nested<'a>) -> FunctionId {
        self.nested.push(nested);
        FunctionId(self.nested.len() as u32 - 1)
    }

    fn function(&mut self, syntax: Syntax<'a>, span: Span) {
        self.prologue();
        if syntax.suspension.is_some_and(|it| it != Suspension::Generator)
            && self.needs_true_callee()
        {
            self.restore_callee();
        }
        for (index, parameter) in (0..).zip(syntax.parameters) {
            if self.is_unused(parameter) {
                continue;
            }
            self.bind(parameter, Binder::Initialize, |this| match parameter {
                Pat::Rest(_) => this.rest_arguments(index),
                _ => this.value(Op::Param(index + 1), &[]),
            });
            self.skip_copy_of_initial_value();
        }
        match syntax.suspension {
            None => self.body(self.frame.body, syntax.body),
            Some(suspension) => {
                self.return_generator(Code::GeneratorBody(syntax.body, suspension), span)
            }
        }
    }

    /// A Metro module uses few of its seven parameters.
    fn is_unused(&self, parameter: &Pat) -> bool {
        let binding = parameter.as_ident().and_then(|it| Reference::of(it));
        let is_read_unnamed = self.frame.body != self.frame.scope || self.frame.aliases.is_some();
        !is_read_unnamed && binding.is_some_and(|it| !self.scopes[it.binding].is_referenced)
    }

    pub fn rest_arguments(&mut self, first: u32) -> Reg {
        let first = self.number(first);
        self.builtin(Builtin::CopyRestArgs, &[first])
    }

    pub fn prologue(&mut self) {
        self.enter_scope(self.frame.scope);
        if let Some(id) = self.frame.new_target {
            let new_target = self.own_new_target();
            self.store(id, new_target);
        }
        self.bind_arguments();
        match (self.frame.this, self.frame.role) {
            (Some(id), Role::Constructor { class, is_derived }) => {
                self.bind_constructor_this(id, class, is_derived)
            }
            (Some(id), _) => {
                let this =
                    self.value(if self.is_strict() { Op::Param(0) } else { Op::SloppyThis }, &[]);
                self.store(id, this);
                self.skip_copy_of_initial_value();
            }
            (None, _) => {}
        }
    }

    fn body(&mut self, scope: ScopeId, body: Body<'a>) {
        self.enter_scope(scope);
        let mut result = None;
        match body {
            Body::Statements(statements) => {
                self.hoist_functions(statements);
                self.statements(statements);
            }
            Body::Expression(value) => result = Some(self.expression(value)),
            Body::Forwarding => {
                self.super_call(self.at, None);
            }
        }
        if self.function.code.last().is_some_and(|last| last.op.is_terminator()) {
            return;
        }
        // The end of a derived constructor needs no check if it lies behind a `super()`.
        let has_called_super =
            self.frame.this_is_set_after.is_some() || matches!(body, Body::Forwarding);
        if let Some(this) = self.frame.this.filter(|_| has_called_super) {
            let this = self.load(this);
            return self.effect(Op::Return, &[this]);
        }
        self.epilogue(result);
    }

    /// Returns, once every `finally` has run.
    pub fn epilogue(&mut self, value: Option<Reg>) {
        let result = match self.frame.role {
            Role::Constructor { is_derived, .. } => self.constructor_result(value, is_derived),
            _ => self.or_undefined(value),
        };
        if self.suspension.is_some() && self.context.target.has_native_generators() {
            self.effect(Op::CompleteGenerator, &[]);
        }
        self.effect(Op::Return, &[result]);
    }

    fn return_generator(&mut self, code: Code<'a>, span: Span) {
        let frame = self.scopes[self.frame.body].frame;
        let signature = self.function.signature.for_inner_part();
        let body = self.nest(Nested { frame, signature, span, code });
        let generator = self.value(Op::Generator(body), &[]);
        self.effect(Op::Return, &[generator]);
    }

    fn generator_body(&mut self, body: Body<'a>, suspension: Suspension) {
        self.suspension = Some(suspension);
        let parameters =
            self.scopes[self.frame.scope].parent.expect("a body is inside its parameters");
        let state = self.scopes[self.scopes[parameters].frame].generator_state;
        match state.map(|it| it.map(|id| self.scopes[id].storage)) {
            Some([Storage::Shared(state), Storage::Shared(frame)]) => {
                self.effect(Op::StartStateMachine([state, frame]), &[])
            }
            _ => self.effect(Op::StartGenerator, &[]),
        }
        self.body(self.frame.scope, body);
    }
}

/// A method's own text starts after `static`, unless that is its name or the start of its name.
fn without_static(method: &str) -> &str {
    let rest = method.strip_prefix("static").filter(|rest| {
        rest.starts_with(|next: char| next.is_whitespace() || "*#['\"".contains(next))
    });
    rest.map(str::trim_start).filter(|rest| !rest.starts_with('(')).unwrap_or(method)
}
