//! The IR as text, one instruction to a line.

use super::{Buffer, Constant, Function, Inst, JumpTable, Keys, Mode, Op, Operands, Test};
use crate::strings::{Interner, LiteralString, quote};

pub struct Printer<'a> {
    pub function: &'a Function,
    pub interner: &'a Interner,
}

impl Printer<'_> {
    pub fn function(&self) -> String {
        format!("function {}\n{}", self.string(self.function.signature.name), self.code())
    }

    pub fn code(&self) -> String {
        let lines = self.function.code.iter().map(|inst| match inst.op {
            Op::Label(_) => format!("{}\n", self.in_full(inst)),
            _ => format!("  {}\n", self.in_full(inst)),
        });
        lines.collect()
    }

    /// An instruction, and in brackets what only a reader of the passes needs to know.
    pub fn in_full(&self, inst: &Inst) -> String {
        let detail = match inst.op {
            Op::Binary(_, operands) | Op::Branch { test: Test::Compare(_, operands), .. }
                if operands != Operands::Any =>
            {
                format!("{operands:?}").to_lowercase()
            }
            Op::PutById(_, mode) | Op::PutByVal(mode) if mode != Mode::Own => {
                format!("{mode:?}").to_lowercase()
            }
            Op::Switch(table) => self.jump_table(&self.function.jump_tables[table as usize]),
            Op::LoadVariable { is_initialized: true, .. } => "initialized".to_owned(),
            Op::StoreVariable { is_reset: true, .. } => "reset".to_owned(),
            _ => return self.instruction(inst),
        };
        format!("{} [{detail}]", self.instruction(inst))
    }

    pub fn instruction(&self, inst: &Inst) -> String {
        let (name, immediates) = self.operation(inst.op);
        self.line(inst, &name, immediates)
    }

    /// An instruction that has strings, up to where they would follow.
    pub fn before_strings(&self, inst: &Inst) -> String {
        self.line(inst, &inst.op.name(), vec![])
    }

    fn line(&self, inst: &Inst, name: &str, immediates: Vec<String>) -> String {
        let registers = self.function.args(inst).iter().map(|register| format!("r{}", register.0));
        let operands = registers.chain(immediates).collect::<Vec<_>>().join(", ");
        let dst = inst.dst.map(|dst| format!("r{} = ", dst.0)).unwrap_or_default();
        format!("{dst}{name} {operands}").trim_end().to_owned()
    }

    /// The name of an operation, and its operands that are not registers.
    fn operation(&self, op: Op) -> (String, Vec<String>) {
        let described = format!("{op:?}");
        let (name, fields) = described.split_once([' ', '(']).unwrap_or((&described, ""));
        let immediates = match op {
            Op::Label(label) => return (format!("L{}:", label.0), vec![]),
            Op::Unary(operator) => return (format!("{operator:?}"), vec![]),
            Op::Binary(operator, _) => return (format!("{operator:?}"), vec![]),
            Op::Branch { test, when, to } => {
                return (branch_name(test, when), vec![format!("L{}", to.0)]);
            }
            Op::Jump(to) | Op::Handler(Some(to)) => vec![format!("L{}", to.0)],
            Op::Closure(id, _) | Op::Generator(id) | Op::Class(id) => {
                vec![format!("function {}", id.0)]
            }
            Op::EnterScope(scope) | Op::RenewScope(scope) => vec![format!("s{}", scope.0)],
            Op::LoadVariable { variable, .. } | Op::StoreVariable { variable, .. } => {
                vec![format!("v{}", variable.0)]
            }
            Op::StartStateMachine(variables) => variables.map(|it| format!("v{}", it.0)).into(),
            Op::PutByVal(_) => vec![],
            Op::Const(constant) => vec![self.constant(constant)],
            Op::RegExp(regex) => {
                let regex = &self.function.regexes[regex as usize];
                vec![self.string(regex.pattern), self.string(regex.flags)]
            }
            _ => match (op.string(), self.function.buffer(op)) {
                (Some(string), _) => vec![self.string(string)],
                (_, Some(Buffer { keys, values })) => vec![self.buffer(keys, values)],
                _ if fields.is_empty() => vec![],
                _ => vec![fields.strip_suffix(')').unwrap_or(fields).to_owned()],
            },
        };
        (name.to_owned(), immediates)
    }

    fn jump_table(&self, table: &JumpTable) -> String {
        let key = |index: usize| match &table.keys {
            Keys::Integers(first) => (*first as usize + index).to_string(),
            Keys::Strings { strings, .. } => quote(&self.interner.text(strings[index])),
        };
        let cases = table.cases.iter().enumerate();
        let cases: String =
            cases.map(|(index, to)| format!("{}: L{}, ", key(index), to.0)).collect();
        format!("{cases}else L{}", table.default.0)
    }

    fn buffer(&self, keys: &[Constant], values: &[Constant]) -> String {
        let values = values.iter().map(|value| self.constant(*value));
        if keys.is_empty() {
            return format!("[{}]", values.collect::<Vec<_>>().join(", "));
        }
        let pairs =
            keys.iter().zip(values).map(|(key, value)| format!("{}: {value}", self.constant(*key)));
        format!("{{{}}}", pairs.collect::<Vec<_>>().join(", "))
    }

    fn constant(&self, constant: Constant) -> String {
        match constant {
            Constant::String(string) => self.string(string),
            Constant::Number(number) => format!("{number:?}"),
            Constant::Bool(value) => value.to_string(),
            other => format!("{other:?}").to_lowercase(),
        }
    }

    fn string(&self, string: LiteralString) -> String {
        format!("LiteralString({})", quote(&self.interner.text(string)))
    }
}

impl Op {
    /// The name of the variant.
    pub fn name(self) -> String {
        format!("{self:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
    }
}

fn branch_name(test: Test, when: bool) -> String {
    let not = if when { "" } else { "Not" };
    match test {
        Test::Compare(operator, _) => format!("JumpIf{not}{operator:?}"),
        _ => format!("JumpIf{not}{test:?}"),
    }
}
