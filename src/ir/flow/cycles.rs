//! The stretches of code that a jump leads back through. Code outside them runs at most once in
//! a call. It is all that some passes ask, and it takes no graph.

use std::ops::RangeInclusive;

use crate::ir::{Function, Op};

#[derive(Default)]
pub struct Cycles {
    /// In order, and apart from each other.
    stretches: Vec<RangeInclusive<usize>>,
}

impl Cycles {
    pub fn new(function: &Function) -> Self {
        let mut cycles = Self::default();
        if function.label_count == 0 || !function.may_loop {
            return cycles;
        }
        let mut places = vec![None; function.label_count as usize];
        for (index, inst) in function.code.iter().enumerate().filter(|it| it.1.op.shapes_flow()) {
            match inst.op {
                Op::Label(label) => places[label.index()] = Some(index),
                // An exception may lead back from anywhere further down.
                Op::Handler(Some(to)) => {
                    if let Some(start) = places[to.index()] {
                        cycles.add(start, function.code.len());
                        break;
                    }
                }
                Op::Jump(_) | Op::Branch { .. } | Op::Switch(_) => {
                    let targets = function.targets(inst.op);
                    if let Some(start) = targets.filter_map(|to| places[to.index()]).min() {
                        cycles.add(start, index);
                    }
                }
                _ => {}
            }
        }
        cycles
    }

    fn add(&mut self, mut start: usize, end: usize) {
        while let Some(inner) = self.stretches.pop_if(|last| *last.end() >= start) {
            start = start.min(*inner.start());
        }
        self.stretches.push(start..=end);
    }

    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    /// The index of the label that each stretch begins with.
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        self.stretches.iter().map(|stretch| *stretch.start())
    }

    pub fn contains(&self, instruction: usize) -> bool {
        let next = self.stretches.partition_point(|stretch| *stretch.end() < instruction);
        self.stretches.get(next).is_some_and(|stretch| stretch.contains(&instruction))
    }
}
