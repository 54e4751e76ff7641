//! A function's basic blocks, and the edges that lead into each.

use std::ops::Range;

use super::{Function, Op};

pub struct Blocks {
    /// Where each block starts in the code, and then where the code ends.
    starts: Vec<u32>,
    edges: Groups<Edge>,
}

#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub from: u32,
    /// An exception takes this edge, from anywhere in the block.
    pub is_exceptional: bool,
}

impl Blocks {
    pub fn new(function: &Function) -> Self {
        let (starts, block_of_label) = split(function);
        let mut edges = Vec::with_capacity(2 * starts.len());
        let mut handler = None;
        for (from, bounds) in (0..).zip(starts.windows(2)) {
            let code = &function.code[bounds[0] as usize..bounds[1] as usize];
            let Some(last) = code.last() else { continue };
            for inst in code.iter().take_while(|inst| is_marker(inst.op)) {
                if let Op::Handler(label) = inst.op {
                    handler = label;
                }
            }
            let mut add = |to, is_exceptional| edges.push((to, Edge { from, is_exceptional }));
            if let Some(handler) = handler {
                add(block_of_label[handler.index()], true);
            }
            function.for_each_target(last.op, |label| add(block_of_label[label.index()], false));
            if !last.op.is_terminator() && (bounds[1] as usize) < function.code.len() {
                add(from + 1, false);
            }
        }
        Self { edges: Groups::new(starts.len() - 1, &edges), starts }
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn instructions(&self, block: u32) -> Range<usize> {
        self.starts[block as usize] as usize..self.starts[block as usize + 1] as usize
    }

    pub fn edges_into(&self, block: u32) -> &[Edge] {
        self.edges.get(block)
    }
}

fn is_marker(op: Op) -> bool {
    matches!(op, Op::Label(_) | Op::Handler(_))
}

/// A block is any number of markers, and then instructions that run one after the other.
fn split(function: &Function) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0];
    let mut block_of_label = vec![0; function.label_count as usize];
    let (mut has_code, mut has_ended) = (false, false);
    for (index, inst) in (0..).zip(&function.code) {
        if has_ended || (has_code && is_marker(inst.op)) {
            starts.push(index);
        }
        if let Op::Label(label) = inst.op {
            block_of_label[label.index()] = starts.len() as u32 - 1;
        }
        has_code = !is_marker(inst.op);
        has_ended = inst.op.is_terminator() || matches!(inst.op, Op::Branch { .. });
    }
    starts.push(function.code.len() as u32);
    (starts, block_of_label)
}

/// Values grouped by a small integer key, in two allocations.
pub struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    pub fn new(key_count: usize, pairs: &[(u32, T)]) -> Self {
        let mut starts = vec![0; key_count + 1];
        pairs.iter().for_each(|&(key, _)| starts[key as usize] += 1);
        for key in 1..=key_count {
            starts[key] += starts[key - 1];
        }
        let mut values = vec![T::default(); pairs.len()];
        for &(key, value) in pairs.iter().rev() {
            starts[key as usize] -= 1;
            values[starts[key as usize] as usize] = value;
        }
        Self { starts, values }
    }

    pub fn get(&self, key: u32) -> &[T] {
        &self.values[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}
