//! The state of one function's lowering, and the small steps that every construct is made of.

use smallvec::SmallVec;
use swc_common::BytePos;
use swc_ecma_ast::ClassMember;

use super::{Context, Lowered, exits::Exits, functions::Nested, generators::Suspension};
use crate::{
    Warning,
    error::Problem,
    frontend::{
        runtime::Helper,
        scope::{BindingId, Frame, FrameId, ScopeId, Scopes},
        syntax,
    },
    ir::{
        BinaryOp, Builtin, Constant, Function, Inst, Label, Op, Operands, Reg, Signature, Test,
        UnaryOp,
    },
    strings::LiteralString,
};

pub type Registers = SmallVec<[Reg; 8]>;

pub struct Lowering<'a> {
    pub context: Context<'a>,
    pub scopes: &'a Scopes,
    pub frame: &'a Frame,
    pub scope: ScopeId,
    pub function: Function,
    /// The functions that this one makes closures of. They are lowered afterwards.
    pub nested: Vec<Nested<'a>>,
    /// In top-level code: the value that the script ends with, which its host can read.
    pub completion: Option<Reg>,
    pub exits: Exits<'a>,
    /// In a constructor, the members of its class.
    pub members: &'a [ClassMember],
    /// The constructor's own code has stopped for the fields, so `this` is set.
    pub is_in_fields: bool,
    /// A variable that is only ever a lazy `arguments`, and that `arguments`.
    pub arguments_synonym: Option<(BindingId, BindingId)>,
    pub handler: Option<Label>,
    pub suspension: Option<Suspension>,
    /// The `undefined` that plain calls have passed as `this` since the last label.
    no_receiver: Option<Reg>,
    /// The bindings that have passed a dead-zone check since the last label.
    pub checked: SmallVec<[BindingId; 4]>,
    /// The source offset of the next instructions.
    pub at: u32,
    pub warnings: Vec<Problem>,
    /// The first error. Lowering goes on after it, and its result is thrown away.
    pub problem: Option<Problem>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        context: Context<'a>,
        frame_id: FrameId,
        signature: Signature,
        source_length: u32,
    ) -> Self {
        let scopes = context.scopes;
        let frame = &scopes[frame_id];
        // A guess that spares most functions from growing step by step. A long one is mostly others.
        let expected_length = (source_length as usize / 6).clamp(8, 128);
        Self {
            context,
            scopes,
            frame,
            scope: frame.scope,
            function: Function {
                register_count: frame.local_count,
                scope: scopes.shared_around(frame.scope),
                code: Vec::with_capacity(expected_length),
                operands: Vec::with_capacity(expected_length),
                may_loop: false,
                ..Function::new(signature)
            },
            nested: Vec::new(),
            completion: None,
            exits: Exits::new(source_length),
            members: &[],
            is_in_fields: false,
            arguments_synonym: None,
            handler: None,
            suspension: None,
            no_receiver: None,
            checked: SmallVec::new(),
            at: signature.at,
            warnings: Vec::new(),
            problem: None,
        }
    }

    pub fn finish(self) -> Lowered<'a> {
        let Self { function, nested, warnings, problem, .. } = self;
        Lowered { function, nested, warnings, problem }
    }

    pub fn locate(&mut self, position: BytePos) {
        self.at = syntax::offset(position);
    }

    /// Records an error, and gives a stand-in for the value that could not be lowered.
    #[cold]
    pub fn fail(&mut self, problem: Problem) -> Reg {
        if self.problem.is_none() {
            self.problem = Some(problem);
        }
        self.undefined()
    }

    pub fn warn(&mut self, warning: Warning, message: &str) {
        self.warnings.push(Problem::warning(warning, self.at, message));
    }

    pub fn is_strict(&self) -> bool {
        self.scopes[self.scope].strict
    }

    /// The heritage and keys of a class are strict, but the VM knows only their function's mode. So
    /// is a constructor that poses as sloppy.
    pub fn is_stricter_than_function(&self) -> bool {
        !self.function.signature.strict && self.is_strict()
    }

    pub fn intern(&self, text: &str) -> LiteralString {
        self.context.interner.intern(text.as_bytes())
    }

    /// Adds an instruction that has no result.
    #[inline]
    pub fn effect(&mut self, op: Op, args: &[Reg]) {
        self.function.push(op, None, args, self.at);
    }

    /// Adds an instruction whose result goes to a new register.
    #[inline]
    pub fn value(&mut self, op: Op, args: &[Reg]) -> Reg {
        let dst = self.function.new_register();
        self.write(dst, op, args);
        dst
    }

    #[inline]
    pub fn write(&mut self, dst: Reg, op: Op, args: &[Reg]) {
        self.function.push(op, Some(dst), args, self.at);
    }

    pub fn copy(&mut self, source: Reg) -> Reg {
        self.value(Op::Move, &[source])
    }

    pub fn copy_to(&mut self, dst: Reg, source: Reg) {
        self.write(dst, Op::Move, &[source]);
    }

    /// After `const a = f()`, makes the call write `a` itself. The passes would do the same, but
    /// this spares them the work. Nothing may read the initial value again.
    pub fn skip_copy_of_initial_value(&mut self) {
        let Function { code, operands, register_count, .. } = &mut self.function;
        if let [.., source, copy @ Inst { op: Op::Move, .. }] = &mut code[..]
            && *register_count > self.frame.local_count
            && let newest = Reg(*register_count - 1)
            && source.dst == Some(newest)
            && operands.last() == Some(&newest)
            && !matches!(source.op, Op::Yield { .. })
        {
            source.dst = copy.dst;
            code.pop();
            operands.pop();
            *register_count -= 1;
        }
    }

    pub fn constant(&mut self, constant: Constant) -> Reg {
        self.value(Op::Const(constant), &[])
    }

    pub fn undefined(&mut self) -> Reg {
        self.constant(Constant::Undefined)
    }

    pub fn or_undefined(&mut self, value: Option<Reg>) -> Reg {
        match value {
            Some(value) => value,
            None => self.undefined(),
        }
    }

    /// The `this` of a plain call. Nothing may write to it.
    pub fn no_receiver(&mut self) -> Reg {
        let undefined = self.or_undefined(self.no_receiver);
        // A generator would have to save it.
        self.no_receiver = self.suspension.is_none().then_some(undefined);
        undefined
    }

    pub fn number(&mut self, value: u32) -> Reg {
        self.constant(Constant::number(value))
    }

    pub fn string(&mut self, text: &str) -> Reg {
        self.constant(Constant::String(self.intern(text)))
    }

    pub fn unary(&mut self, operator: UnaryOp, operand: Reg) -> Reg {
        self.value(Op::Unary(operator), &[operand])
    }

    pub fn binary(&mut self, operator: BinaryOp, left: Reg, right: Reg) -> Reg {
        self.value(Op::Binary(operator, Operands::Any), &[left, right])
    }

    pub fn get(&mut self, object: Reg, name: &str) -> Reg {
        self.value(Op::GetById(self.intern(name)), &[object])
    }

    pub fn label(&mut self) -> Label {
        self.function.new_label()
    }

    pub fn place(&mut self, label: Label) {
        self.no_receiver = None;
        self.checked.clear();
        self.effect(Op::Label(label), &[]);
    }

    /// The only kind of label that a jump may lead back to.
    pub fn loop_start(&mut self) -> Label {
        let start = self.label();
        self.place(start);
        self.function.may_loop = true;
        start
    }

    pub fn jump(&mut self, to: Label) {
        self.effect(Op::Jump(to), &[]);
    }

    pub fn jump_if(&mut self, value: Reg, when: bool, to: Label) {
        self.effect(Op::Branch { test: Test::Truthy, when, to }, &[value]);
    }

    pub fn jump_if_undefined(&mut self, value: Reg, to: Label) {
        self.effect(Op::Branch { test: Test::Undefined, when: true, to }, &[value]);
    }

    pub fn jump_if_compare(
        &mut self,
        operator: BinaryOp,
        operands: [Reg; 2],
        when: bool,
        to: Label,
    ) {
        self.effect(
            Op::Branch { test: Test::Compare(operator, Operands::Any), when, to },
            &operands,
        );
    }

    pub fn jump_if_equals(&mut self, value: Reg, constant: Constant, when: bool, to: Label) {
        let constant = self.constant(constant);
        self.jump_if_compare(BinaryOp::StrictEqual, [value, constant], when, to);
    }

    pub fn jump_if_nullish(&mut self, value: Reg, when: bool, to: Label) {
        let null = self.constant(Constant::Null);
        self.jump_if_compare(BinaryOp::Equal, [value, null], when, to);
    }

    /// Lowers code that can jump to its own end.
    pub fn skippable<T>(&mut self, lower: impl FnOnce(&mut Self, Label) -> T) -> T {
        let end = self.label();
        let result = lower(self, end);
        self.place(end);
        result
    }

    /// The value of `first`, unless it jumps to its label; then the value of `second`.
    pub fn either(
        &mut self,
        first: impl FnOnce(&mut Self, Label) -> Reg,
        second: impl FnOnce(&mut Self) -> Reg,
    ) -> Reg {
        let result = self.function.new_register();
        let end = self.label();
        self.skippable(|this, otherwise| {
            let value = first(this, otherwise);
            this.copy_to(result, value);
            this.jump(end);
        });
        let value = second(self);
        self.copy_to(result, value);
        self.place(end);
        result
    }

    pub fn has_builtin(&self, builtin: Builtin) -> bool {
        builtin.number(self.context.target).is_some()
    }

    pub fn builtin(&mut self, builtin: Builtin, arguments: &[Reg]) -> Reg {
        self.value(Op::CallBuiltin(builtin), arguments)
    }

    /// Calls with `undefined` as `this`.
    pub fn call_function(&mut self, callee: Reg, arguments: &[Reg]) -> Reg {
        let this = self.no_receiver();
        self.call_with(callee, this, arguments)
    }

    pub fn call_with(&mut self, callee: Reg, this: Reg, arguments: &[Reg]) -> Reg {
        let mut operands = Registers::from_slice(&[callee, this]);
        operands.extend_from_slice(arguments);
        self.value(Op::Call, &operands)
    }

    pub fn call_method(&mut self, object: Reg, name: &str, arguments: &[Reg]) -> Reg {
        let method = self.get(object, name);
        self.call_with(method, object, arguments)
    }

    pub fn helper(&mut self, helper: Helper) -> Reg {
        self.value(Op::Helper(helper.slot()), &[])
    }

    pub fn call_helper(&mut self, helper: Helper, arguments: &[Reg]) -> Reg {
        let callee = self.helper(helper);
        self.call_function(callee, arguments)
    }

    pub fn throw_type_error(&mut self, message: &str) -> Reg {
        let message = self.string(message);
        self.builtin(Builtin::ThrowTypeError, &[message])
    }

    pub fn throw_reference_error(&mut self, message: &str) -> Reg {
        let message = self.string(message);
        if self.has_builtin(Builtin::ThrowReferenceError) {
            return self.builtin(Builtin::ThrowReferenceError, &[message]);
        }
        // A dead-zone check makes the VM's own `ReferenceError`, which needs only a new message.
        self.catching(
            |this| {
                let empty = this.constant(Constant::Uninitialized);
                this.unary(UnaryOp::CheckInitialized, empty);
            },
            |this, error| {
                let key = this.string("message");
                this.effect(Op::DefineByVal { enumerable: false }, &[error, message, key]);
                this.effect(Op::Throw, &[error]);
            },
        );
        self.undefined()
    }

    pub fn ensure_object(&mut self, value: Reg, message: &str) {
        let message = self.string(message);
        self.builtin(Builtin::EnsureObject, &[value, message]);
    }
}
