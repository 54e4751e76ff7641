//! The dominator tree: one block dominates another if every path to the other passes through it.
//! The algorithm is Lengauer and Tarjan's, with path compression.

use super::{Block, Graph};

const NONE: u32 = u32::MAX;

pub struct Dominators {
    nodes: Vec<Node>,
    /// The reachable blocks, each followed at once by all that it dominates. Siblings are in
    /// code order.
    order: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Node {
    parent: Block,
    /// Its place in `order`.
    place: u32,
    /// How many blocks it dominates, itself included. An unreachable one dominates none.
    size: u32,
}

impl Dominators {
    pub fn new(graph: &Graph) -> Self {
        if graph.len() == 1 {
            let root = Node { parent: Block::ENTRY, place: 0, size: 1 };
            return Self { nodes: vec![root], order: vec![Block::ENTRY] };
        }
        let visits = Search::run(graph);
        let mut nodes = vec![Node { parent: Block::ENTRY, place: NONE, size: 0 }; graph.len()];
        // A block is visited after its dominators, so this adds up from the leaves.
        for visit in visits.iter().rev() {
            let node = &mut nodes[visit.block.index()];
            (node.parent, node.size) = (visits[visit.dominator as usize].block, node.size + 1);
            if let (Node { parent, size, .. }, false) = (*node, visit.block == Block::ENTRY) {
                nodes[parent.index()].size += size;
            }
        }
        // First each place is counted from its parent's, and then from the root.
        let mut next_offset = vec![1; graph.len()];
        for node in nodes[1..].iter_mut().filter(|node| node.size > 0) {
            node.place = next_offset[node.parent.index()];
            next_offset[node.parent.index()] += node.size;
        }
        nodes[0].place = 0;
        let mut order = vec![Block::ENTRY; visits.len()];
        for block in visits[1..].iter().map(|visit| visit.block) {
            nodes[block.index()].place += nodes[nodes[block.index()].parent.index()].place;
            order[nodes[block.index()].place as usize] = block;
        }
        Self { nodes, order }
    }

    pub fn order(&self) -> &[Block] {
        &self.order
    }

    /// The nearest other block that dominates this one.
    pub fn parent(&self, block: Block) -> Block {
        self.nodes[block.index()].parent
    }

    /// A reachable block dominates itself.
    #[inline]
    pub fn dominates(&self, upper: Block, lower: Block) -> bool {
        let (upper, lower) = (self.nodes[upper.index()], self.nodes[lower.index()]);
        lower.place.wrapping_sub(upper.place) < upper.size
    }

    pub fn is_reachable(&self, block: Block) -> bool {
        self.nodes[block.index()].size > 0
    }
}

/// A block as a depth-first search meets it. The numbers are indices of other visits.
#[derive(Clone, Copy)]
struct Visit {
    block: Block,
    parent: u32,
    /// The earliest visit with a path here that passes only through later ones.
    semi: u32,
    dominator: u32,
    /// A shortcut up through the visits that are done, and the one with the least `semi` on it.
    ancestor: u32,
    best: u32,
    /// A linked list of the visits whose `semi` this is.
    first_waiting: u32,
    next_waiting: u32,
}

struct Search {
    visits: Vec<Visit>,
    /// For each block, the index of its visit.
    numbers: Vec<u32>,
    path: Vec<u32>,
}

impl Search {
    /// The visits, with their dominators filled in.
    fn run(graph: &Graph) -> Vec<Visit> {
        let mut search = Self::depth_first(graph);
        for number in (1..search.visits.len() as u32).rev() {
            search.find_semi(number, graph);
        }
        let mut visits = search.visits;
        for number in 1..visits.len() {
            let Visit { dominator, semi, .. } = visits[number];
            if dominator != semi {
                visits[number].dominator = visits[dominator as usize].dominator;
            }
        }
        visits
    }

    fn depth_first(graph: &Graph) -> Self {
        let mut visits = Vec::with_capacity(graph.len());
        let mut numbers = vec![NONE; graph.len()];
        let mut pending = Vec::with_capacity(graph.len());
        pending.push((Block::ENTRY, 0));
        while let Some((block, parent)) = pending.pop() {
            if numbers[block.index()] != NONE {
                continue;
            }
            let number = visits.len() as u32;
            numbers[block.index()] = number;
            visits.push(Visit {
                block,
                parent,
                semi: number,
                dominator: 0,
                ancestor: NONE,
                best: number,
                first_waiting: NONE,
                next_waiting: NONE,
            });
            pending.extend(graph.successors(block).iter().map(|&next| (next, number)));
        }
        Self { visits, numbers, path: Vec::new() }
    }

    fn find_semi(&mut self, number: u32, graph: &Graph) {
        let Visit { block, parent, mut semi, .. } = self.visits[number as usize];
        for from in graph.predecessors(block) {
            if self.numbers[from.index()] != NONE {
                let best = self.best_above(self.numbers[from.index()]);
                semi = semi.min(self.visit(best).semi);
            }
        }
        let next_waiting = std::mem::replace(&mut self.visit(semi).first_waiting, number);
        let visit = self.visit(number);
        (visit.semi, visit.ancestor, visit.next_waiting) = (semi, parent, next_waiting);

        let mut waiting = std::mem::replace(&mut self.visit(parent).first_waiting, NONE);
        while waiting != NONE {
            let best = self.best_above(waiting);
            let is_semi = self.visit(best).semi == parent;
            // If not, it has the same dominator as `best`, which is looked up at the end.
            self.visit(waiting).dominator = if is_semi { parent } else { best };
            waiting = self.visit(waiting).next_waiting;
        }
    }

    /// Of a visit and its ancestors that are done, the one with the least `semi`.
    fn best_above(&mut self, number: u32) -> u32 {
        let mut upper = number;
        while let Some(next) = self.visits.get(self.visits[upper as usize].ancestor as usize)
            && next.ancestor != NONE
        {
            self.path.push(upper);
            upper = self.visit(upper).ancestor;
        }
        while let Some(lower) = self.path.pop() {
            let Visit { best, ancestor, .. } = *self.visit(upper);
            let own_best = self.visit(lower).best;
            if self.visit(best).semi < self.visit(own_best).semi {
                self.visit(lower).best = best;
            }
            self.visit(lower).ancestor = ancestor;
            upper = lower;
        }
        self.visit(number).best
    }

    fn visit(&mut self, number: u32) -> &mut Visit {
        &mut self.visits[number as usize]
    }
}
