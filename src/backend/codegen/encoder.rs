//! Encodes one function whose registers are allocated. This file moves values to where instructions
//! can name them; [`select`](super::select) chooses the instructions, and the assembler their widths.

use smallvec::SmallVec;

use super::{
    caches::{Caches, Origin, Origins},
    frame::{self, FIRST_SCRATCH, NEAR_REGISTERS, Outgoing},
};
use crate::{
    Error, Target,
    hbc::{self, Assembler, Opcode},
    ir::{Function, Inst, NO_LOCATION, Op, Reg},
    strings::StringLiteralTable,
};

/// What all the functions of a file are encoded with.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    pub target: Target,
    pub strings: &'a StringLiteralTable,
    pub records_locations: bool,
}

pub(super) struct Encoder<'a> {
    pub function: &'a Function,
    pub target: Target,
    pub strings: &'a StringLiteralTable,
    pub assembler: Assembler,
    pub read_caches: Caches,
    pub write_caches: Caches,
    pub private_caches: Caches,
    /// Of the object that the current instruction works on.
    pub origin: Origin,
    pub environment_size: u32,
    pub pool_places: std::slice::Iter<'a, u32>,
    /// The last source offset that was recorded, if any are.
    located_at: Option<u32>,
}

/// `pool_places` is what [`Pools::add`](super::Pools::add) returned for this function.
pub fn encode(
    function: &Function,
    pool_places: &[u32],
    tables: Tables,
) -> Result<hbc::Function, Error> {
    let Tables { target, strings, records_locations } = tables;
    let mut encoder = Encoder {
        function,
        target,
        strings,
        assembler: Assembler::new(target, function.label_count as usize),
        read_caches: Caches::new(target),
        write_caches: Caches::new(target),
        private_caches: Caches::new(target),
        origin: Origin::ANY,
        environment_size: 0,
        pool_places: pool_places.iter(),
        located_at: records_locations.then_some(NO_LOCATION),
    };
    encoder.assembler.reserve(function.code.len());
    let mut origins = Origins::new(function, strings);
    for inst in &function.code {
        let args = function.args(inst);
        encoder.origin = origins.step_over(inst, args);
        encoder.instruction(inst, args)?;
    }
    let signature = function.signature;
    Ok(hbc::Function {
        name: strings.string_id(signature.name)?.0,
        param_count: signature.length + 1,
        frame_size: function.register_count,
        environment_size: encoder.environment_size,
        read_cache_size: encoder.read_caches.size(),
        write_cache_size: encoder.write_caches.size(),
        private_cache_size: encoder.private_caches.size(),
        loop_depth: function.loop_depth,
        strict: signature.strict,
        invoke: signature.invoke,
        kind: signature.kind,
        source_offset: signature.at,
        code: encoder.assembler.finish()?,
    })
}

impl Encoder<'_> {
    #[inline(always)]
    fn instruction(&mut self, inst: &Inst, mut args: &[Reg]) -> Result<(), Error> {
        if let (Op::Move, Some(dst)) = (inst.op, inst.dst) {
            self.copy(dst.0, args[0].0);
            return Ok(());
        }
        if let Some(outgoing) = Outgoing::of(inst).filter(|it| it.is_placed_by_caller) {
            self.place_arguments(&args[outgoing.skipped..], outgoing.first);
            args = &args[..outgoing.skipped];
        }
        if self.function.register_count > NEAR_REGISTERS {
            return self.through_scratch(inst, args);
        }
        self.locate(inst);
        self.select(inst, inst.dst.map_or(0, |dst| dst.0), args)
    }

    fn place_arguments(&mut self, arguments: &[Reg], first: u32) {
        for (position, argument) in (first..).zip(arguments) {
            self.copy(
                frame::argument_register(self.target, self.function.register_count, position),
                argument.0,
            );
        }
    }

    /// Encodes an instruction with a near register standing in for each far one.
    #[inline(never)]
    fn through_scratch(&mut self, inst: &Inst, args: &[Reg]) -> Result<(), Error> {
        let stand_in = |(scratch, &register): (u32, &Reg)| {
            if register.0 < NEAR_REGISTERS { register } else { Reg(scratch) }
        };
        let near: SmallVec<[Reg; 6]> =
            (FIRST_SCRATCH..).zip(args.iter().chain(&inst.dst)).map(stand_in).collect();
        let read = args.len() - inst.op.output_args();
        for (arg, &near) in args[..read].iter().zip(&near) {
            self.copy(near.0, arg.0);
        }
        self.locate(inst);
        self.select(inst, near.get(args.len()).map_or(0, |dst| dst.0), &near[..args.len()])?;
        let written =
            args.iter().chain(&inst.dst).zip(&near).skip(args.len() - inst.op.written_args());
        for (register, &near) in written {
            self.copy(register.0, near.0);
        }
        Ok(())
    }

    fn copy(&mut self, to: u32, from: u32) {
        if to != from {
            self.assembler.emit(Opcode::Mov, &[to, from]);
        }
    }

    /// Records the place in the source of each instruction that a stack trace can point at.
    #[inline(always)]
    fn locate(&mut self, inst: &Inst) {
        if self.located_at.is_some_and(|last| last != inst.at) && inst.op.can_throw() {
            self.assembler.locate(inst.at);
            self.located_at = Some(inst.at);
        }
    }
}
