//! A hand-assembled program that uses most of the format.

use super::*;
use crate::hbc::Opcode::*;
use crate::target::Family;

/// Only the offsets in this text matter: the sample's locations point into it.
pub const SOURCE: &str = "var é = '😀'; function fail() {\r\n  throw Error();\n}\n'😀', fail();";

fn offset_of(text: &str) -> u32 {
    SOURCE.rfind(text).unwrap() as u32
}

pub fn sample(target: Target) -> Module {
    let mut module = empty_module(target);
    let global = assemble(target, |code| {
        print_values(code, &mut module);
        switch_and_catch(code, &mut module);
    });
    let global = Function { read_cache_size: 4, ..function(global.unwrap()) };
    let fail = fail(&mut module);
    module.functions = vec![Function { name: add_string(&mut module, "global"), ..global }, fail];
    module.function_sources = vec![(1, add_string(&mut module, "function fail() {}"))];
    module
}

/// Calls r1 with r2, while r3 is `undefined`.
fn print(code: &mut Assembler) {
    code.emit(Call2, &[2, 1, 3, 2]);
}

fn print_values(code: &mut Assembler, module: &mut Module) {
    code.emit(GetGlobalObject, &[0]);
    code.emit(TryGetById, &[1, 0, 1, add_identifier(module, "print")]);
    code.emit(LoadConstUndefined, &[3]);

    let text = Literal::String(add_string(module, "é\u{1b}[0m"));
    let elements = [Literal::Number(-1.0), Literal::Number(0.5), Literal::Bool(true), text];
    code.emit(NewArrayWithBuffer, &[2, 4, 4, module.literals.array(&elements)]);
    print(code);

    let key = add_identifier(module, "key");
    let keys = module.literals.object_keys(&[Literal::String(key), Literal::Number(3.0)]);
    let values = module.literals.object_values(&[Literal::Number(1e21), Literal::Null]);
    match module.target.family() {
        Family::Classic => code.emit(NewObjectWithBuffer, &[2, 2, 2, keys, values]),
        Family::Static => code.emit(NewObjectWithBuffer, &[2, keys, values]),
    }
    code.emit(GetByIdShort, &[2, 2, 2, key]);
    print(code);

    code.emit(LoadConstBigInt, &[2, module.bigints.add(&[0x00, 0xff])]);
    print(code);
    code.emit(LoadConstString, &[2, add_units(module, &[0xd800, 0x22])]);
    code.emit_double(2, f64::NEG_INFINITY);
    print(code);
}

fn switch_and_catch(code: &mut Assembler, module: &mut Module) {
    let [done, chosen, caught] = [0, 1, 2];
    code.emit(LoadConstInt, &[2, 6]);
    code.switch(2, done, 5, &[done, chosen]);
    code.bind(done);
    code.emit(Ret, &[3]);

    code.bind(chosen);
    match module.target.family() {
        Family::Classic => code.emit(CreateEnvironment, &[4]),
        Family::Static => code.emit(CreateTopLevelEnvironment, &[4, 0]),
    }
    code.emit(CreateClosure, &[4, 4, 1]);
    code.set_handler(Some(caught));
    code.locate(offset_of("fail()"));
    code.emit(Call1, &[2, 4, 3]);
    code.set_handler(None);

    code.bind(caught);
    code.emit(Catch, &[2]);
    code.emit(GetByIdShort, &[2, 2, 3, add_identifier(module, "stack")]);
    print(code);
    code.jump(JmpTrue, done, &[0]);
    code.emit(Unreachable, &[]);
}

fn fail(module: &mut Module) -> Function {
    let code = assemble(module.target, |code| {
        code.emit(GetGlobalObject, &[0]);
        code.emit(TryGetById, &[1, 0, 1, add_identifier(module, "Error")]);
        code.locate(offset_of("Error()"));
        code.emit(Call1, &[1, 1, 0]);
        code.locate(offset_of("throw"));
        code.emit(Throw, &[1]);
    });
    Function {
        name: add_string(module, "fail"),
        read_cache_size: 2,
        strict: true,
        invoke: Invoke::CallOnly,
        source_offset: offset_of("function"),
        ..function(code.unwrap())
    }
}
