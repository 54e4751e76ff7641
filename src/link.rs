//! Fragments → one program: joins their top-level code into the global function, adds the runtime
//! helpers that are used, and numbers every function that can be reached.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    error::Problem,
    frontend::Frontend,
    ir::{Constant, Function, FunctionId, FunctionKind, NO_LOCATION, Op},
    lower::Fragment,
    runtime::Helper,
    scope::Directives,
};

/// The functions in the order of their IDs: the global one, and each closure after its maker.
pub fn link(fragments: Vec<Fragment>, frontend: Frontend) -> Result<Vec<Function>, Problem> {
    let mut global = global_function(fragments, frontend);
    frontend.finish(&mut global)?;
    let mut linker =
        Linker { functions: Vec::new(), helpers: FxHashMap::default(), template_sites: 0 };
    let mut pending = vec![Pending {
        source: Source::Function(Box::new(global)),
        made_at: None,
        is_runtime: false,
    }];
    while let Some(next) = pending.pop() {
        linker.add(next, &mut pending, frontend)?;
    }
    Ok(linker.functions)
}

/// Declares the global variables, then hoists every fragment's functions, then runs the statements.
fn global_function(fragments: Vec<Fragment>, frontend: Frontend) -> Function {
    let mut global = Function::new(fragments[0].function.signature);
    let names: IndexSet<_, FxBuildHasher> = fragments.iter().flat_map(|it| &it.globals).collect();
    names.into_iter().for_each(|&name| global.push(Op::DeclareGlobal(name), None, &[], 0));
    let iterates_asynchronously =
        || fragments.iter().any(|it| uses_async_iterator_symbol(&it.function));
    if !frontend.options.target.has_async_iterator_symbol() && iterates_asynchronously() {
        let environment = global.push_value(Op::EmptyEnvironment, &[]);
        let helper =
            global.push_value(Op::Helper(Helper::DefineAsyncIteratorSymbol), &[environment]);
        global.push_value(Op::Call, &[helper, helper]);
    }
    let mut bodies = Vec::new();
    for fragment in fragments {
        let body_start = global.code.len() + fragment.body_start;
        global.append(fragment.function);
        bodies.extend(global.code.drain(body_start..));
    }
    global.code.append(&mut bodies);
    let undefined = global.push_value(Op::Const(Constant::Undefined), &[]);
    global.push(Op::Return, None, &[undefined], 0);
    global
}

fn uses_async_iterator_symbol(outermost: &Function) -> bool {
    let mut pending = vec![outermost];
    while let Some(function) = pending.pop() {
        if function
            .code
            .iter()
            .any(|inst| matches!(inst.op, Op::Helper(it) if it.uses_async_iterator_symbol()))
        {
            return true;
        }
        pending.extend(&function.nested);
    }
    false
}

struct Linker {
    functions: Vec<Function>,
    helpers: FxHashMap<Helper, FunctionId>,
    template_sites: u32,
}

struct Pending {
    source: Source,
    /// The function, and the instruction in it, that needs this one's ID.
    made_at: Option<(usize, usize)>,
    is_runtime: bool,
}

enum Source {
    Function(Box<Function>),
    Helper(Helper),
}

impl Linker {
    fn add(
        &mut self,
        next: Pending,
        pending: &mut Vec<Pending>,
        frontend: Frontend,
    ) -> Result<(), Problem> {
        let fresh = FunctionId(self.functions.len() as u32);
        let (id, function) = match next.source {
            Source::Function(function) => (fresh, Some(*function)),
            Source::Helper(helper) => match *self.helpers.entry(helper).or_insert(fresh) {
                id if id == fresh => (id, Some(compile_helper(helper, frontend)?)),
                id => (id, None),
            },
        };
        if let Some((maker, instruction)) = next.made_at {
            let op = &mut self.functions[maker].code[instruction].op;
            match op.function_mut() {
                Some(local) => *local = id,
                None => *op = Op::Closure(id, FunctionKind::Normal),
            }
        }
        if let Some(function) = function {
            self.adopt(function, next.is_runtime, pending);
        }
        Ok(())
    }

    /// Adds a function, and queues those that it makes closures of. The others are dropped.
    fn adopt(&mut self, mut function: Function, is_runtime: bool, pending: &mut Vec<Pending>) {
        let mut nested: Vec<_> =
            std::mem::take(&mut function.nested).into_iter().map(Some).collect();
        let first_queued = pending.len();
        for (index, inst) in function.code.iter_mut().enumerate() {
            let made_at = Some((self.functions.len(), index));
            match inst.op {
                Op::Helper(helper) => pending.push(Pending {
                    source: Source::Helper(helper),
                    made_at,
                    is_runtime: true,
                }),
                Op::Closure(id, _) | Op::Generator(id) | Op::Class(id) => {
                    let inner =
                        nested[id.index()].take().expect("one instruction makes each function");
                    pending.push(Pending {
                        source: Source::Function(Box::new(inner)),
                        made_at,
                        is_runtime,
                    });
                }
                Op::TemplateSite => {
                    inst.op = Op::Const(Constant::number(self.template_sites));
                    self.template_sites += 1;
                }
                _ => {}
            }
        }
        pending[first_queued..].reverse();
        if is_runtime {
            // Its offsets are in the helper's text, not in the script's.
            function.signature.at = 0;
            function.code.iter_mut().for_each(|inst| inst.at = NO_LOCATION);
        }
        self.functions.push(function);
    }
}

fn compile_helper(helper: Helper, frontend: Frontend) -> Result<Function, Problem> {
    let strict = Directives { strict: true, ..Directives::default() };
    Ok(frontend.whole(helper.source(), strict)?.function.nested.swap_remove(0))
}
