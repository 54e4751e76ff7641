//! Chooses the opcode for each IR instruction. It always names the narrowest of a family, such as
//! `GetByIdShort`, and the assembler widens that to fit the operands.

use super::{encoder::Encoder, frame::Outgoing};
use crate::{
    Error,
    hbc::{
        Opcode::{self, *},
        StringCase,
    },
    ir::{
        BinaryOp, Builtin, Constant, FunctionKind, Inst, Keys, Label, Mode, Op, Operands, Reg,
        Test, UnaryOp,
    },
    strings::{LiteralString, TableError},
};

impl Encoder<'_> {
    /// `dst` and `args` are near registers.
    #[inline(always)]
    pub fn select(&mut self, inst: &Inst, dst: u32, args: &[Reg]) -> Result<(), Error> {
        let op = inst.op;
        match (op, args) {
            (Op::Label(label), _) => self.assembler.bind(label.0),
            (Op::Handler(label), _) => self.assembler.set_handler(label.map(|it| it.0)),
            (Op::Jump(to), _) => self.assembler.jump(Jmp, to.0, &[]),
            (Op::Branch { test, when, to }, _) => self.branch(test, when, to, args)?,
            (Op::Switch(table), &[Reg(value)]) => self.switch(table, value)?,
            (Op::Return, &[Reg(value)]) => self.emit(Ret, &[value]),
            (Op::Throw, &[Reg(value)]) => self.emit(Throw, &[value]),
            (Op::Catch, _) => self.emit(Catch, &[dst]),
            (Op::Debugger, _) => self.emit(Debugger, &[]),
            (Op::AsyncBreakCheck, _) => self.emit(AsyncBreakCheck, &[]),

            (Op::Const(constant), _) => self.constant(dst, constant)?,
            (Op::BigInt(_), _) => {
                let bigint = self.next_place();
                self.emit(LoadConstBigInt, &[dst, bigint])
            }
            (Op::RegExp(index), _) => {
                let regex = &self.function.regexes[index as usize];
                let (pattern, flags) = (self.string(regex.pattern)?, self.string(regex.flags)?);
                let bytecode = self.next_place();
                self.emit(CreateRegExp, &[dst, pattern, flags, bytecode]);
            }
            (Op::Unary(operator), &[Reg(value)]) => {
                self.emit(unary_opcode(operator), &[dst, value])
            }
            (Op::Binary(operator, operands), &[Reg(left), Reg(right)]) => {
                self.emit(binary_opcode(operator, operands), &[dst, left, right])
            }
            (Op::TypeOfIs(types), &[Reg(value)]) => {
                self.emit(TypeOfIs, &[dst, value, types.0.into()])
            }

            (Op::GlobalObject, _) => self.emit(GetGlobalObject, &[dst]),
            (Op::Param(index), _) => self.emit(LoadParam, &[dst, index]),
            (Op::SloppyThis, _) => self.emit(LoadThisNS, &[dst]),
            (Op::NewTarget, _) => self.emit(GetNewTarget, &[dst]),
            (Op::ArgumentsLength, &[Reg(arguments)]) => {
                self.emit(GetArgumentsLength, &[dst, arguments])
            }
            (Op::ArgumentsElement, &[Reg(key), Reg(arguments)]) => {
                let opcode = self.by_mode(
                    Mode::Own,
                    [
                        GetArgumentsPropByVal,
                        GetArgumentsPropByValLoose,
                        GetArgumentsPropByValStrict,
                    ],
                );
                self.emit(opcode, &[dst, key, arguments]);
            }
            (Op::ReifyArguments, &[Reg(arguments)]) => self.emit(
                self.by_mode(
                    Mode::Own,
                    [ReifyArguments, ReifyArgumentsLoose, ReifyArgumentsStrict],
                ),
                &[arguments],
            ),

            (Op::EnumerateKeys, &[Reg(object), Reg(index), Reg(count)]) => {
                self.emit(GetPNameList, &[dst, object, index, count])
            }
            (Op::NextKey, &[Reg(keys), Reg(object), Reg(count), Reg(index)]) => {
                self.emit(GetNextPName, &[dst, keys, object, index, count])
            }
            (Op::IteratorBegin, &[Reg(source)]) => self.emit(IteratorBegin, &[dst, source]),
            (Op::IteratorNext, &[Reg(source), Reg(iterator)]) => {
                self.emit(IteratorNext, &[dst, iterator, source])
            }
            (Op::IteratorClose { ignore_errors }, &[Reg(iterator)]) => {
                self.emit(IteratorClose, &[iterator, ignore_errors.into()])
            }

            (Op::StartGenerator, _) => self.emit(StartGenerator, &[]),
            (Op::CompleteGenerator, _) => self.emit(CompleteGenerator, &[]),
            (Op::Yield { .. }, &[Reg(value), Reg(is_return)]) => {
                self.native_yield(dst, value, is_return)
            }
            _ => return self.select_access(inst, dst, args),
        }
        Ok(())
    }

    /// Variables and properties.
    #[inline(always)]
    fn select_access(&mut self, inst: &Inst, dst: u32, args: &[Reg]) -> Result<(), Error> {
        let (op, strict) = (inst.op, u32::from(self.function.signature.strict));
        match (op, args) {
            (Op::OuterEnvironment(level), _) => {
                self.emit(self.either(GetParentEnvironment, GetEnvironment), &[dst, level.into()])
            }
            (Op::EnvironmentAbove(level), &[Reg(inner)]) => {
                self.emit(GetEnvironment, &[dst, inner, level.into()])
            }
            (Op::FunctionEnvironment(size), _) => self.function_environment(dst, size),
            (Op::RootEnvironment(size), _) => self.emit(CreateTopLevelEnvironment, &[dst, size]),
            (Op::InnerEnvironment(size), &[Reg(parent)]) => {
                self.emit(
                    self.either(CreateInnerEnvironment, CreateEnvironment),
                    &[dst, parent, size],
                );
            }
            (Op::LoadSlot { slot, .. }, &[Reg(environment)]) => {
                self.emit(LoadFromEnvironment, &[dst, environment, slot.into()])
            }
            (Op::StoreSlot { slot, .. }, &[Reg(environment), Reg(value)]) => {
                self.emit(StoreToEnvironment, &[environment, slot.into(), value])
            }
            (Op::StoreNonPointer(slot), &[Reg(environment), Reg(value)]) => {
                self.emit(StoreNPToEnvironment, &[environment, slot.into(), value])
            }

            (Op::DeclareGlobal(name), _) => self.emit(DeclareGlobalVar, &[self.identifier(name)?]),
            (Op::GetById(name), &[Reg(object)]) => {
                self.read_by_id(GetByIdShort, op, [dst, object], name)?
            }
            (Op::GetGlobal(name), &[Reg(global)]) => {
                self.read_by_id(TryGetById, op, [dst, global], name)?
            }
            (Op::PutById(name, mode), &[Reg(object), Reg(value)]) => {
                self.write_by_id(
                    self.by_mode(mode, [PutById, PutByIdLoose, PutByIdStrict]),
                    op,
                    [object, value],
                    name,
                )?;
            }
            (Op::PutGlobal(name), &[Reg(global), Reg(value)]) => {
                self.write_by_id(
                    self.either(TryPutById, TryPutByIdStrict),
                    op,
                    [global, value],
                    name,
                )?;
            }
            (Op::GetByIndex(index), &[Reg(object)]) => {
                self.emit(GetByIndex, &[dst, object, index.into()])
            }
            (Op::GetByVal, &[Reg(object), Reg(key)]) => self.emit(GetByVal, &[dst, object, key]),
            (Op::PutByVal(mode), &[Reg(object), Reg(key), Reg(value)]) => self.emit(
                self.by_mode(mode, [PutByVal, PutByValLoose, PutByValStrict]),
                &[object, key, value],
            ),
            (Op::GetWithReceiver, &[Reg(object), Reg(key), Reg(this)]) => {
                self.emit(GetByValWithReceiver, &[dst, object, key, this])
            }
            (Op::GetByIdWithReceiver(name), &[Reg(object), Reg(this)]) => {
                let id = self.identifier(name)?;
                let cache = self.read_caches.shared(op, id, self.origin);
                self.emit(GetByIdWithReceiverLong, &[dst, object, cache, this, id])
            }
            (Op::DeleteById(name), &[Reg(object)]) => {
                self.emit(DelById, &[dst, object, self.identifier(name)?])
            }
            (Op::PutWithReceiver, &[Reg(object), Reg(key), Reg(value), Reg(this)]) => {
                self.emit(PutByValWithReceiver, &[object, key, value, this, strict])
            }
            (Op::Delete, &[Reg(object), Reg(key)]) if !self.target.has_strictness_in_opcodes() => {
                self.emit(DelByVal, &[dst, object, key])
            }
            (Op::Delete, &[Reg(object), Reg(key)]) => {
                self.emit(DelByVal, &[dst, object, key, strict])
            }

            (Op::PrivateName(description), _) => {
                self.emit(CreatePrivateName, &[dst, self.identifier(description)?])
            }
            (Op::AddPrivate, &[Reg(object), Reg(value), Reg(name)]) => {
                self.emit(AddOwnPrivateBySym, &[object, value, name])
            }
            (Op::GetPrivate | Op::PutPrivate | Op::HasPrivate, _) => {
                self.private_access(op, dst, args)
            }
            _ => return self.select_creation(inst, dst, args),
        }
        Ok(())
    }

    /// Objects, arrays, functions and calls.
    #[inline(always)]
    fn select_creation(&mut self, inst: &Inst, dst: u32, args: &[Reg]) -> Result<(), Error> {
        let op = inst.op;
        let argument_count = || Outgoing::of(inst).map_or(0, |outgoing| outgoing.count);
        match (op, args) {
            (Op::NewObject, _) => self.emit(NewObject, &[dst]),
            (Op::NewObjectWithParent, &[Reg(parent)]) => {
                self.emit(NewObjectWithParent, &[dst, parent])
            }
            (Op::ObjectFromBuffer { count, .. }, _) => self.object(dst, count.into(), args),
            (Op::NewArray { length }, _) => self.emit(NewArray, &[dst, length.into()]),
            (Op::ArrayFromBuffer { count, length, .. }, _) => {
                let elements = self.next_place();
                self.emit(NewArrayWithBuffer, &[dst, length.into(), count.into(), elements])
            }
            (Op::DefineById(name), &[Reg(object), Reg(value)]) if self.has(PutNewOwnByIdShort) => {
                self.emit(PutNewOwnByIdShort, &[object, value, self.identifier(name)?]);
            }
            (Op::DefineById(name), &[Reg(object), Reg(value)]) => {
                self.write_by_id(DefineOwnById, op, [object, value], name)?
            }
            (Op::DefineByIndex(index), &[Reg(object), Reg(value)]) => {
                self.emit(self.either(PutOwnByIndex, DefineOwnByIndex), &[object, value, index]);
            }
            (Op::DefineElement(index), &[Reg(array), Reg(value)]) => {
                self.emit(
                    self.either(PutOwnByIndex, DefineOwnInDenseArray),
                    &[array, value, index.into()],
                );
            }
            (Op::DefineSlot(slot), &[Reg(object), Reg(value)]) => {
                self.emit(PutOwnBySlotIdx, &[object, value, slot.into()])
            }
            (Op::DefineByVal { enumerable }, &[Reg(object), Reg(value), Reg(key)]) => {
                self.emit(
                    self.either(PutOwnByVal, DefineOwnByVal),
                    &[object, value, key, enumerable.into()],
                );
            }
            (
                Op::DefineAccessor { enumerable },
                &[Reg(object), Reg(key), Reg(getter), Reg(setter)],
            ) => {
                let opcode = self.either(PutOwnGetterSetterByVal, DefineOwnGetterSetterByVal);
                self.emit(opcode, &[object, key, getter, setter, enumerable.into()]);
            }

            (Op::Closure(id, kind), &[Reg(environment)]) => {
                self.emit(self.closure_opcode(kind), &[dst, environment, id.0])
            }
            (Op::Generator(id), &[Reg(environment)]) => {
                self.emit(CreateGenerator, &[dst, environment, id.0])
            }
            (Op::Class(id), &[Reg(environment), Reg(prototype)]) => {
                self.emit(CreateBaseClass, &[dst, prototype, environment, id.0])
            }
            (Op::Class(id), &[Reg(environment), Reg(parent), Reg(prototype)]) => {
                self.emit(CreateDerivedClass, &[dst, prototype, environment, parent, id.0]);
            }
            (Op::BuiltinClosure(builtin), _) => {
                self.emit(GetBuiltinClosure, &[dst, self.builtin(builtin)?])
            }

            (Op::Call, &[Reg(callee)]) => self.emit(Call, &[dst, callee, argument_count()]),
            (Op::Call, &[Reg(callee), Reg(this)]) => self.emit(Call1, &[dst, callee, this]),
            (Op::Call, &[Reg(callee), Reg(this), Reg(a)]) => {
                self.emit(Call2, &[dst, callee, this, a])
            }
            (Op::Call, &[Reg(callee), Reg(this), Reg(a), Reg(b)]) => {
                self.emit(Call3, &[dst, callee, this, a, b])
            }
            (Op::Call, &[Reg(callee), Reg(this), Reg(a), Reg(b), Reg(c)]) => {
                self.emit(Call4, &[dst, callee, this, a, b, c])
            }
            (Op::CallRequire(module), &[Reg(require)]) => {
                self.emit(CallRequire, &[dst, require, module])
            }
            (Op::CallBuiltin(builtin), _) => {
                self.emit(CallBuiltin, &[dst, self.builtin(builtin)?, argument_count()])
            }
            (Op::Construct, &[Reg(callee)]) => {
                self.emit(Construct, &[dst, callee, argument_count()])
            }
            (Op::ConstructSuper, &[Reg(callee), Reg(new_target)]) => {
                self.emit(CallWithNewTarget, &[dst, callee, new_target, argument_count()])
            }
            (Op::CreateThisFrom, &[Reg(prototype), Reg(callee)]) => {
                self.emit(CreateThis, &[dst, prototype, callee])
            }
            (Op::CreateThis, &[Reg(callee)]) => {
                let cache = self.read_caches.shared(op, 0, self.origin);
                self.emit(CreateThisForNew, &[dst, callee, cache]);
            }
            (Op::CreateThisForSuper, &[Reg(callee), Reg(new_target)]) => {
                let cache = self.read_caches.shared(op, 0, self.origin);
                self.emit(CreateThisForSuper, &[dst, callee, new_target, cache]);
            }
            (Op::SelectObject, &[Reg(this), Reg(result)]) => {
                self.emit(SelectObject, &[dst, this, result])
            }
            _ => {
                return Err(Error::Internal(format!(
                    "no instruction for {op:?} with {} operands",
                    args.len()
                )));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn emit<const N: usize>(&mut self, opcode: Opcode, operands: &[u32; N]) {
        self.assembler.emit(opcode, operands);
    }

    /// Where the next literal, regex or BigInt is in its pool.
    fn next_place(&mut self) -> u32 {
        *self.pool_places.next().expect("the pools have met the same instructions")
    }

    fn string(&self, string: LiteralString) -> Result<u32, TableError> {
        Ok(self.strings.string_id(string)?.0)
    }

    fn identifier(&self, name: LiteralString) -> Result<u32, TableError> {
        Ok(self.strings.identifier_id(name)?.0)
    }

    fn builtin(&self, builtin: Builtin) -> Result<u32, Error> {
        let missing = || Error::Internal(format!("HBC {} has no builtin {builtin:?}", self.target));
        builtin.number(self.target).map(u32::from).ok_or_else(missing)
    }

    fn has(&self, opcode: Opcode) -> bool {
        opcode.exists_in(self.target)
    }

    /// The first, if the target has it.
    fn either(&self, first: Opcode, second: Opcode) -> Opcode {
        if self.has(first) { first } else { second }
    }

    /// Where the target has an opcode for either mode, it takes strictness from the function's header.
    fn by_mode(&self, mode: Mode, [either_mode, sloppy, strict]: [Opcode; 3]) -> Opcode {
        let is_strict =
            mode == Mode::Strict || (mode == Mode::Own && self.function.signature.strict);
        self.either(either_mode, if is_strict { strict } else { sloppy })
    }

    fn read_by_id(
        &mut self,
        opcode: Opcode,
        access: Op,
        [dst, object]: [u32; 2],
        name: LiteralString,
    ) -> Result<(), TableError> {
        let id = self.identifier(name)?;
        let cache = self.read_caches.shared(access, id, self.origin);
        self.emit(opcode, &[dst, object, cache, id]);
        Ok(())
    }

    fn write_by_id(
        &mut self,
        opcode: Opcode,
        access: Op,
        [object, value]: [u32; 2],
        name: LiteralString,
    ) -> Result<(), TableError> {
        let id = self.identifier(name)?;
        let cache = self.write_caches.shared(access, id, self.origin);
        self.emit(opcode, &[object, value, cache, id]);
        Ok(())
    }

    fn private_access(&mut self, op: Op, dst: u32, args: &[Reg]) {
        let cache = self.private_caches.fresh();
        match op {
            Op::GetPrivate => self.emit(GetOwnPrivateBySym, &[dst, args[0].0, cache, args[1].0]),
            Op::PutPrivate => {
                self.emit(PutOwnPrivateBySym, &[args[0].0, args[1].0, cache, args[2].0])
            }
            _ => self.emit(PrivateIsIn, &[dst, args[0].0, args[1].0, cache]),
        }
    }

    fn constant(&mut self, dst: u32, constant: Constant) -> Result<(), TableError> {
        match constant {
            Constant::Undefined => self.emit(LoadConstUndefined, &[dst]),
            Constant::Null => self.emit(LoadConstNull, &[dst]),
            Constant::Uninitialized => self.emit(LoadConstEmpty, &[dst]),
            Constant::Bool(true) => self.emit(LoadConstTrue, &[dst]),
            Constant::Bool(false) => self.emit(LoadConstFalse, &[dst]),
            Constant::String(string) => self.emit(LoadConstString, &[dst, self.string(string)?]),
            Constant::Number(number) => match number.as_integer() {
                Some(0) => self.emit(LoadConstZero, &[dst]),
                Some(small @ 1..=255) => self.emit(LoadConstUInt8, &[dst, small as u32]),
                Some(integer) => self.emit(LoadConstInt, &[dst, integer as u32]),
                None => self.assembler.emit_double(dst, number.get()),
            },
        }
        Ok(())
    }

    fn object(&mut self, dst: u32, count: u32, parent: &[Reg]) {
        let (keys, values) = (self.next_place(), self.next_place());
        match parent {
            _ if !self.target.has_shapes() => {
                self.emit(NewObjectWithBuffer, &[dst, count, count, keys, values])
            }
            &[Reg(parent)] => self.emit(NewObjectWithBufferAndParent, &[dst, parent, keys, values]),
            _ => self.emit(NewObjectWithBuffer, &[dst, keys, values]),
        }
    }

    fn function_environment(&mut self, dst: u32, size: u32) {
        if !self.target.has_sized_environments() {
            // The size is in the function's header, so it must do for all of its environments.
            self.environment_size = size.max(self.environment_size);
            self.emit(CreateEnvironment, &[dst]);
        } else {
            self.emit(CreateFunctionEnvironment, &[dst, size]);
        }
    }

    fn closure_opcode(&self, kind: FunctionKind) -> Opcode {
        match kind {
            FunctionKind::Normal => CreateClosure,
            FunctionKind::Generator => self.either(CreateGeneratorClosure, CreateClosure),
            FunctionKind::Async => self.either(CreateAsyncClosure, CreateClosure),
        }
    }

    fn native_yield(&mut self, dst: u32, value: u32, is_return: u32) {
        let resume = self.assembler.new_label();
        self.assembler.jump(SaveGenerator, resume, &[]);
        self.emit(Ret, &[value]);
        self.assembler.bind(resume);
        self.emit(ResumeGenerator, &[dst, is_return]);
    }

    fn switch(&mut self, table: u32, value: u32) -> Result<(), TableError> {
        let table = &self.function.jump_tables[table as usize];
        let labels = table.cases.iter().map(|label| label.0);
        match &table.keys {
            Keys::Integers(min) => {
                self.assembler.switch(value, table.default.0, *min, &labels.collect::<Vec<_>>())
            }
            Keys::Strings { strings, number } => {
                let case =
                    |(&string, label)| Ok(StringCase { string: self.string(string)?, label });
                let cases: Vec<_> =
                    strings.iter().zip(labels).map(case).collect::<Result<_, TableError>>()?;
                self.assembler.string_switch(value, table.default.0, &cases, *number);
            }
        }
        Ok(())
    }

    fn branch(
        &mut self,
        test: Test,
        when: bool,
        Label(to): Label,
        args: &[Reg],
    ) -> Result<(), Error> {
        match test {
            Test::Truthy => {
                self.assembler.jump(if when { JmpTrue } else { JmpFalse }, to, &[args[0].0])
            }
            Test::Undefined if when => self.assembler.jump(JmpUndefined, to, &[args[0].0]),
            // These two take the VM under half as long as one `JStrictNotEqual`.
            Test::Undefined => {
                let next = self.assembler.new_label();
                self.assembler.jump(JmpUndefined, next, &[args[0].0]);
                self.assembler.jump(Jmp, to, &[]);
                self.assembler.bind(next);
            }
            Test::Builtin(builtin) => {
                let operands = [self.builtin(builtin)?, args[0].0];
                self.assembler.jump(
                    if when { JmpBuiltinIs } else { JmpBuiltinIsNot },
                    to,
                    &operands,
                );
            }
            Test::TypeOf(types) => {
                let types = if when { types } else { types.complement() };
                self.assembler.jump(JmpTypeOfIs, to, &[args[0].0, types.0.into()]);
            }
            Test::Compare(operator, operands) => {
                let [if_true, if_false] = jump_opcodes(operator, operands);
                // There is no numeric `>`, but numbers do not mind being read the other way round.
                let is_mirrored = operands == Operands::Numbers
                    && matches!(operator, BinaryOp::Greater | BinaryOp::GreaterEqual);
                let args =
                    if is_mirrored { [args[1].0, args[0].0] } else { [args[0].0, args[1].0] };
                self.assembler.jump(if when { if_true } else { if_false }, to, &args);
            }
        }
        Ok(())
    }
}

/// The jumps for when a comparison holds, and for when it does not.
fn jump_opcodes(operator: BinaryOp, operands: Operands) -> [Opcode; 2] {
    match (operator, operands) {
        (BinaryOp::Less | BinaryOp::Greater, Operands::Numbers) => [JLessN, JNotLessN],
        (BinaryOp::LessEqual | BinaryOp::GreaterEqual, Operands::Numbers) => {
            [JLessEqualN, JNotLessEqualN]
        }
        (BinaryOp::Less, _) => [JLess, JNotLess],
        (BinaryOp::LessEqual, _) => [JLessEqual, JNotLessEqual],
        (BinaryOp::Greater, _) => [JGreater, JNotGreater],
        (BinaryOp::GreaterEqual, _) => [JGreaterEqual, JNotGreaterEqual],
        (BinaryOp::Equal, _) => [JEqual, JNotEqual],
        (BinaryOp::NotEqual, _) => [JNotEqual, JEqual],
        (BinaryOp::StrictEqual, _) => [JStrictEqual, JStrictNotEqual],
        (BinaryOp::StrictNotEqual, _) => [JStrictNotEqual, JStrictEqual],
        _ => unreachable!("only comparisons are lowered to jumps"),
    }
}

fn unary_opcode(operator: UnaryOp) -> Opcode {
    match operator {
        UnaryOp::Negate => Negate,
        UnaryOp::Not => Not,
        UnaryOp::BitNot => BitNot,
        UnaryOp::TypeOf => TypeOf,
        UnaryOp::Increment => Inc,
        UnaryOp::Decrement => Dec,
        UnaryOp::ToNumber => ToNumber,
        UnaryOp::ToNumeric => ToNumeric,
        UnaryOp::ToInt32 => ToInt32,
        UnaryOp::ToUint32 => ToUint32,
        UnaryOp::ToSloppyThis => CoerceThisNS,
        UnaryOp::ToPropertyKey => ToPropertyKey,
        UnaryOp::AddEmptyString => AddEmptyString,
        UnaryOp::Parent => LoadParentNoTraps,
        UnaryOp::CheckInitialized => ThrowIfEmpty,
    }
}

fn binary_opcode(operator: BinaryOp, operands: Operands) -> Opcode {
    let by_operands = |any, numbers| if operands == Operands::Numbers { numbers } else { any };
    match operator {
        BinaryOp::Equal => Eq,
        BinaryOp::NotEqual => Neq,
        BinaryOp::StrictEqual => StrictEq,
        BinaryOp::StrictNotEqual => StrictNeq,
        BinaryOp::Less => Less,
        BinaryOp::LessEqual => LessEq,
        BinaryOp::Greater => Greater,
        BinaryOp::GreaterEqual => GreaterEq,
        BinaryOp::Add if operands == Operands::Strings => AddS,
        BinaryOp::Add => by_operands(Add, AddN),
        BinaryOp::Subtract => by_operands(Sub, SubN),
        BinaryOp::Multiply => by_operands(Mul, MulN),
        BinaryOp::Divide => by_operands(Div, DivN),
        BinaryOp::Remainder => Mod,
        BinaryOp::ShiftLeft => LShift,
        BinaryOp::ShiftRight => RShift,
        BinaryOp::ShiftRightUnsigned => URshift,
        BinaryOp::BitAnd => BitAnd,
        BinaryOp::BitOr => BitOr,
        BinaryOp::BitXor => BitXor,
        BinaryOp::In => IsIn,
        BinaryOp::InstanceOf => InstanceOf,
    }
}
