//! Units → one program. [`join`] makes the global function from their top-level code, and
//! [`Joined::number`] gives every function that can be reached its ID.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::twins::Twins;
use crate::{
    Target,
    ir::{
        Constant, Function, FunctionId, FunctionKind, Keys, NO_LOCATION, Op, Reg, Signature, Stub,
        TopLevel,
    },
    strings::LiteralString,
};

/// Below this, a function numbers its own tagged templates.
const OWN_SITES: u32 = 1 << 8;
/// The others are counted through the whole program, from here up.
const FIRST_COUNTED_SITE: u32 = 1 << 30;

/// A run of top-level statements, compiled.
pub struct Unit {
    /// All have their registers, but for the top-level code, which is the first.
    pub functions: Vec<Function>,
    pub top_level: TopLevel,
}

/// A runtime helper's program, and the slot for the value that it ends with.
pub struct HelperUnit {
    pub unit: Unit,
    pub slot: u8,
}

pub struct Joined {
    /// It has yet to be optimised and to get its registers.
    pub global: Function,
    /// The functions of each unit.
    units: Vec<Vec<Function>>,
    /// What the global function's IDs stand for.
    top_level_functions: Vec<Unnumbered>,
    static_builtins: bool,
}

pub struct Program {
    /// In the order of their IDs. The global function is the first.
    pub functions: Vec<Function>,
    /// The VM must check and freeze the built-ins.
    pub static_builtins: bool,
    pub string_switch_count: u32,
    /// Every tagged template, by function.
    template_sites: Vec<Site>,
}

/// A function that is still in its unit.
#[derive(Clone, Copy)]
struct Unnumbered {
    unit: usize,
    id: FunctionId,
}

/// An instruction of the program.
#[derive(Clone, Copy)]
struct Site {
    function: usize,
    instruction: usize,
}

/// Lists what linking has to visit in a finished function. Its code is in the cache now, and
/// linking, which has one thread, would have to fetch all of it again.
pub fn note_sites(function: &mut Function) {
    let is_site = |op: Op| {
        op.function().is_some() || matches!(op, Op::Stub(_) | Op::Switch(_) | Op::TemplateSite)
    };
    let sites = (0..).zip(&function.code).filter(|(_, inst)| is_site(inst.op));
    function.link_sites = sites.map(|(index, _)| index).collect();
}

/// Declares the global variables, makes the helpers, hoists every unit's functions, and then runs
/// the statements.
pub fn join(helpers: Vec<HelperUnit>, units: Vec<Unit>, target: Target) -> Joined {
    let mut global = Function { may_loop: false, ..Function::new(units[0].functions[0].signature) };
    let names: IndexSet<_, FxBuildHasher> =
        units.iter().flat_map(|unit| &unit.top_level.globals).collect();
    for &name in names {
        global.push(Op::DeclareGlobal(name), None, &[], 0);
    }
    let size = helpers.iter().map(|helper| u32::from(helper.slot) + 1).max().unwrap_or(0);
    let has_sizes = target.has_sized_environments();
    let create = if has_sizes { Op::RootEnvironment(size) } else { Op::FunctionEnvironment(size) };
    let runtime = global.push_value(create, &[]);

    let static_builtins = units.iter().any(|unit| unit.top_level.static_builtins);
    let mut joined =
        Joined { global, units: Vec::new(), top_level_functions: Vec::new(), static_builtins };
    for HelperUnit { unit, slot } in helpers {
        let value = joined.global.push_value(Op::Const(Constant::Undefined), &[]);
        joined.append(unit, runtime, value);
        let store = Op::StoreSlot { slot: slot.into(), stable: true };
        joined.global.push(store, None, &[runtime, value], NO_LOCATION);
    }
    let completion = joined.global.new_register();
    // The statements can be megabytes of code, so they stay where they are and the rest moves.
    let mut opening = std::mem::take(&mut joined.global.code);
    for unit in units {
        let hoisted = joined.append(unit, runtime, completion);
        opening.extend(joined.global.code.drain(hoisted));
    }
    let undefined = Op::Const(Constant::Undefined);
    opening.push(joined.global.instruction(undefined, Some(completion), &[], 0));
    joined.global.code.splice(..0, opening);
    joined.global.push(Op::Return, None, &[completion], 0);
    joined
}

impl Joined {
    /// Returns where the unit's hoisted code now is.
    fn append(&mut self, unit: Unit, runtime: Reg, completion: Reg) -> std::ops::Range<usize> {
        let Unit { mut functions, top_level } = unit;
        let mut code = functions[0].take();
        let unit = self.units.len();
        self.units.push(functions);

        let marker = Op::Label(top_level.end_of_hoisting);
        let hoisted = code.code.iter().position(|inst| inst.op == marker).expect("it is placed");
        code.code[hoisted].remove();
        // The completion value runs on from one unit to the next.
        let own_completion = code.code[0].dst.expect("it clears the completion value");
        code.code[0].remove();
        code.code.pop();
        let global = &mut self.global;
        let own_completion = Reg(global.register_count + own_completion.0);
        let (start, first_operand) = (global.code.len(), global.operands.len());
        global.append(code);
        for operand in &mut global.operands[first_operand..] {
            if *operand == own_completion {
                *operand = completion;
            }
        }
        for index in start..global.code.len() {
            let mut inst = global.code[index];
            if inst.dst == Some(own_completion) {
                inst.dst = Some(completion);
            }
            if let Some(id) = inst.op.function_mut() {
                self.top_level_functions.push(Unnumbered { unit, id: *id });
                id.0 = self.top_level_functions.len() as u32 - 1;
            } else if let Op::RuntimeEnvironment = inst.op {
                inst = global.instruction(Op::Move, inst.dst, &[runtime], inst.at);
            }
            global.code[index] = inst;
        }
        start..start + hoisted + 1
    }

    /// Numbers each function after its maker, and drops those that nothing makes.
    pub fn number(self, shares_twins: bool) -> Program {
        let Self { global, mut units, top_level_functions, static_builtins } = self;
        let reached = units.iter().flatten().filter(|function| !function.code.is_empty());
        let mut program = Program {
            functions: Vec::with_capacity(1 + reached.count()),
            static_builtins,
            string_switch_count: 0,
            template_sites: Vec::new(),
        };
        let mut twins = Twins::default();
        let mut pending = Vec::new();
        program.adopt(global, 0, &mut pending);
        while let Some((site, unit)) = pending.pop() {
            let fresh = FunctionId(program.functions.len() as u32);
            let op = &mut program.functions[site.function].code[site.instruction].op;
            let (function, unit) = match *op {
                Op::Stub(stub) => {
                    *op = Op::Closure(fresh, FunctionKind::Normal);
                    (stub_function(stub), unit)
                }
                _ => {
                    let id = op.function().expect("only makers are queued");
                    let is_top_level = site.function == FunctionId::SCRIPT.index();
                    let Unnumbered { unit, id } = if is_top_level {
                        top_level_functions[id.index()]
                    } else {
                        Unnumbered { unit, id }
                    };
                    (units[unit][id.index()].take(), unit)
                }
            };
            let id = if shares_twins { twins.id_of(&function, fresh) } else { fresh };
            *op.function_mut().expect("it makes a function") = id;
            if id == fresh {
                program.adopt(function, unit, &mut pending);
            }
        }
        program.number_template_sites(|index| index as u32);
        program
    }
}

/// It has one register, which needs no allocating.
fn stub_function(stub: Stub) -> Function {
    let mut function = Function::new(Signature::new(LiteralString::EMPTY, true));
    let op = match stub {
        Stub::NewEnvironment(size) => Op::FunctionEnvironment(size),
        Stub::EnvironmentAbove(levels) => Op::OuterEnvironment(levels),
    };
    let environment = function.push_value(op, &[]);
    function.push(Op::Return, None, &[environment], NO_LOCATION);
    function
}

impl Program {
    /// Adds a function, and queues the instructions in it that make others, with the first on top.
    fn adopt(&mut self, mut function: Function, unit: usize, pending: &mut Vec<(Site, usize)>) {
        assert!(!function.code.is_empty(), "one instruction makes each function");
        let first_queued = pending.len();
        for instruction in std::mem::take(&mut function.link_sites) {
            let site = Site { function: self.functions.len(), instruction: instruction as usize };
            match function.code[site.instruction].op {
                Op::Closure(..) | Op::Generator(_) | Op::Class(_) | Op::Stub(_) => {
                    pending.push((site, unit))
                }
                Op::Switch(table) => {
                    if let Keys::Strings { number, .. } =
                        &mut function.jump_tables[table as usize].keys
                    {
                        *number = self.string_switch_count;
                        self.string_switch_count += 1;
                    }
                }
                Op::TemplateSite => self.template_sites.push(site),
                _ => {}
            }
        }
        pending[first_queued..].reverse();
        self.functions.push(function);
    }

    /// The functions with function N moved to `ids[N]`, and one of `filler`'s in each gap.
    pub fn renumbered(mut self, ids: &[u32], filler: impl Fn() -> Function) -> Vec<Function> {
        self.number_template_sites(|index| ids[index]);
        let code = self.functions.iter_mut().flat_map(|function| &mut function.code);
        for id in code.filter_map(|inst| inst.op.function_mut()) {
            id.0 = ids[id.index()];
        }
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
        for sites in self.template_sites.chunk_by(|a, b| a.function == b.function) {
            for (nth, &Site { function, instruction }) in (0..).zip(sites) {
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
