//! The loops of a graph. A loop is known by its header: a block that dominates one that leads
//! back to it.

use super::{Block, Dominators, Graph};

pub struct Loops {
    /// For each block, the header of the innermost loop around it. For a header, that is the next
    /// loop out.
    around: Vec<Option<Block>>,
    is_header: Vec<bool>,
}

impl Loops {
    pub fn new(graph: &Graph, dominators: &Dominators) -> Self {
        let mut loops =
            Self { around: vec![None; graph.len()], is_header: vec![false; graph.len()] };
        // For each block, a shortcut towards the outermost loop that it has been found in.
        let mut outermost: Vec<_> = graph.blocks().collect();
        let mut pending = Vec::new();
        for &header in dominators.order().iter().rev() {
            let entering = graph.predecessors(header).iter().copied();
            pending.extend(entering.filter(|&from| dominators.dominates(header, from)));
            loops.is_header[header.index()] = !pending.is_empty();
            while let Some(mut block) = pending.pop() {
                // An inner loop is found already, and is crossed in one step.
                while outermost[block.index()] != block {
                    outermost[block.index()] = outermost[outermost[block.index()].index()];
                    block = outermost[block.index()];
                }
                if block != header && dominators.is_reachable(block) {
                    (outermost[block.index()], loops.around[block.index()]) =
                        (header, Some(header));
                    pending.extend(graph.predecessors(block));
                }
            }
        }
        loops
    }

    /// The header of the innermost loop that a block is in.
    pub fn innermost(&self, block: Block) -> Option<Block> {
        if self.is_header[block.index()] { Some(block) } else { self.around[block.index()] }
    }

    /// The header of the innermost loop around a block, other than one that the block heads.
    pub fn parent(&self, block: Block) -> Option<Block> {
        self.around[block.index()]
    }
}
