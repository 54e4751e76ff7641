//! The opcode table and the assembler.

use pretty_assertions::assert_eq;

use super::*;
use crate::hbc::Opcode::*;
use crate::hbc::instructions::Case;
use crate::hbc::opcode::{Form, Operand};

fn forms(target: Target) -> impl Iterator<Item = &'static Form> {
    (0..=u8::MAX).filter_map(move |number| Form::from_number(number, target))
}

fn pad(code: &mut Assembler, bytes: usize) {
    for _ in 0..bytes {
        code.emit(Debugger, &[]);
    }
}

#[test]
fn numbers_opcodes_without_gaps() {
    for (&target, count) in Target::ALL.iter().zip([190, 192, 219, 220]) {
        assert!(forms(target).map(|form| form.number).eq(0..count), "HBC {target}");
    }
}

#[test]
fn widens_each_short_jump_by_its_address_alone() {
    for &target in Target::ALL {
        for short in forms(target).filter(|form| form.operands.first() == Some(&Operand::Addr8)) {
            let long = short.wider.unwrap().form(target).unwrap();
            assert_eq!(long.operands, [&[Operand::Addr32], &short.operands[1..]].concat());
        }
    }
}

#[test]
fn reads_back_the_largest_operands_of_every_form() {
    for &target in Target::ALL {
        for form in forms(target).filter(|form| form.is_plain) {
            let largest =
                |(index, kind): (u32, &Operand)| (u32::MAX >> (32 - 8 * kind.size())) - index;
            let operands: Vec<u32> = (0..).zip(form.operands).map(largest).collect();
            let code = assemble(target, |code| code.emit(form.opcode, &operands)).unwrap();
            let file = file_of(target, code);
            let [read] = global_instructions(&file)[..] else { panic!("{form:?}") };
            assert_eq!(read.opcode, form.opcode);
            assert!((0..operands.len()).map(|index| read.operand(index)).eq(operands));
        }
    }
}

#[test]
fn picks_the_narrowest_form() {
    let cases: &[(Opcode, &[u32], Opcode)] = &[
        (GetByIdShort, &[0, 0, 0, 255], GetByIdShort),
        (GetByIdShort, &[0, 0, 0, 256], GetById),
        (GetByIdShort, &[0, 0, 0, 65_535], GetById),
        (GetByIdShort, &[0, 0, 0, 65_536], GetByIdLong),
        (Mov, &[255, 255], Mov),
        (Mov, &[0, 256], MovLong),
        (StoreToEnvironment, &[0, 256, 0], StoreToEnvironmentL),
        (CreateClosure, &[0, 0, 65_536], CreateClosureLongIndex),
        (CallBuiltin, &[0, 0, 256], CallBuiltinLong),
    ];
    for &target in Target::ALL {
        for &(opcode, operands, expected) in cases {
            let file =
                file_of(target, assemble(target, |code| code.emit(opcode, operands)).unwrap());
            assert_eq!(global_instructions(&file)[0].opcode, expected);
        }
    }
}

#[test]
fn reports_the_first_mistake() {
    use FormatError::*;
    let error = |build: fn(&mut Assembler)| assemble(Target::Hbc99, build).unwrap_err();
    assert_eq!(error(|code| code.emit(PutById, &[])), MissingOpcode(PutById, Target::Hbc99));
    assert_eq!(error(|code| code.emit(Ret, &[0, 1])), WrongOperands(Ret, vec![0, 1]));
    assert_eq!(error(|code| code.emit(Jmp, &[2])), WrongOperands(Jmp, vec![2]));
    assert_eq!(error(|code| code.jump(Ret, 0, &[])), WrongOperands(Ret, vec![]));
    assert_eq!(error(|code| code.switch(0, 0, 9, &[])), WrongOperands(UIntSwitchImm, vec![0, 9]));
    assert_eq!(error(|code| code.emit(Call, &[0, 0, 256])), OperandTooWide(Call, vec![0, 0, 256]));
    assert_eq!(error(|code| code.jump(JmpTrue, 0, &[256])), OperandTooWide(JmpTrue, vec![256]));
    assert_eq!(
        error(|code| code.emit_double(256, 0.5)),
        OperandTooWide(LoadConstDouble, vec![256])
    );
    assert_eq!(error(|code| code.jump(Jmp, 3, &[])), BadLabel(3));
    for (first, second) in [(8, 9), (1, 1)] {
        let code = assemble(Target::Hbc99, |code| {
            code.bind(first);
            code.bind(second);
        });
        assert_eq!(code, Err(BadLabel(first)));
    }
}

#[test]
fn keeps_jumps_short_up_to_their_reach() {
    let jump = |before, after| {
        let code = assemble(Target::Hbc89, |code| {
            code.bind(0);
            pad(code, before);
            code.jump(Jmp, if before > 0 { 0 } else { 1 }, &[]);
            pad(code, after);
            code.bind(1);
            pad(code, 1);
        });
        global_instructions(&file_of(Target::Hbc89, code.unwrap()))[before].opcode
    };
    assert_eq!([jump(0, 125), jump(0, 126)], [Jmp, JmpLong]);
    assert_eq!([jump(128, 0), jump(129, 0)], [Jmp, JmpLong]);
}

/// Widens any jump that is out of reach until none is, which takes quadratic time.
fn widths_by_iteration(targets: &[usize], padding: &[usize]) -> Vec<Opcode> {
    let mut widths = vec![Jmp; targets.len()];
    loop {
        let size = |index: usize| padding[index] as i64 + if widths[index] == Jmp { 2 } else { 5 };
        let address = |index: usize| (0..index).map(size).sum::<i64>();
        let is_far = |index: usize| i8::try_from(address(targets[index]) - address(index)).is_err();
        match (0..targets.len()).find(|&index| widths[index] == Jmp && is_far(index)) {
            Some(index) => widths[index] = JmpLong,
            None => return widths,
        }
    }
}

/// Jump `n` is at label `n`, and has `padding[n]` bytes after it.
fn assemble_jumps(targets: &[usize], padding: &[usize]) -> Code {
    let mut code = Assembler::new(Target::Hbc99, targets.len());
    for (index, (&target, &padding)) in (0..).zip(targets.iter().zip(padding)) {
        code.bind(index);
        code.locate(index);
        code.jump(Jmp, target as u32, &[]);
        pad(&mut code, padding);
    }
    code.finish().unwrap()
}

#[test]
fn widens_the_fewest_jumps_and_lands_each() {
    let mut random = Random(1);
    for _ in 0..100 {
        let count = 1 + random.below(50);
        let targets: Vec<_> = (0..count).map(|_| random.below(count)).collect();
        let padding: Vec<_> = (0..count).map(|_| random.below(9)).collect();
        let code = assemble_jumps(&targets, &padding);
        let file = file_of(Target::Hbc99, code.clone());
        let mut jumps = global_instructions(&file);
        jumps.retain(|instruction| instruction.opcode != Debugger);
        assert!(jumps.iter().map(|jump| jump.opcode).eq(widths_by_iteration(&targets, &padding)));
        for ((jump, target), location) in jumps.iter().zip(targets).zip(code.locations) {
            assert_eq!(jump.operands().next(), Some(Value::Address(jumps[target].address)));
            assert_eq!(location.address, jump.address);
        }
    }
}

#[test]
fn follows_a_chain_in_which_each_widening_forces_the_next() {
    // Each jump goes 126 bytes, over its neighbour. Only the last two start out of reach.
    let count = 5_000;
    let targets: Vec<_> = (2..count).chain([0, 0]).collect();
    let code = assemble_jumps(&targets, &vec![61; count]);
    assert_eq!(code.bytes.len(), count * (61 + 5));
}

#[test]
fn merges_handler_ranges_and_drops_empty_ones() {
    let code = assemble(Target::Hbc96, |code| {
        for (handler, size) in [(Some(0), 2), (Some(1), 0), (None, 0), (Some(0), 3), (Some(1), 1)] {
            code.set_handler(handler);
            pad(code, size);
        }
        code.set_handler(None);
        code.bind(0);
        code.jump(Jmp, 1, &[]);
        code.set_handler(Some(0));
        pad(code, 200);
        code.bind(1);
        pad(code, 1);
    });
    let handlers = code.unwrap().handlers.into_iter().map(|h| (h.start, h.end, h.target));
    assert_eq!(handlers.collect::<Vec<_>>(), [(0, 5, 6), (5, 6, 211), (11, 212, 6)]);
}

#[test]
fn keeps_only_locations_that_say_something() {
    let code = assemble(Target::Hbc96, |code| {
        for (offset, size) in [(9, 0), (10, 1), (11, 0), (10, 1), (12, 1), (13, 0)] {
            code.locate(offset);
            pad(code, size);
        }
    });
    let locations = code.unwrap().locations.into_iter().map(|at| (at.address, at.source_offset));
    assert_eq!(locations.collect::<Vec<_>>(), [(0, 10), (2, 12)]);
}

#[test]
fn finds_jump_tables_at_any_alignment() {
    for (&target, padding) in Target::ALL.iter().zip(200..) {
        let code = assemble(target, |code| {
            code.bind(0);
            code.jump(Jmp, 1, &[]);
            code.switch(0, 0, 7, &[1, 0]);
            code.switch(0, 1, u32::MAX, &[0]);
            pad(code, padding);
            code.bind(1);
            pad(code, 1);
        });
        let file = file_of(target, code.unwrap());
        let instructions = global_instructions(&file);
        let end = instructions.last().unwrap().address;
        let cases: Vec<_> = instructions.iter().flat_map(Instruction::cases).collect();
        let expected = [(7, end), (8, 0), (u32::MAX, 0)];
        assert_eq!(
            cases,
            expected.map(|(case, address)| Case { value: Value::Unsigned(case), address })
        );
        assert_eq!(instructions[2].operands().nth(2), Some(Value::Address(end)));
    }
}

#[test]
fn keeps_the_first_case_of_each_string() {
    for (target, padding) in [(Target::Hbc98, 200), (Target::Hbc99, 201)] {
        let cases = [(9, 1), (4, 0), (9, 0)].map(|(string, label)| StringCase { string, label });
        let code = assemble(target, |code| {
            code.bind(0);
            code.jump(Jmp, 1, &[]);
            code.switch(0, 0, 7, &[1]);
            code.string_switch(3, 1, &cases, 5);
            pad(code, padding);
            code.bind(1);
            pad(code, 1);
        });
        let file = file_of(target, code.unwrap());
        let instructions = global_instructions(&file);
        let (switch, end) = (instructions[2], instructions.last().unwrap().address);
        let cases: Vec<_> = switch.cases().collect();
        assert_eq!(
            cases,
            [(4, 0), (9, end)].map(|(id, address)| Case { value: Value::String(id), address })
        );
        assert_eq!([0, 1, 4].map(|index| switch.operand(index)), [3, 5, 2]);
        assert_eq!(switch.operands().nth(3), Some(Value::Address(end)));
    }
}
