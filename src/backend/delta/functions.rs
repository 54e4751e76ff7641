//! A linked program in; its functions out, each with the ID that it had in the base.
//! A new function takes the lowest ID that is free. No instruction names those that stay free.

use rayon::prelude::*;

use super::Base;
use crate::{
    backend::link::Program,
    backend::matching::{Sketch, match_functions},
    hbc::Section,
    ir::{Constant, Function, NO_LOCATION, Op, Signature, StringSite},
    strings::{LiteralString, StringLiteralTable, TableError},
};

pub struct Renumbered {
    /// In the order of their new IDs.
    pub functions: Vec<Function>,
    /// The headers that fill gaps.
    pub dead_bytes: usize,
}

impl Base<'_> {
    pub fn renumber(
        &self,
        program: Program,
        strings: &StringLiteralTable,
    ) -> Result<Renumbered, TableError> {
        let sketches = program.functions.par_iter().map(|function| sketch(function, strings));
        let partners = match_functions(&self.sketches, &sketches.collect::<Result<Vec<_>, _>>()?);
        let ids = fill_in(&partners, self.sketches.len());

        // A filler needs some name, and one with a small ID fits a small header.
        let names = program.functions.iter().map(|function| function.signature.name);
        let name = names.min_by_key(|&name| strings.string_id(name).ok());
        let name = name.expect("there is a global function");
        let functions = program.renumbered(&ids, || filler(name));
        let header_size = self.file.entry_size(Section::FunctionHeaders);
        let dead_bytes = (functions.len() - ids.len()) * header_size;
        Ok(Renumbered { functions, dead_bytes })
    }
}

/// The same as [`Sketch::of_file`] makes of this function's bytecode.
fn sketch(function: &Function, strings: &StringLiteralTable) -> Result<Sketch, TableError> {
    let mut sketch = Sketch::default();
    let Signature { name, length, .. } = function.signature;
    sketch.sign(strings.string_id(name)?.0.into(), length + 1);
    function.for_each_string(|operand| {
        if let (StringSite::Immediate(_), Ok(id)) =
            (operand.site, strings.string_id(operand.string))
        {
            sketch.add_string(id.0.into());
        }
    });
    sketch.closures.extend(function.code.iter().filter_map(|inst| made_by(inst.op)));
    Ok(sketch)
}

/// The function that an instruction makes a closure of.
pub(super) fn made_by(mut op: Op) -> Option<u32> {
    op.function_mut().map(|id| id.0)
}

/// An ID for each function: its partner's, or else one that no partner has.
fn fill_in(partners: &[Option<u32>], old_count: usize) -> Vec<u32> {
    let mut is_taken = vec![false; old_count + partners.len()];
    for &id in partners.iter().flatten() {
        is_taken[id as usize] = true;
    }
    let mut free = (0..).filter(|&id| !is_taken[id as usize]);
    let mut ids = Vec::with_capacity(partners.len());
    for &partner in partners {
        match partner {
            Some(id) => ids.push(id),
            None => ids.extend(free.next()),
        }
    }
    ids
}

/// `function () {}`
fn filler(name: LiteralString) -> Function {
    let mut function = Function::new(Signature::new(name, true));
    let undefined = function.push_value(Op::Const(Constant::Undefined), &[]);
    function.push(Op::Return, None, &[undefined], NO_LOCATION);
    function
}
