//! Register allocation by linear scan: virtual registers → places in the frame. A frame can be as
//! large as it needs to be, so nothing is spilled; but only its first 256 registers are cheap.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    coalesce::coalesce,
    frame::{self, FIRST_SCRATCH, NEAR_REGISTERS, Outgoing},
};
use crate::{
    Target,
    ir::{Function, Life, Liveness, Reg},
};

/// Long-lived values leave the near registers from here on to the short-lived ones.
const FIRST_SHORT_LIVED: usize = 200;
/// In positions, of which an instruction has two.
const SHORT_LIFE: u32 = 32;

#[derive(Clone, Copy)]
enum Place {
    Unassigned,
    Local(u32),
    /// Computed straight into this position of an outgoing call.
    Argument(u32),
}

pub fn allocate_registers(function: &mut Function, mut liveness: Liveness, target: Target) {
    let mut lives = liveness.lives(function);
    let leaders = coalesce(function, &liveness, &mut lives);
    let mut places = vec![Place::Unassigned; leaders.len()];
    let most_arguments = place_arguments(function, &lives, &leaders, &mut places);
    let locals = place_locals(&lives, &mut places);
    if function.may_loop {
        function.loop_depth = liveness.graph.cycle_depths().into_iter().max().unwrap_or(0);
    }
    let frame_size = frame::frame_size(target, locals, most_arguments);
    let name = |leader: Reg| match places[leader.index()] {
        Place::Local(local) => Reg(local),
        Place::Argument(position) => Reg(frame::argument_register(target, frame_size, position)),
        Place::Unassigned => {
            assert_eq!(lives[leader.index()], Life::NONE, "a register that is used has a place");
            leader
        }
    };
    function.rename_registers(frame_size, &leaders.into_iter().map(name).collect::<Vec<_>>());
}

/// An argument can be computed in place if it dies at its call, and no other call comes between.
/// Returns the most arguments that any call has.
fn place_arguments(
    function: &Function,
    lives: &[Life],
    leaders: &[Reg],
    places: &mut [Place],
) -> u32 {
    let (mut most_arguments, mut last_call) = (0, 0);
    for (index, inst) in function.code.iter().enumerate() {
        let Some(outgoing) = Outgoing::of(inst) else { continue };
        let now = Life::read_position(index);
        most_arguments = outgoing.count.max(most_arguments);
        let (callee, arguments) = function.args(inst).split_at(outgoing.skipped);
        for (position, argument) in
            (outgoing.first..).zip(arguments).filter(|_| outgoing.is_placed_by_caller)
        {
            let leader = leaders[argument.index()];
            let life = lives[leader.index()];
            let lives_between_calls = life.end == now && life.start > last_call;
            if lives_between_calls && callee.iter().all(|it| leaders[it.index()] != leader) {
                places[leader.index()] = Place::Argument(position);
            }
        }
        last_call = now;
    }
    most_arguments
}

/// Gives each remaining register the first place that is free for the whole of its life.
/// Returns how many places that took.
fn place_locals(lives: &[Life], places: &mut [Place]) -> u32 {
    // Each start with its register below it, as one number: those sort without branches.
    let mut starts = Vec::with_capacity(lives.len());
    for (register, (life, place)) in (0..).zip(lives.iter().zip(&*places)) {
        if *life != Life::NONE && matches!(place, Place::Unassigned) {
            starts.push(u64::from(life.start) << 32 | register);
        }
    }
    starts.sort_unstable();
    let mut frame = Locals { near: Vec::with_capacity(32), far: BinaryHeap::new() };
    for register in starts.into_iter().map(|start| start as u32) {
        places[register as usize] = Place::Local(frame.take(lives[register as usize]));
    }
    frame.count()
}

struct Locals {
    /// For each near register, the first position at which it is free.
    near: Vec<u32>,
    /// The far registers, with the one that is free soonest on top.
    far: BinaryHeap<Reverse<(u32, u32)>>,
}

impl Locals {
    fn take(&mut self, life: Life) -> u32 {
        let usable = if life.end - life.start <= SHORT_LIFE {
            FIRST_SCRATCH as usize
        } else {
            FIRST_SHORT_LIVED
        };
        let near = self
            .near
            .iter()
            .position(|&free_from| free_from <= life.start)
            .unwrap_or(self.near.len());
        if near >= usable {
            return self.take_far(life);
        }
        match self.near.get_mut(near) {
            Some(free_from) => *free_from = life.end + 1,
            None => self.near.push(life.end + 1),
        }
        near as u32
    }

    fn take_far(&mut self, life: Life) -> u32 {
        let mut register = NEAR_REGISTERS + self.far.len() as u32;
        if let Some(&Reverse((_, free))) =
            self.far.peek().filter(|soonest| soonest.0.0 <= life.start)
        {
            register = free;
            self.far.pop();
        }
        self.far.push(Reverse((life.end + 1, register)));
        register
    }

    fn count(&self) -> u32 {
        if self.far.is_empty() {
            self.near.len() as u32
        } else {
            NEAR_REGISTERS + self.far.len() as u32
        }
    }
}
