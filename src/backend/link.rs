//! Fragments → one program: joins their top-level code into the global function, adds the runtime
//! helpers that are used, and numbers every function that can be reached.

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    error::Problem,
    frontend::{lower::Fragment, runtime::Helper, scope::Directives},
    ir::{Constant, Function, FunctionId, FunctionKind, NO_LOCATION, Op},
    pipeline::Frontend,
};

/// Below this, a function numbers its own tagged templates.
const OWN_SITES: u32 = 1 << 8;
/// The others are counted through the whole program, from here up.
const FIRST_COUNTED_SITE: u32 = 1 << 30;

pub struct Program {
    /// In the order of their IDs. The global function is the first.
    pub functions: Vec<Function>,
    /// The function and the instruction of each tagged template, by function.
    template_sites: Vec<(usize, usize)>,
}

/// Numbers each closure after its maker.
pub fn link(fragments: Vec<Fragment>, frontend: Frontend) -> Result<Program, Problem> {
    let mut global = global_function(fragments, frontend);
    frontend.finish(&mut global)?;
    let mut linker =
        Linker { functions: Vec::new(), helpers: FxHashMap::default(), template_sites: Vec::new() };
    let mut pending = vec![Pending {
        source: Source::Function(Box::new(global)),
        made_at: None,
        is_runtime: false,
    }];
    while let Some(next) = pending.pop() {
        linker.add(next, &mut pending, frontend)?;
    }
    let mut program =
        Program { functions: linker.functions, template_sites: linker.template_sites };
    program.number_template_sites(|index| index as u32);
    Ok(program)
}

impl Program {
    /// The functions with function N moved to `ids[N]`, and one of `filler`'s in each gap.
    pub fn renumbered(mut self, ids: &[u32], filler: impl Fn() -> Function) -> Vec<Function> {
        self.number_template_sites(|index| ids[index]);
        self.functions.par_iter_mut().for_each(|function| {
            let made = function.code.iter_mut().filter_map(|inst| inst.op.function_mut());
            made.for_each(|id| id.0 = ids[id.index()]);
        });
        let count = ids.iter().max().map_or(0, |&last| last as usize + 1);
        let mut slots: Vec<_> = std::iter::repeat_with(|| None).take(count).collect();
        for (function, &id) in self.functions.into_iter().zip(ids) {
            slots[id as usize] = Some(function);
        }
        slots.into_iter().map(|slot| slot.unwrap_or_else(&filler)).collect()
    }

    /// The VM keeps each template's strings under a number that is unique in the file. Built on
    /// the function's ID, it stays the same when an update adds a template elsewhere.
    fn number_template_sites(&mut self, id_of: impl Fn(usize) -> u32) {
        let mut counted = FIRST_COUNTED_SITE;
        for sites in self.template_sites.chunk_by(|a, b| a.0 == b.0) {
            for (nth, &(function, instruction)) in (0..).zip(sites) {
                let id = id_of(function);
                let number = if nth < OWN_SITES && id < FIRST_COUNTED_SITE / OWN_SITES {
                    id * OWN_SITES + nth
                } else {
                    counted += 1;
                    counted
                };
                self.functions[function].code[instruction].op = Op::Const(Constant::number(number));
            }
        }
    }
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
    // The statements can be megabytes of code, so they stay where they are and the rest moves.
    let mut hoisted = std::mem::take(&mut global.code);
    for fragment in fragments {
        let start = global.code.len();
        global.append(fragment.function);
        hoisted.extend(global.code.drain(start..start + fragment.body_start));
    }
    global.code.splice(..0, hoisted);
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
    template_sites: Vec<(usize, usize)>,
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
        for (index, inst) in function.code.iter().enumerate() {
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
                Op::TemplateSite => self.template_sites.push((self.functions.len(), index)),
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
