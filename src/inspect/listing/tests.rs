//! The listing of a known file. Whatever the bytes, there is a listing or an error.

use pretty_assertions::assert_eq;

use super::disassemble;
use crate::Target;
use crate::hbc::tests::{
    Random, assemble, empty_module, file_of, function, mutate, sample::sample,
};
use crate::hbc::{BytecodeError, Code, Handler, Module, Opcode, write};

#[test]
fn says_what_is_wrong_with_a_file() {
    let good = write(&sample(Target::Hbc99)).unwrap();
    let error = |change: fn(&mut Vec<u8>)| {
        let mut bytes = good.clone();
        change(&mut bytes);
        disassemble(&bytes).unwrap_err()
    };
    assert_eq!(error(Vec::clear), BytecodeError::NotBytecode);
    assert_eq!(error(|bytes| bytes[8] = 94), BytecodeError::UnsupportedVersion(94));
    assert!(error(|bytes| bytes[200] ^= 1).to_string().contains("SHA-1"));
    assert!(error(|bytes| bytes.push(0)).to_string().contains("its header says"));
    for length in 8..good.len() {
        assert!(matches!(disassemble(&good[..length]), Err(BytecodeError::Truncated { .. })));
    }
}

#[test]
fn survives_mutation() {
    let mut random = Random(2);
    for &target in Target::ALL {
        let original = write(&sample(target)).unwrap();
        let mut listed = 0;
        for _ in 0..1_000 {
            if let Ok(listing) = disassemble(&mutate(&original, &mut random)) {
                assert!(listing.chars().all(|c| c == '\n' || !c.is_control()));
                listed += 1;
            }
        }
        assert!((100..900).contains(&listed), "{listed} mutants of HBC {target} were listed");
    }
}

#[test]
fn refuses_switches_that_all_claim_one_large_table() {
    let target = Target::Hbc99;
    let mut code = assemble(target, |code| {
        code.bind(0);
        for _ in 0..50 {
            code.switch(0, 0, 0, &[0]);
        }
    })
    .unwrap();
    code.jump_tables.resize(2_000, 0);
    // The last operand is the highest case.
    for switch in code.bytes.chunks_mut(18) {
        switch[14] = 255;
    }
    let error = disassemble(&file_of(target, code)).unwrap_err();
    assert!(error.to_string().contains("overlap"), "{error}");
}

#[test]
fn refuses_to_list_one_body_over_and_over() {
    let mut module = empty_module(Target::Hbc89);
    let handlers = vec![Handler { start: 0, end: 1, target: 0 }];
    let code = Code { bytes: vec![0; 1_000], handlers, ..Code::default() };
    module.functions = vec![function(code); 100];
    let error = disassemble(&write(&module).unwrap()).unwrap_err();
    assert!(error.to_string().contains("overlap"), "{error}");
}

#[test]
fn lists_the_sample() {
    let listing = disassemble(&write(&sample(Target::Hbc99)).unwrap()).unwrap();
    assert_eq!(listing, include_str!("sample.txt").replace('\r', ""));
}

#[test]
fn lists_the_same_literals_for_every_target() {
    for &target in Target::ALL {
        let listing = disassemble(&write(&sample(target)).unwrap()).unwrap();
        let literals: Vec<_> = listing.lines().filter_map(|line| line.split("; ").nth(1)).collect();
        assert_eq!(literals, [r#"[-1, 0.5, true, "é\x1b[0m"]"#, r#"{"key": 1e21, 3: null}"#]);
    }
}

#[test]
fn lists_a_shared_body_once() {
    let code = assemble(Target::Hbc99, |code| code.emit(Opcode::Ret, &[0])).unwrap();
    let module = Module { functions: vec![function(code); 2], ..empty_module(Target::Hbc99) };
    let listing = disassemble(&write(&module).unwrap()).unwrap();
    assert!(listing.ends_with("    shares the body of f0\n"));
}
