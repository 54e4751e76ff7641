//! Decides where each shared variable lives, and which environment each closure holds.
//!
//! A variable needs a slot only if it is still shared after inlining. A closure holds only the
//! innermost environment that it needs, so in `function f() { let big; g(() => big); return () => 1 }`
//! the result does not keep `big` alive. A function with a loop reads a variable that only it
//! writes from a *mirror*, which is a register, and writes both.

use std::cmp::Reverse;

use super::{
    reach::{Reach, Reads},
    summary::{Role, Summary, Value, stored_values},
};
use crate::{
    Options, Target,
    error::Problem,
    ir::{FunctionId, Nest, Scope, ScopeId, Variable, VariableId},
};

/// In one function. Each may tie up a register for all of it.
const MAX_MIRRORS: u8 = 32;

pub struct Layout {
    pub(super) target: Target,
    pub(super) reach: Reach,
    pub(super) scopes: Vec<Scope>,
    pub(super) variables: Vec<Variable>,
    /// For each variable, what it holds once it is set, and where.
    pub(super) values: Vec<Value>,
    pub(super) places: Vec<Place>,
    /// For each scope.
    pub(super) environments: Vec<Environment>,
    /// For each function.
    pub(super) frames: Vec<Frame>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Nothing reads it.
    Nowhere,
    /// One of the registers that its function gains.
    Register(u32),
    Slot {
        slot: u16,
        is_written_by_closure: bool,
        /// One of the registers that its function gains.
        mirror: Option<u32>,
    },
}

#[derive(Clone, Copy)]
pub struct Environment {
    /// The function that enters the scope.
    pub owner: FunctionId,
    /// With no slots, it is never made.
    pub size: u32,
    /// The one of its owner's gained registers that holds it.
    pub register: u32,
    pub parent: Option<ScopeId>,
    /// How many environments are above it.
    pub depth: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The environment that its closures hold.
    pub outer: Option<ScopeId>,
    /// The first of the slots in that environment that hold what it keeps between calls.
    pub first_kept: Option<u16>,
    pub gained_registers: u32,
    pub suspends: bool,
    mirrors: u8,
}

/// Which functions, other than its owner, use a variable.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Sharing {
    None,
    Read,
    Written,
}

impl Layout {
    /// Takes the nest's scopes and variables.
    pub fn new(nest: &mut Nest, summaries: &[Summary], options: &Options) -> Result<Self, Problem> {
        let owner = FunctionId::SCRIPT;
        let unmade = Environment { owner, size: 0, register: 0, parent: None, depth: 0 };
        let values = stored_values(nest, summaries);
        let mut layout = Self {
            target: options.target,
            reach: Reach::new(&values, summaries, options.optimize),
            values,
            places: vec![Place::Nowhere; nest.variables.len()],
            environments: vec![unmade; nest.scopes.len()],
            frames: vec![Frame::default(); nest.functions.len()],
            scopes: std::mem::take(&mut nest.scopes),
            variables: std::mem::take(&mut nest.variables),
        };
        for &function in &layout.reach.functions {
            let summary = &summaries[function.index()];
            layout.frames[function.index()].suspends = summary.suspends;
            for scope in &summary.scopes {
                layout.environments[scope.index()].owner = function;
            }
        }
        layout.place_variables(summaries, options.optimize)?;
        layout.find_outer_environments(summaries);
        layout.place_kept_values(summaries);
        layout.link_environments(nest, summaries);
        Ok(layout)
    }

    pub fn can_run(&self, function: FunctionId) -> bool {
        self.reach.can_run(function)
    }

    pub(super) fn owner(&self, variable: VariableId) -> FunctionId {
        self.environments[self.variables[variable.index()].scope.index()].owner
    }

    fn place_variables(&mut self, summaries: &[Summary], optimize: bool) -> Result<(), Problem> {
        let sharing = self.find_sharing(summaries);
        for (index, variable) in self.variables.iter().enumerate() {
            if self.reach.reads[index] == Reads::None {
                continue;
            }
            let environment = &mut self.environments[variable.scope.index()];
            let frame = &mut self.frames[environment.owner.index()];
            if sharing[index] == Sharing::None {
                self.places[index] = Place::Register(frame.gain_register());
                continue;
            }
            if environment.size == 0 {
                environment.register = frame.gain_register();
            }
            let slot = u16::try_from(environment.size).map_err(|_| too_many_slots(variable.at))?;
            let is_written_by_closure = sharing[index] == Sharing::Written;
            let owner = &summaries[environment.owner.index()];
            // `values` reuses one that is written once, and a generator would have to save a mirror.
            let is_mirrored = optimize
                && !is_written_by_closure
                && !variable.is_written_once
                && !owner.loops.is_empty()
                && !owner.suspends;
            let mirror = if is_mirrored { frame.gain_mirror() } else { None };
            self.places[index] = Place::Slot { slot, is_written_by_closure, mirror };
            environment.size += 1;
        }
        Ok(())
    }

    fn find_sharing(&self, summaries: &[Summary]) -> Vec<Sharing> {
        let mut sharing = vec![Sharing::None; self.variables.len()];
        for &function in &self.reach.functions {
            for &it in &summaries[function.index()].uses {
                for variable in self.reach.variables_of(it) {
                    let how = match it.role {
                        Role::Stored(written) if written == variable => Sharing::Written,
                        _ => Sharing::Read,
                    };
                    if self.owner(variable) != function && sharing[variable.index()] < how {
                        sharing[variable.index()] = how;
                    }
                }
            }
        }
        sharing
    }

    /// A function needs what its inner functions need. Taking the innermost scopes first settles
    /// each function at its first visit, and later walks skip it.
    fn find_outer_environments(&mut self, summaries: &[Summary]) {
        let mut nesting = vec![0; self.frames.len()];
        for &function in &self.reach.functions[1..] {
            nesting[function.index()] = nesting[self.maker(function).index()] + 1;
        }
        let mut needs = self.direct_needs(summaries);
        needs.sort_unstable_by_key(|&(scope, _)| Reverse(scope));
        let mut skip_to: Vec<_> = (0..self.frames.len() as u32).map(FunctionId).collect();
        for (scope, mut function) in needs {
            let owner = self.environments[scope.index()].owner;
            while nesting[function.index()] > nesting[owner.index()] {
                if skip_to[function.index()] == function {
                    self.frames[function.index()].outer = Some(scope);
                    skip_to[function.index()] = self.maker(function);
                }
                // Halves the path for the next walk.
                skip_to[function.index()] = skip_to[skip_to[function.index()].index()];
                function = skip_to[function.index()];
            }
        }
        if !self.target.has_closures_without_environment() {
            for frame in &mut self.frames {
                frame.outer.get_or_insert(ScopeId::RUNTIME);
            }
        }
    }

    /// They go where the closure looks anyway, so no environment is made or held for their sake.
    fn place_kept_values(&mut self, summaries: &[Summary]) {
        for &function in &self.reach.functions {
            let (frame, count) =
                (&mut self.frames[function.index()], summaries[function.index()].kept);
            if let Some(scope) = frame.outer.filter(|&scope| count > 0 && scope != ScopeId::RUNTIME)
                && let size = &mut self.environments[scope.index()].size
                && *size + count <= u16::MAX.into()
            {
                frame.first_kept = Some(*size as u16);
                *size += count;
            }
        }
    }

    fn maker(&self, function: FunctionId) -> FunctionId {
        self.reach.makers[function.index()].unwrap_or(FunctionId::SCRIPT)
    }

    /// Each scope with each function whose own code uses it.
    fn direct_needs(&self, summaries: &[Summary]) -> Vec<(ScopeId, FunctionId)> {
        let mut needs = Vec::new();
        let mut last_user = vec![FunctionId::SCRIPT; self.scopes.len()];
        for &function in &self.reach.functions[1..] {
            let summary = &summaries[function.index()];
            if !summary.helpers.is_empty() {
                needs.push((ScopeId::RUNTIME, function));
            }
            for variable in summary.uses.iter().flat_map(|&it| self.reach.variables_of(it)) {
                let scope = self.variables[variable.index()].scope;
                if last_user[scope.index()] != function {
                    last_user[scope.index()] = function;
                    needs.push((scope, function));
                }
            }
        }
        needs
    }

    /// An environment's parent is the next one out in its own function, or else its closure's.
    fn link_environments(&mut self, nest: &Nest, summaries: &[Summary]) {
        let leads_to_runtime = self.scopes_around_helpers(nest, summaries);
        let mut innermost_made = vec![ScopeId::RUNTIME; self.scopes.len()];
        for (index, scope) in self.scopes.iter().enumerate().skip(1) {
            let is_made = self.environments[index].size > 0;
            innermost_made[index] =
                if is_made { ScopeId(index as u32) } else { innermost_made[scope.parent.index()] };
        }
        for &owner in &self.reach.functions {
            for scope in summaries[owner.index()].scopes.iter().map(|scope| scope.index()) {
                let around = innermost_made[self.scopes[scope].parent.index()];
                let is_own = self.environments[around.index()].owner == owner
                    && (around != ScopeId::RUNTIME || leads_to_runtime[scope]);
                let parent = if is_own { Some(around) } else { self.frames[owner.index()].outer };
                let depth = parent.map_or(0, |parent| self.environments[parent.index()].depth + 1);
                self.environments[scope] =
                    Environment { parent, depth, ..self.environments[scope] };
            }
        }
    }

    /// For each scope, whether a function in it uses a runtime helper.
    fn scopes_around_helpers(&self, nest: &Nest, summaries: &[Summary]) -> Vec<bool> {
        let mut is_around = vec![false; self.scopes.len()];
        // After inlining, a function's maker may be in scopes that the function is not.
        let mut makes_user = vec![false; self.frames.len()];
        for &function in self.reach.functions.iter().rev() {
            if makes_user[function.index()] || !summaries[function.index()].helpers.is_empty() {
                makes_user[self.maker(function).index()] = true;
                is_around[nest.functions[function.index()].scope.index()] = true;
            }
        }
        for (index, scope) in self.scopes.iter().enumerate().rev() {
            is_around[scope.parent.index()] |= is_around[index];
        }
        is_around
    }
}

impl Frame {
    fn gain_register(&mut self) -> u32 {
        self.gained_registers += 1;
        self.gained_registers - 1
    }

    fn gain_mirror(&mut self) -> Option<u32> {
        if self.mirrors == MAX_MIRRORS {
            return None;
        }
        self.mirrors += 1;
        Some(self.gain_register())
    }
}

fn too_many_slots(at: u32) -> Problem {
    let message =
        "closures capture more than 65,536 variables of one function, which the VM cannot address";
    Problem::limit(at, message)
}
