//! AST → IR, one function at a time, with one file for each family of constructs.
//! Knows what the target can do, but nothing of its opcodes or of string IDs.

mod arguments;
mod arrays;
mod builder;
mod calls;
mod classes;
mod completion;
mod conditions;
mod constructors;
mod data;
mod exits;
mod expressions;
mod fields;
mod forwarding;
mod functions;
mod generators;
mod intrinsics;
mod loops;
mod objects;
mod patterns;
mod places;
mod private_names;
mod scopes;
mod statements;
mod string_methods;
mod switch;
mod templates;
mod variables;

use swc_common::Spanned;
use swc_ecma_ast::{self as ast, Stmt};

use crate::{
    Options, Target,
    error::Problem,
    frontend::{
        regex,
        scope::{OUTSIDE, SCRIPT, Scopes, Storage},
        syntax::DataCache,
    },
    ir::{Function, FunctionId, Op, Signature, TopLevel},
    strings::{Interner, LiteralString},
};
use builder::Lowering;
pub use functions::Nested;

/// What all the functions of a run of top-level statements are lowered with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub target: Target,
    pub options: &'a Options,
    pub interner: &'a Interner,
    pub regexes: &'a regex::Cache,
    pub data: &'a DataCache,
    pub text: &'a str,
    pub scopes: &'a Scopes,
}

impl Context<'_> {
    /// The name that the file gives a function. A stripped one is spelled as `hermesc` spells it.
    fn stored_name(&self, name: LiteralString) -> LiteralString {
        if self.options.strip_function_names {
            self.interner.intern(b"function-name-stripped")
        } else {
            name
        }
    }
}

/// One function's own code, and the work that it left for later.
pub struct Lowered<'a> {
    /// Its function IDs are indices into `nested`.
    pub function: Function,
    pub nested: Vec<Nested<'a>>,
    pub warnings: Vec<Problem>,
    /// The first error. With one, the code is of no use.
    pub problem: Option<Problem>,
}

impl Lowered<'_> {
    /// Takes an ID for each function that it has nested.
    pub fn number_nested(&mut self, ids: &[FunctionId]) {
        if ids.is_empty() {
            return;
        }
        for id in self.function.code.iter_mut().filter_map(|inst| inst.op.function_mut()) {
            *id = ids[id.index()];
        }
    }
}

pub struct LoweredTopLevel<'a> {
    pub code: Lowered<'a>,
    pub top_level: TopLevel,
}

/// Lowers a run of top-level statements as if they were the whole script.
pub fn top_level<'a>(statements: &'a [Stmt], context: Context<'a>) -> LoweredTopLevel<'a> {
    let (scopes, frame) = (context.scopes, &context.scopes[SCRIPT]);
    let name = context.stored_name(context.interner.intern(b"global"));
    let signature = Signature::new(name, frame.directives.strict);
    let length = statements.iter().map(|it| it.span_hi().0 - it.span_lo().0).sum();
    let mut lowering = Lowering::new(context, SCRIPT, signature, length);
    let completion = lowering.undefined();
    lowering.completion = Some(completion);
    lowering.enter_scope(frame.scope);
    lowering.hoist_functions(statements);
    let end_of_hoisting = lowering.label();
    lowering.place(end_of_hoisting);
    lowering.statements(statements);
    lowering.effect(Op::Return, &[completion]);

    let bindings = scopes[frame.scope].bindings.iter().map(|&id| &scopes[id]);
    let globals = bindings
        .filter(|it| it.storage == Storage::Global)
        .map(|it| lowering.intern(&it.name))
        .collect();
    if context.options.dead_zone_checks {
        lowering.warnings.extend_from_slice(&scopes.early_uses);
    }
    let static_builtins =
        context.options.static_builtins.unwrap_or_else(|| scopes.asks_for_static_builtins());
    LoweredTopLevel {
        code: lowering.finish(),
        top_level: TopLevel { globals, end_of_hoisting, static_builtins },
    }
}

/// Lowers a function that was scoped apart from the code around it. That code gives it its name.
pub fn detached<'a>(function: &'a ast::Function, context: Context<'a>) -> Lowered<'a> {
    let signature = Signature::new(LiteralString::EMPTY, false);
    let mut outside = Lowering::new(context, OUTSIDE, signature, 0);
    outside.function_closure(function, functions::Name::NONE);
    let mut lowered = outside.nested.pop().expect("it has just been nested").lower(context);
    if context.options.dead_zone_checks {
        lowered.warnings.extend_from_slice(&context.scopes.early_uses);
    }
    lowered
}
