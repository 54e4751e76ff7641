//! Turns a row of `===` tests against constants into one jump, whether it comes from
//! `switch (action.type) { case "add": … }` or from `if (op === 1) … else if (op === 2) …`.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Context, Pass};
use crate::{
    ir::{
        BinaryOp, Constant, Function, Inst, JumpTable, Keys, Label, Need, Op, Operands, Reg, Test,
        UnaryOp,
    },
    strings::{LiteralString, wtf8},
};

pub const PASS: Pass = Pass { name: "switches", needs: &[Need::PlacedVariables], run };

/// With fewer cases, comparing is as quick as a table, and shorter.
const MIN_CASES: usize = 5;
/// The same for the VM's table of strings, whose lookup hashes the string.
const MIN_STRING_CASES: usize = 6;
/// The same where strings have to be told apart by their length first.
const MIN_CASES_BY_LENGTH: usize = 12;
/// An entry takes four bytes, and a comparison about eight. The longer the row of comparisons that
/// a table saves, the sparser it may be: as many entries for each case as there are cases, up to this.
const MAX_ENTRIES_PER_CASE: usize = 12;

/// One test of a row. Places are indices into the code.
#[derive(Clone, Copy)]
struct Case {
    key: Constant,
    if_equal: usize,
    otherwise: usize,
}

fn run(function: &mut Function, context: &mut Context) {
    let tests = function.code.iter().filter(|inst| jumps_if_equal(inst.op).is_some());
    if function.label_count == 0 || tests.count() < MIN_CASES {
        return;
    }
    let mut rows = Rows::new(function);
    let (mut labels, mut additions) = (Vec::new(), Vec::new());
    for start in 0..function.code.len() {
        let Some((value, cases)) = rows.take_row(function, start) else { continue };
        let at = function.code[start].at;
        let mut table =
            Table { function, additions: &mut additions, labels: &mut labels, start, at };
        if table.dispatch(value, &cases, context) {
            function.code[start].remove();
        }
    }
    // Where a label and a table go in one place, the label comes first.
    labels.append(&mut additions);
    function.insert(labels);
}

/// For `===` and `!==`, whether it jumps when its operands are equal, and where to.
fn jumps_if_equal(op: Op) -> Option<(bool, Label)> {
    match op {
        Op::Branch { test: Test::Compare(BinaryOp::StrictEqual, _), when, to } => Some((when, to)),
        Op::Branch { test: Test::Compare(BinaryOp::StrictNotEqual, _), when, to } => {
            Some((!when, to))
        }
        _ => None,
    }
}

struct Rows {
    /// For each register that only a `Const` writes.
    constants: Vec<Option<Constant>>,
    read_counts: Vec<u32>,
    label_places: Vec<usize>,
    /// The instructions that a row has passed, so that none is walked twice.
    is_taken: Vec<bool>,
}

impl Rows {
    fn new(function: &Function) -> Self {
        let writes = function.write_counts();
        let mut rows = Self {
            constants: vec![None; writes.len()],
            read_counts: function.read_counts(),
            label_places: vec![0; function.label_count as usize],
            is_taken: vec![false; function.code.len()],
        };
        for (index, inst) in function.code.iter().enumerate() {
            match (inst.op, inst.dst.filter(|dst| writes[dst.index()] == 1)) {
                (Op::Label(label), _) => rows.label_places[label.index()] = index,
                (Op::Const(constant), Some(dst)) => rows.constants[dst.index()] = Some(constant),
                (Op::Move, Some(dst)) => {
                    rows.constants[dst.index()] = rows.constants[function.args(inst)[0].index()]
                }
                _ => {}
            }
        }
        rows
    }

    /// The tests of one value against constants of one type that follow each other from `start`.
    fn take_row(&mut self, function: &Function, start: usize) -> Option<(Reg, Vec<Case>)> {
        let (value, first) = self.case_at(function, start)?;
        let is_string = |key| matches!(key, Constant::String(_));
        let mut cases = vec![first];
        self.is_taken[start] = true;
        while let Some(next) = self.next_test(function, cases[cases.len() - 1].otherwise)
            && let Some((tested, case)) = self.case_at(function, next)
            && tested == value
            && is_string(case.key) == is_string(first.key)
        {
            self.is_taken[next] = true;
            cases.push(case);
        }
        (cases.len() >= MIN_CASES).then_some((value, cases))
    }

    fn case_at(&self, function: &Function, test: usize) -> Option<(Reg, Case)> {
        let inst = &function.code[test];
        let (jumps_if_equal, to) = jumps_if_equal(inst.op).filter(|_| !self.is_taken[test])?;
        let &[left, right] = function.args(inst) else { return None };
        let (value, key) = match self.constants[right.index()] {
            Some(key) => (left, key),
            None => (right, self.constants[left.index()]?),
        };
        let (far, near) = (self.label_places[to.index()], test + 1);
        let (if_equal, otherwise) = if jumps_if_equal { (far, near) } else { (near, far) };
        let can_be_key = matches!(key, Constant::String(_)) || as_index(key).is_some();
        can_be_key.then_some((value, Case { key, if_equal, otherwise }))
    }

    /// Passes over labels, and over the constant that is loaded for the next test alone.
    fn next_test(&mut self, function: &Function, mut index: usize) -> Option<usize> {
        let mut loaded = None;
        loop {
            let inst = function.code.get(index).filter(|_| !self.is_taken[index])?;
            match (inst.op, inst.dst) {
                (Op::Label(_) | Op::Nop, _) => {}
                (Op::Const(_), Some(dst))
                    if loaded.is_none()
                        && self.constants[dst.index()].is_some()
                        && self.read_counts[dst.index()] == 1 =>
                {
                    loaded = Some(dst)
                }
                _ => {
                    return loaded
                        .is_none_or(|it| function.args(inst).contains(&it))
                        .then_some(index);
                }
            }
            self.is_taken[index] = true;
            index += 1;
        }
    }
}

fn as_index(key: Constant) -> Option<u32> {
    let Constant::Number(number) = key else { return None };
    u32::try_from(number.as_integer()?).ok()
}

fn is_dense(min: u32, max: u32, cases: usize) -> bool {
    ((max - min) as usize) < cases * cases.min(MAX_ENTRIES_PER_CASE)
}

/// Writes the code that replaces a row's first test. The other tests are left unreachable.
struct Table<'a> {
    function: &'a mut Function,
    additions: &'a mut Vec<(usize, Inst)>,
    /// To go in front of old code.
    labels: &'a mut Vec<(usize, Inst)>,
    start: usize,
    at: u32,
}

impl Table<'_> {
    /// Tells whether the row is worth a table.
    fn dispatch(&mut self, value: Reg, cases: &[Case], context: &Context) -> bool {
        let default = cases[cases.len() - 1].otherwise;
        // Of two equal cases, the first wins.
        let mut seen = FxHashSet::default();
        let cases: Vec<_> = cases.iter().copied().filter(|case| seen.insert(case.key)).collect();
        let strings = cases.iter().filter_map(|case| match case.key {
            Constant::String(string) => Some((string, case.if_equal)),
            _ => None,
        });
        let strings: Vec<_> = strings.collect();
        if strings.is_empty() {
            return self.by_integer(value, &cases, default);
        }
        if context.options.target.has_string_switch() {
            return strings.len() >= MIN_STRING_CASES && self.by_string(value, &strings, default);
        }
        strings.len() >= MIN_CASES_BY_LENGTH && self.by_length(value, &strings, default, context)
    }

    fn by_integer(&mut self, value: Reg, cases: &[Case], default: usize) -> bool {
        let keys = || cases.iter().filter_map(|case| as_index(case.key));
        if !keys().min().zip(keys().max()).is_some_and(|(min, max)| is_dense(min, max, cases.len()))
        {
            return false;
        }
        let mut labels = BTreeMap::new();
        for (key, case) in keys().zip(cases) {
            labels.insert(key, self.label_at(case.if_equal));
        }
        let default = self.label_at(default);
        self.integer_table(value, &labels, default);
        true
    }

    fn by_string(&mut self, value: Reg, cases: &[(LiteralString, usize)], default: usize) -> bool {
        let mut labels = Vec::with_capacity(cases.len());
        for &(_, place) in cases {
            labels.push(self.label_at(place));
        }
        let keys = Keys::Strings { strings: cases.iter().map(|case| case.0).collect(), number: 0 };
        let default = self.label_at(default);
        self.switch(value, JumpTable { keys, cases: labels, default });
        true
    }

    /// `if (typeof value === "string") switch (value.length) { case 3: if (value === "add") … }`
    fn by_length(
        &mut self,
        value: Reg,
        cases: &[(LiteralString, usize)],
        default: usize,
        context: &Context,
    ) -> bool {
        let mut groups = BTreeMap::<u32, Vec<_>>::new();
        for &case in cases {
            let length = wtf8::code_units(&context.interner.text(case.0)).count();
            groups.entry(length as u32).or_default().push(case);
        }
        let ends = groups.keys().next().zip(groups.keys().next_back());
        if groups.len() < 3 || !ends.is_some_and(|(&min, &max)| is_dense(min, max, cases.len())) {
            return false;
        }
        let default = self.label_at(default);
        let type_name = self.value(Op::Unary(UnaryOp::TypeOf), &[value]);
        self.compare(type_name, context.interner.intern(b"string"), false, default);
        let length = self.value(Op::GetById(context.interner.intern(b"length")), &[value]);
        let mut labels = BTreeMap::new();
        for &length in groups.keys() {
            labels.insert(length, self.function.new_label());
        }
        self.integer_table(length, &labels, default);
        for (length, group) in groups {
            self.push(Op::Label(labels[&length]), None, &[]);
            for (string, place) in group {
                let to = self.label_at(place);
                self.compare(value, string, true, to);
            }
            self.push(Op::Jump(default), None, &[]);
        }
        true
    }

    fn integer_table(&mut self, value: Reg, labels: &BTreeMap<u32, Label>, default: Label) {
        let (Some(&min), Some(&max)) = (labels.keys().next(), labels.keys().next_back()) else {
            unreachable!("a row has cases");
        };
        let cases = (min..=max).map(|key| labels.get(&key).copied().unwrap_or(default)).collect();
        self.switch(value, JumpTable { keys: Keys::Integers(min), cases, default });
    }

    fn switch(&mut self, value: Reg, table: JumpTable) {
        self.function.jump_tables.push(table);
        self.push(Op::Switch(self.function.jump_tables.len() as u32 - 1), None, &[value]);
    }

    fn compare(&mut self, value: Reg, string: LiteralString, when: bool, to: Label) {
        let string = self.value(Op::Const(Constant::String(string)), &[]);
        let test = Test::Compare(BinaryOp::StrictEqual, Operands::Any);
        self.push(Op::Branch { test, when, to }, None, &[value, string]);
    }

    fn label_at(&mut self, place: usize) -> Label {
        if let Op::Label(label) = self.function.code[place].op {
            return label;
        }
        let label = self.function.new_label();
        self.labels.push((place, self.function.instruction(Op::Label(label), None, &[], self.at)));
        label
    }

    fn value(&mut self, op: Op, args: &[Reg]) -> Reg {
        let dst = self.function.new_register();
        self.push(op, Some(dst), args);
        dst
    }

    fn push(&mut self, op: Op, dst: Option<Reg>, args: &[Reg]) {
        self.additions.push((self.start, self.function.instruction(op, dst, args, self.at)));
    }
}
