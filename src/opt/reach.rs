//! Finds the functions that can run and the variables that are read. In
//! `function even() { odd() } function odd() { even() }`, neither is, unless other code joins in.

use smallvec::SmallVec;

use super::summary::{Role, Summary, Use, Value};
use crate::ir::{Constant, FunctionId, VariableId};

pub struct Reach {
    /// The functions that can run, each after the one that makes it.
    pub functions: Vec<FunctionId>,
    /// For each of those, the one that makes it.
    pub makers: Vec<Option<FunctionId>>,
    pub reads: Vec<Reads>,
    /// What each variable holds once it is initialised, if that is a constant.
    pub constants: Vec<Option<Constant>>,
}

/// How much of a variable's value matters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reads {
    None,
    /// Only whether it has been set.
    Tested,
    Whole,
}

/// A closure that can run as soon as something reads the variable that it is stored in.
#[derive(Clone, Copy)]
struct Stored {
    closure: FunctionId,
    maker: FunctionId,
}

impl Reach {
    /// `values` is what each variable is known to hold.
    pub fn new(values: &[Value], summaries: &[Summary], optimize: bool) -> Self {
        let constant = |&value| match value {
            Value::Constant(constant) if optimize => Some(constant),
            _ => None,
        };
        let mut reach = Self {
            functions: vec![FunctionId::SCRIPT],
            makers: vec![None; summaries.len()],
            reads: vec![if optimize { Reads::None } else { Reads::Whole }; values.len()],
            constants: values.iter().map(constant).collect(),
        };
        let mut waiting = vec![SmallVec::new(); values.len()];
        let mut visited = 0;
        while let Some(&function) = reach.functions.get(visited) {
            visited += 1;
            for &it in &summaries[function.index()].uses {
                reach.follow(it, function, &mut waiting);
            }
        }
        reach
    }

    fn follow(&mut self, it: Use, user: FunctionId, waiting: &mut [SmallVec<[Stored; 1]>]) {
        match (it.value, it.role) {
            (Value::Closure(_), Role::Tested) => {}
            (Value::Closure(closure), Role::Stored(variable))
                if self.reads[variable.index()] < Reads::Whole =>
            {
                waiting[variable.index()].push(Stored { closure, maker: user });
            }
            (Value::Closure(closure), _) => self.add(closure, user),
            (value, role) => {
                let Some(variable) = self.variable_read_by(value) else { return };
                let reads = &mut self.reads[variable.index()];
                if role == Role::Tested {
                    *reads = Reads::Tested.max(*reads);
                    return;
                }
                *reads = Reads::Whole;
                while let Some(stored) = waiting[variable.index()].pop() {
                    self.add(stored.closure, stored.maker);
                }
            }
        }
    }

    fn add(&mut self, function: FunctionId, maker: FunctionId) {
        if !self.can_run(function) {
            self.makers[function.index()] = Some(maker);
            self.functions.push(function);
        }
    }

    pub fn can_run(&self, function: FunctionId) -> bool {
        function == FunctionId::SCRIPT || self.makers[function.index()].is_some()
    }

    /// The variable that a value has to be fetched from. `const SIZE = 4` is not fetched.
    pub fn variable_read_by(&self, value: Value) -> Option<VariableId> {
        let Value::Variable { variable, is_initialized } = value else { return None };
        let is_constant = is_initialized && self.constants[variable.index()].is_some();
        (!is_constant).then_some(variable)
    }

    /// The variables that a use reads or writes, but for those that nothing reads.
    pub fn variables_of(&self, it: Use) -> impl Iterator<Item = VariableId> + use<> {
        let written = match it.role {
            Role::Stored(variable) if self.reads[variable.index()] > Reads::None => Some(variable),
            _ => None,
        };
        self.variable_read_by(it.value).into_iter().chain(written)
    }
}
