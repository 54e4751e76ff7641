//! AST → bindings, captures and strictness, plus the early errors that need them.
//! The results are tables; the AST's own `ctxt` fields are overwritten with indices into them.

mod arguments;
mod attached;
mod classes;
mod detached;
mod expressions;
mod functions;
mod hoisting;
mod initialization;
mod layout;
mod metro;
mod patterns;
mod resolver;
mod silence;
mod statements;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use swc_atoms::Atom;
use swc_common::{BytePos, SyntaxContext};
use swc_ecma_ast::{Ident, Stmt};

use crate::{
    Options,
    error::Problem,
    frontend::syntax,
    ir::{self, VariableId, typed_index},
};
pub use arguments::{Aliases, ArgumentAlias};
pub use attached::{Attachment, Link, MissingBodies};
pub use detached::{Analyzed, Needs, OUTSIDE, Outer, Site, Survey};
pub use hoisting::{declared_function, is_lexical_declaration};
pub use metro::module_id;
pub use patterns::{bound_names, has_expressions};
use resolver::{Part, Resolver};

typed_index!(ScopeId);
typed_index!(BindingId);
typed_index!(ClassId);
typed_index! {
    /// A function as scoping sees it. A generator is two: its parameters, and its body.
    FrameId
}

/// The frame of a script's own code.
pub const SCRIPT: FrameId = FrameId(0);

/// Resolves every name in a run of top-level statements, which may lack some bodies.
pub fn analyze(
    statements: &mut [Stmt],
    missing: Option<&dyn MissingBodies>,
    directives: Directives,
    options: &Options,
) -> Result<Scopes, Problem> {
    let part = missing.map_or(Part::Whole, Part::Around);
    let mut resolver = Resolver::new(directives, options.target, part);
    resolver.reserve_for_segment();
    resolver.script(statements);
    let mut scopes = resolver.finish()?;
    layout::assign_storage(&mut scopes);
    Ok(scopes)
}

#[derive(Default)]
pub struct Scopes {
    scopes: Vec<Scope>,
    bindings: Vec<Binding>,
    frames: Vec<Frame>,
    classes: Vec<Class>,
    /// The captured bindings and their scopes, as the IR knows them.
    pub shared_scopes: Vec<ir::Scope>,
    pub variables: Vec<ir::Variable>,
    /// The scope that each `with` statement opens.
    pub with_scopes: FxHashMap<BytePos, ScopeId>,
    /// The `var` that a sloppy function in a block is also copied to (Annex B).
    pub function_vars: FxHashMap<BytePos, BindingId>,
    /// What each `#name` means.
    pub private_names: FxHashMap<BytePos, PrivateName>,
    /// The uses that throw if they run, since their declaration has not.
    pub early_uses: Vec<Problem>,
    /// In the order of their scopes. A detached function whose guesses were wrong has none.
    pub attachments: Vec<Attachment>,
    /// How many functions those have in all. Their IDs come straight after the script's.
    pub detached_functions: u32,
    /// How many skipped bodies the walk has put back.
    pub restored_bodies: usize,
}

macro_rules! index_by {
    ($($id:ty => $table:ident: $entry:ty),*) => {$(
        impl std::ops::Index<$id> for Scopes {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.index()]
            }
        }

        impl std::ops::IndexMut<$id> for Scopes {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$table[id.index()]
            }
        }
    )*};
}

index_by! {
    ScopeId => scopes: Scope,
    BindingId => bindings: Binding,
    FrameId => frames: Frame,
    ClassId => classes: Class
}

pub struct Scope {
    pub parent: Option<ScopeId>,
    pub frame: FrameId,
    pub bindings: SmallVec<[BindingId; 4]>,
    pub strict: bool,
    /// The innermost scope with captured variables that exists while this one runs.
    pub shared: ir::ScopeId,
    /// The scope that holds this one's captured variables. A scope leaves them to its
    /// parent unless it can run again while closures of the last run are alive.
    host: ScopeId,
    /// For a host: how often closures have mentioned its variables so far.
    captures: u32,
    /// The `with` statements around this scope, if there are any.
    pub with: Option<With>,
    /// The class whose body this is.
    pub class: Option<ClassId>,
    /// For the head of a `for (let …)` with no closures: the scope of each pass's copies.
    pub pass: Option<ScopeId>,
}

#[derive(Clone, Copy)]
pub struct With {
    /// Holds a list of the statements' objects, innermost first.
    pub chain: BindingId,
    pub depth: u32,
}

impl Scopes {
    /// Close to how many functions lowering will make.
    pub fn function_count(&self) -> usize {
        self.frames.len() - self.attachments.len()
    }

    /// Whether any function, or the script, says `"use static builtin"`.
    pub fn asks_for_static_builtins(&self) -> bool {
        self.frames.iter().any(|frame| frame.directives.static_builtins)
    }

    /// A scope, and then those around it.
    fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&it| self[it].parent)
    }

    /// A binding, unless it is a property of the global object.
    fn local(&self, id: BindingId) -> Option<&Binding> {
        Some(&self[id]).filter(|binding| binding.storage != Storage::Global)
    }

    /// The innermost scope with captured variables that lies outside this one.
    pub fn shared_around(&self, scope: ScopeId) -> ir::ScopeId {
        self[scope].parent.map_or(ir::ScopeId::RUNTIME, |parent| self[parent].shared)
    }

    /// The `with` statements whose objects are searched for a name before its declaration is.
    pub fn withs_between(&self, scope: ScopeId, declaration: Option<BindingId>) -> Option<With> {
        let With { chain, depth } = self[scope].with?;
        let outside = declaration.and_then(|id| self[self[id].scope].with).map_or(0, |it| it.depth);
        (depth > outside).then_some(With { chain, depth: depth - outside })
    }
}

pub struct Binding {
    pub name: Atom,
    /// `arguments`, or a word that strict code reserves. This spares each use a look at the name.
    has_special_name: bool,
    /// The source offset of its declaration.
    at: u32,
    pub kind: BindingKind,
    pub scope: ScopeId,
    pub storage: Storage,
    pub is_referenced: bool,
    is_captured: bool,
    /// Places that write it, its declaration included. One in a loop counts twice for a `var`.
    writes: u32,
    pub is_written_by_closure: bool,
    /// As in `a + (a = 1)`: a read must be copied, in case it changes before it is used.
    pub is_written_mid_expression: bool,
    /// Some read may come before the first write.
    pub may_be_uninitialized: bool,
    /// It starts with the value of what it hides: a parameter, or a variable in a loop's head.
    pub copies: Option<BindingId>,
    pub alias: Option<ArgumentAlias>,
    /// For the `require` of a marked Metro module, and for a variable declared as a copy of it:
    /// that parameter.
    pub module_loader: Option<BindingId>,
    /// A parameter that is used once `arguments` may be in other hands.
    is_used_after_escape: bool,
}

impl Binding {
    /// Whether it keeps the first value that it is given.
    pub fn is_written_once(&self) -> bool {
        self.writes <= 1 && !self.is_written_by_closure
    }

    /// Whether every use comes after its declaration, even one that the walk could not vouch for.
    pub fn is_never_used_early(&self) -> bool {
        let is_tracked = self.kind.has_dead_zone() || self.kind == BindingKind::Var;
        (is_tracked && !self.may_be_uninitialized) || self.is_always_undefined()
    }

    /// A `var` that nothing assigns, as a hook that only a debug build sets.
    pub fn is_always_undefined(&self) -> bool {
        self.kind == BindingKind::Var
            && self.writes == 0
            && self.copies.is_none()
            && matches!(self.storage, Storage::Shared(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    /// A `var`, or a function at the top of a function or script.
    Var,
    Parameter,
    Arguments,
    /// A `let`, a class declaration, or a name in a `catch` pattern.
    Let,
    /// A `const`, or a class's name inside the class.
    Const,
    /// A function in a block. Sloppy code may repeat a plain one.
    BlockFunction {
        is_plain: bool,
    },
    /// The `e` of `catch (e)`, which a `var` may repeat.
    CatchParameter,
    /// A function expression's name inside the function.
    FunctionName,
    /// A value with no name in the source, such as `this`.
    Hidden,
}

impl BindingKind {
    /// Whether using it before its declaration throws.
    pub fn has_dead_zone(self) -> bool {
        matches!(self, Self::Let | Self::Const | Self::Parameter)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// A property of the global object.
    Global,
    Register(u32),
    /// A closure mentions it.
    Shared(VariableId),
}

/// What one identifier in the source means.
#[derive(Clone, Copy)]
pub struct Reference {
    pub binding: BindingId,
    /// The binding has certainly been written by the time that this runs.
    pub is_initialized: bool,
}

impl Reference {
    /// `None` for a name that the script does not declare.
    pub fn of(ident: &Ident) -> Option<Self> {
        let bits = ident.ctxt.as_u32().checked_sub(1)?;
        Some(Self { binding: BindingId(bits >> 1), is_initialized: bits & 1 == 1 })
    }

    fn mark(self) -> SyntaxContext {
        SyntaxContext::from_u32((self.binding.0 << 1 | u32::from(self.is_initialized)) + 1)
    }
}

impl ScopeId {
    /// The scope that a node opens. A block that declares nothing opens none.
    pub fn of(ctxt: SyntaxContext) -> Option<Self> {
        ctxt.as_u32().checked_sub(1).map(Self)
    }

    fn mark(self) -> SyntaxContext {
        SyntaxContext::from_u32(self.0 + 1)
    }
}

pub struct Frame {
    pub role: Role,
    /// The outermost scope, which holds the parameters.
    pub scope: ScopeId,
    pub body: ScopeId,
    pub directives: Directives,
    /// Registers below this number are variables.
    pub local_count: u32,
    /// The frame that gives this one its `this`: itself, unless it is an arrow or a generator body.
    pub this_frame: FrameId,
    pub this: Option<BindingId>,
    pub new_target: Option<BindingId>,
    pub arguments: Option<BindingId>,
    pub aliases: Option<Box<Aliases>>,
    /// The object whose prototype `super.x` reads.
    pub home: Option<BindingId>,
    /// In a derived constructor, `this` is certainly set after this position.
    pub this_is_set_after: Option<BytePos>,
    pub may_call_super_twice: bool,
    /// Where a generator keeps its state and its registers, if the VM does not.
    pub generator_state: Option<[BindingId; 2]>,
    /// For an async function: holds the generator function inside it, if that is made only once.
    pub kept_generator: Option<BindingId>,
    /// If it stands for a detached function: its index in [`Scopes::attachments`].
    pub attachment: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Script,
    Function,
    Arrow,
    Method,
    Constructor {
        class: ClassId,
        is_derived: bool,
    },
    /// Runs a class's static fields and blocks, or instance fields that its constructor cannot.
    Initializer,
    /// The part of a generator or async function that can be suspended.
    GeneratorBody,
}

impl Role {
    pub fn is_derived_constructor(self) -> bool {
        matches!(self, Self::Constructor { is_derived: true, .. })
    }
}

/// What the directives of a body, and of the bodies around it, ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Directives {
    pub strict: bool,
    pub visibility: SourceVisibility,
    /// `"use static builtin"`: nothing replaces `Math.floor` and its like.
    pub static_builtins: bool,
    /// This is a runtime helper, which may name the VM's built-ins. No directive sets it.
    pub is_helper: bool,
}

/// What `Function.prototype.toString` reveals. An inner function can only move down this list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SourceVisibility {
    #[default]
    Unspecified,
    Shown,
    Hidden,
}

impl Directives {
    pub const HELPER: Self = Self {
        strict: true,
        visibility: SourceVisibility::Unspecified,
        static_builtins: false,
        is_helper: true,
    };

    /// The directives in force in a body that lies inside this one.
    pub fn within(self, body: &[Stmt]) -> Self {
        let has = |directive| syntax::has_directive(body, directive);
        let visibility = if has("hide source") || has("sensitive") {
            SourceVisibility::Hidden
        } else if has("show source") {
            SourceVisibility::Shown
        } else {
            SourceVisibility::Unspecified
        };
        Self {
            strict: self.strict || has("use strict"),
            visibility: self.visibility.max(visibility),
            static_builtins: self.static_builtins || has("use static builtin"),
            is_helper: self.is_helper,
        }
    }
}

pub struct Class {
    pub name: Option<BindingId>,
    pub constructor: BindingId,
    pub prototype: BindingId,
    /// The frame of the constructor, whether the source has one or not.
    pub constructor_frame: FrameId,
    pub instance: ClassSide,
    /// The static side.
    pub statics: ClassSide,
    /// Holds the closure that initialises an instance, unless the constructor does that itself.
    pub initializer: Option<BindingId>,
    /// How many of an instance's fields have their values before anything can see the instance.
    pub unseen_fields: usize,
    /// A VM without classes gives every strict function a `caller` and an `arguments` for good. To
    /// leave room for static members of those names, it is told that the constructor is sloppy.
    pub poses_as_sloppy: bool,
}

#[derive(Default)]
pub struct ClassSide {
    /// Marks the objects that have this side's private methods.
    pub brand: Option<BindingId>,
    /// The function that runs this side's fields, if they have one of their own.
    pub initializer: Option<FrameId>,
    /// The keys of the computed fields, in order.
    pub computed_keys: Vec<BindingId>,
}

#[derive(Clone, Copy)]
pub struct PrivateName {
    /// The private symbol of a field, or the brand of a method or accessor.
    pub key: BindingId,
    pub element: PrivateElement,
}

#[derive(Clone, Copy)]
pub enum PrivateElement {
    Field,
    Method(BindingId),
    Accessor { getter: Option<BindingId>, setter: Option<BindingId> },
}
