//! Each kind of damage, in a file that is otherwise sound.

use pretty_assertions::assert_eq;

use super::verify;
use crate::hbc::Opcode::*;
use crate::hbc::tests::sample::sample;
use crate::hbc::tests::{
    Random, add_identifier, add_string, assemble, empty_module, function, mutate, seal,
};
use crate::hbc::{
    Assembler, Builtin, BytecodeFile, Code, DebugInfo, Handler, Literal, Module, Opcode, Position,
    Section, StringCase, write,
};
use crate::{BytecodeError, Inventory, Target, disassemble, list_strings};

const STATIC: [Target; 2] = [Target::Hbc98, Target::Hbc99];

/// Function 1 has this code between a `Debugger`, which takes one byte, and a `Ret`.
/// String 1 is an identifier, and string 2 is not.
fn module_with(target: Target, build: impl FnOnce(&mut Assembler, &mut Module)) -> Module {
    let mut module = empty_module(target);
    add_identifier(&mut module, "name");
    add_string(&mut module, "text");
    let global = assemble(target, |code| code.emit(Ret, &[0]));
    let code = assemble(target, |code| {
        code.bind(0);
        code.emit(Debugger, &[]);
        build(code, &mut module);
        code.emit(Ret, &[0]);
    });
    module.functions = vec![function(global.unwrap()), function(code.unwrap())];
    module
}

fn emitting(target: Target, opcode: Opcode, operands: &[u32]) -> Module {
    module_with(target, |code, _| code.emit(opcode, operands))
}

#[track_caller]
fn accepts(module: &Module) {
    assert_eq!(verify(&write(module).unwrap()), Ok(()), "HBC {}", module.target);
}

#[track_caller]
fn refuses_bytes(bytes: &[u8], cause: &str) {
    match verify(bytes) {
        Err(BytecodeError::Damaged(how)) if how.starts_with(cause) => {}
        other => panic!("expected {cause:?}, not {other:?}"),
    }
}

#[track_caller]
fn refuses(module: &Module, cause: &str) {
    refuses_bytes(&write(module).unwrap(), cause);
}

/// The cause must be at the instruction after the `Debugger`.
#[track_caller]
fn refuses_instruction(module: &Module, cause: &str) {
    refuses(module, &format!("function 1, offset 1: {cause}"));
}

/// The module's file with these bytes put into a section, and with the right hash.
fn patched(module: &Module, section: Section, offset: usize, patch: &[u8]) -> Vec<u8> {
    let mut bytes = write(module).unwrap();
    let file = BytecodeFile::parse(&bytes).unwrap();
    let start = file.offset_of(file.section(section)).unwrap() + offset;
    bytes[start..start + patch.len()].copy_from_slice(patch);
    seal(&mut bytes);
    bytes
}

fn with_debug_info(mut module: Module) -> Module {
    let files = ["a.js".to_owned()];
    let locate = |column| Position { column, ..Position::default() };
    module.debug_info = Some(DebugInfo::new(module.target, &module.functions, &files, locate));
    module
}

#[test]
fn checks_opcodes_and_the_end_of_a_function() {
    for &target in Target::ALL {
        let changed = |change: fn(&mut Vec<u8>)| {
            let mut module = module_with(target, |_, _| {});
            change(&mut module.functions[1].code.bytes);
            module
        };
        accepts(&changed(|_| {}));
        refuses_instruction(&changed(|code| code[1] = 250), &format!("HBC {target} has no opcode"));
        refuses_instruction(&changed(|code| code.truncate(2)), "the function ends inside");
        refuses(&changed(|code| code.truncate(1)), "function 1, offset 0: control runs off");
        refuses(&changed(Vec::clear), "function 1, offset 0: control runs off");

        let mut module = module_with(target, |code, _| code.jump(JmpTrue, 0, &[0]));
        module.functions[1].code.bytes.truncate(4);
        refuses_instruction(&module, "control runs off");
    }
}

#[test]
fn lets_a_function_end_where_hermesc_does() {
    for &target in Target::ALL {
        let ending_in = |opcode, operands: &[u32]| {
            let mut module = emitting(target, opcode, operands);
            let code = &mut module.functions[1].code.bytes;
            code.truncate(code.len() - 2);
            module
        };
        let calling = |builtin: Builtin| {
            ending_in(CallBuiltin, &[0, builtin.number(target).unwrap().into(), 2])
        };
        accepts(&calling(Builtin::ThrowTypeError));
        refuses_instruction(&calling(Builtin::Apply), "control runs off");

        let mut placeholder = module_with(target, |_, _| {});
        placeholder.functions[1].code.bytes.clear();
        placeholder.functions[1].frame_size = 0;
        for module in [ending_in(Call1, &[0; 3]), placeholder] {
            assert_eq!(verify(&write(&module).unwrap()).is_ok(), STATIC.contains(&target));
        }
    }
}

#[test]
fn checks_registers_and_arguments_against_the_frame() {
    for &target in Target::ALL {
        accepts(&emitting(target, Mov, &[23, 23]));
        refuses_instruction(&emitting(target, Mov, &[0, 24]), "register r24 is outside");
        refuses_instruction(&emitting(target, Mov, &[70_000, 0]), "register r70000 is outside");

        let most = 24 - target.call_header_registers();
        let builtin = Builtin::Apply.number(target).unwrap().into();
        for (opcode, callee) in [(Call, 0), (Construct, 0), (CallBuiltin, builtin)] {
            accepts(&emitting(target, opcode, &[0, callee, most]));
            refuses_instruction(
                &emitting(target, opcode, &[0, callee, most + 1]),
                "a call needs 25",
            );
            refuses_instruction(
                &emitting(target, opcode, &[0, callee, 0]),
                "a call has no argument",
            );
        }
        let mut module = emitting(target, Call2, &[0; 4]);
        module.functions[1].frame_size = target.call_header_registers() + 2;
        accepts(&module);
        module.functions[1].frame_size -= 1;
        refuses_instruction(&module, "a call needs");
    }
}

#[test]
fn checks_each_header_of_a_shared_body() {
    let mut module = emitting(Target::Hbc99, Mov, &[9, 0]);
    module.functions.push(module.functions[1].clone());
    module.functions[2].frame_size = 9;
    refuses(&module, "function 2, offset 1: register r9 is outside the frame of 9");
}

#[test]
fn checks_cache_indices() {
    for &target in Target::ALL {
        let put = if PutById.exists_in(target) { PutById } else { PutByIdStrict };
        let cases =
            [(GetByIdShort, 1, "read"), (put, 1, "write"), (GetOwnPrivateBySym, 0, "private")];
        for (opcode, last, cache) in cases.into_iter().filter(|case| case.0.exists_in(target)) {
            let with_index = |index| {
                let mut module = emitting(target, opcode, &[0, 0, index, last]);
                let function = &mut module.functions[1];
                function.read_cache_size = if cache == "read" { 3 } else { 9 };
                function.write_cache_size = if cache == "write" { 3 } else { 9 };
                function.private_cache_size = if cache == "private" { 3 } else { 9 };
                module
            };
            accepts(&with_index(2));
            refuses_instruction(&with_index(3), &format!("entry 3 is outside the {cache}"));
        }
    }
}

#[test]
fn checks_jumps_cases_and_handlers() {
    for &target in Target::ALL {
        // Before the function, into the jump itself, and to the end.
        for distance in [-2_i8, 1, 4] {
            let mut module = module_with(target, |code, _| code.jump(Jmp, 0, &[]));
            module.functions[1].code.bytes[2] = distance as u8;
            refuses_instruction(&module, &format!("a jump leads to offset {}", distance + 1));
        }

        let with_switch = |change: fn(&mut Code)| {
            let mut module = module_with(target, |code, _| code.switch(0, 0, 5, &[0, 0]));
            change(&mut module.functions[1].code);
            module
        };
        accepts(&with_switch(|_| {}));
        refuses_instruction(&with_switch(|code| code.jump_tables[4] -= 1), "a case leads to");
        refuses_instruction(&with_switch(|code| code.bytes[7] -= 1), "a jump leads to");
        refuses_instruction(&with_switch(|code| code.bytes[5] = 1), "a jump table lies outside");
        refuses_instruction(&with_switch(|code| code.bytes[15] = 7), "a jump table lies outside");

        let with_handler = |start, end, catch| {
            let mut module = module_with(target, |_, _| {});
            module.functions[1].code.handlers.push(Handler { start, end, target: catch });
            module
        };
        accepts(&with_handler(1, 3, 0));
        refuses_instruction(&with_handler(1, 0, 0), "a handler covers 1..0");
        refuses_instruction(&with_handler(1, 2, 0), "a handler covers 1..2");
        refuses_instruction(&with_handler(1, 3, 2), "a handler leads to offset 2");
        refuses_instruction(&with_handler(1, 3, 3), "a handler leads to offset 3");
    }
}

#[test]
fn checks_switches_on_strings() {
    for target in STATIC {
        let switching = |switches: &[(u32, u32)]| {
            let module = module_with(target, |code, _| {
                for &(number, string) in switches {
                    code.string_switch(0, 0, &[StringCase { string, label: 0 }], number);
                }
            });
            Module { string_switch_count: 2, ..module }
        };
        accepts(&switching(&[(1, 2), (0, 1)]));
        refuses_instruction(&switching(&[(2, 2)]), "string switch 2 is out of bounds");
        refuses_instruction(&switching(&[(0, 3)]), "string 3 is out of bounds");
        refuses(&switching(&[(0, 1), (0, 2)]), "function 1, offset 19: another switch");
        refuses(&Module { string_switch_count: u32::MAX, ..switching(&[]) }, "it is too small");
    }
}

#[test]
fn checks_every_id() {
    for &target in Target::ALL {
        let spawn_async = Builtin::SpawnAsync.number(target).unwrap().into();
        accepts(&emitting(target, GetBuiltinClosure, &[0, spawn_async]));
        let cases: [(Opcode, &[u32], &str); 7] = [
            (LoadConstString, &[0, 3], "string 3 is out of bounds"),
            (CreateClosure, &[0, 0, 2], "function 2 is out of bounds"),
            (LoadConstBigInt, &[0, 0], "bigint 0 is out of bounds"),
            (CreateRegExp, &[0, 2, 2, 0], "regex 0 is out of bounds"),
            (DeclareGlobalVar, &[2], "string 2 names a property, but is no identifier"),
            (GetBuiltinClosure, &[0, 61], "GetBuiltinClosure has no built-in 61"),
            (CallBuiltin, &[0, spawn_async, 1], "CallBuiltin has no built-in"),
        ];
        for (opcode, operands, cause) in cases {
            refuses_instruction(&emitting(target, opcode, operands), cause);
        }
    }
}

#[test]
fn checks_literals() {
    for &target in Target::ALL {
        let array = |element, count| {
            module_with(target, |code, module| {
                code.emit(
                    NewArrayWithBuffer,
                    &[0, count, count, module.literals.array(&[element])],
                );
            })
        };
        accepts(&array(Literal::String(2), 1));
        refuses_instruction(&array(Literal::String(2), 2), "a literal runs past its buffer");
        refuses_instruction(&array(Literal::String(3), 1), "string 3 is out of bounds");

        let object = |key| {
            module_with(target, |code, module| {
                let keys = module.literals.object_keys(&[key]);
                let values = module.literals.object_values(&[Literal::Null]);
                if STATIC.contains(&target) {
                    code.emit(NewObjectWithBuffer, &[0, keys, values]);
                } else {
                    code.emit(NewObjectWithBuffer, &[0, 1, 1, keys, values]);
                }
            })
        };
        accepts(&object(Literal::String(1)));
        refuses_instruction(&object(Literal::String(2)), "string 2 names a property");
        refuses_instruction(&object(Literal::Bool(true)), "a key is neither");
    }
    refuses_instruction(&emitting(Target::Hbc99, NewObjectWithBuffer, &[0; 3]), "shape 0 is out");
    refuses_instruction(&emitting(Target::Hbc98, CacheNewObject, &[0; 4]), "shape 0 is out");
}

#[test]
fn checks_the_tables() {
    use Section::*;
    for &target in Target::ALL {
        let mut module = sample(target);
        module.function_sources.push((0, 0));
        accepts(&module);
        let cases: [(Section, usize, &[u8], &str); 13] = [
            (Header, 36, &[9], "function 9 is out of bounds"),
            (Header, 41, &[9], "its section of function headers runs past"),
            (StringKinds, 0, &[9], "its string kinds do not match"),
            (IdentifierHashes, 0, &[0; 4], "identifier 1 has the wrong hash"),
            (SmallStrings, 6, &[9], "string 1 runs past"),
            (SmallStrings, 8, &[3], "string 2 is UTF-16 at an odd offset"),
            (StringStorage, 0, &[0xe9], "string 1 is not ASCII"),
            (BigInts, 4, &[3], "bigint 0 runs past"),
            (FunctionSources, 8, &[2], "the function sources: function 2 is out"),
            (FunctionSources, 4, &[99], "the function sources: string 99 is out"),
            (FunctionSources, 0, &[1, 0, 0, 0, 0, 0, 0, 0, 0], "the function sources are out of"),
            (DebugInfo, 0, &[1], "its debug info runs past"),
            (
                FunctionHeaders,
                if STATIC.contains(&target) { 14 } else { 18 },
                &[9],
                "function 1 runs",
            ),
        ];
        for (section, offset, patch, cause) in cases {
            refuses_bytes(&patched(&module, section, offset, patch), cause);
        }
    }
    let module = module_with(Target::Hbc99, |_, _| {});
    refuses_bytes(&patched(&module, FunctionHeaders, 18, &[9]), "the name of function 1: string");
    refuses_bytes(&patched(&module, FunctionHeaders, 19, &[0xff]), "function 1: it has 59 typed");
    // The source's hash, which starts at byte 12, is made to spell `Ret r0`.
    let ret = &module.functions[0].code.bytes;
    let mut source_hash = [0; 20];
    source_hash[..2].copy_from_slice(ret);
    let module = Module { source_hash, ..module };
    refuses_bytes(&patched(&module, FunctionHeaders, 0, &[12, 0]), "function 0: its body lies");
}

#[test]
fn checks_the_debug_info() {
    for (&target, header) in Target::ALL.iter().zip([20, 28, 16, 16]) {
        let module = with_debug_info(sample(target));
        accepts(&module);
        let bytes = write(&module).unwrap();
        let file = BytecodeFile::parse(&bytes).unwrap();
        let size = |section| file.section(section).len();
        let damaged = |offset, byte| patched(&module, Section::DebugInfo, offset, &[byte]);
        refuses_bytes(&damaged(header + 4, 5), "its debug info has a file name outside");
        refuses_bytes(&damaged(header + 16, 1), "its debug info has a region");
        refuses_bytes(&damaged(size(Section::DebugInfo) - 1, 0), "its debug info has a stream");
        if STATIC.contains(&target) {
            let last_word = size(Section::FunctionInfo) - 4;
            let bytes = patched(&module, Section::FunctionInfo, last_word, &[1]);
            refuses_bytes(&bytes, "function 1: its locations are at byte 1");
        }
    }
}

#[test]
fn refuses_bodies_that_overlap_without_walking_each() {
    let target = Target::Hbc89;
    let code = assemble(target, |code| {
        for _ in 0..1_000 {
            code.emit(Unreachable, &[]);
        }
    });
    let module = Module { functions: vec![function(code.unwrap()); 100], ..empty_module(target) };
    accepts(&module);
    let mut bytes = write(&module).unwrap();
    // The fifth byte of a header is the lowest of its body's size.
    for (size, header) in (0..100).zip(bytes[128..].chunks_mut(16)) {
        header[4] = size;
    }
    seal(&mut bytes);
    assert!(verify(&bytes).unwrap_err().to_string().contains("overlap"));
}

#[test]
fn every_view_opens_a_mutant_that_passes() {
    let mut random = Random(5);
    for &target in Target::ALL {
        let original = write(&with_debug_info(sample(target))).unwrap();
        let mut passed = 0;
        for _ in 0..1_000 {
            let mutant = mutate(&original, &mut random);
            let opened = [
                disassemble(&mutant).is_ok(),
                list_strings(&mutant, &Default::default()).is_ok(),
                Inventory::read(&mutant).is_ok(),
            ];
            if verify(&mutant).is_ok() {
                assert_eq!(opened, [true; 3]);
                passed += 1;
            }
        }
        assert!((50..700).contains(&passed), "{passed} mutants of HBC {target} passed");
    }
}
