//! Numbers a function's inline caches. A cache remembers where a property was in the last shape of
//! object that it met, so `node.kind` and `node.parent.kind` each do better with their own.

use rustc_hash::FxHashMap;

use crate::{
    Target,
    ir::{Function, Inst, Op},
};

/// The index is one byte, and one of its values means "no cache".
const MAX_CACHES: u32 = 255;
/// In a function with more accesses than this, all those to one name share a cache.
const MAX_SEPARATE_ACCESSES: usize = 400;
/// From here on, the caches that are left go to names that have none.
const MAX_SEPARATE_CACHES: u32 = 120;

pub struct Caches {
    /// The first index that is a cache.
    first: u32,
    /// The index that means "no cache".
    none: u32,
    used: u32,
    by_access: FxHashMap<(Op, Origin), u32>,
    size: u32,
}

impl Caches {
    pub fn new(target: Target) -> Self {
        let (first, none) = if target.reserves_cache_zero() { (1, 0) } else { (0, MAX_CACHES) };
        Self { first, none, used: 0, by_access: FxHashMap::default(), size: 0 }
    }

    /// A cache of its own, while there are any left.
    pub fn fresh(&mut self) -> u32 {
        let index = if self.used < MAX_CACHES { self.first + self.used } else { self.none };
        self.used += 1;
        self.size = self.size.max(index + 1);
        index
    }

    /// The cache of all accesses of this kind to this name, on objects that were got in this way.
    pub fn shared(&mut self, access: Op, origin: Origin) -> u32 {
        let key = (access, if self.used < MAX_SEPARATE_CACHES { origin } else { Origin::ANY });
        if let Some(&index) = self.by_access.get(&key) {
            return index;
        }
        let index = self.fresh();
        self.by_access.insert(key, index);
        index
    }

    /// One more than the highest index that was given out.
    pub fn size(&self) -> u32 {
        self.size
    }
}

/// Stands for how a value was got, such as "the property `parent` of the first parameter".
/// Values with one origin are likely to have one shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Origin(u32);

impl Origin {
    pub const ANY: Self = Self(0);
}

/// The origin of what each register holds, as a walk through the code last saw it written.
pub struct Origins {
    by_register: Vec<Origin>,
    by_operation: FxHashMap<(Op, Origin), Origin>,
    count: u32,
}

impl Origins {
    pub fn new(function: &Function) -> Self {
        let accesses =
            function.code.iter().filter(|it| matches!(it.op, Op::GetById(_) | Op::PutById(_)));
        let count = accesses.count();
        let is_worthwhile = (2..=MAX_SEPARATE_ACCESSES).contains(&count);
        let room = if is_worthwhile { 2 * count } else { 0 };
        let registers = if is_worthwhile { function.register_count as usize } else { 0 };
        Self {
            by_register: vec![Origin::ANY; registers],
            by_operation: FxHashMap::with_capacity_and_hasher(room, Default::default()),
            count: 0,
        }
    }

    /// Of an instruction's first argument.
    pub fn of_object(&self, inst: &Inst, function: &Function) -> Origin {
        let object = function.args(inst).first();
        object.and_then(|it| self.by_register.get(it.index())).copied().unwrap_or(Origin::ANY)
    }

    /// `source` is what [`Self::of_object`] says of it.
    #[inline(always)]
    pub fn step_over(&mut self, inst: &Inst, source: Origin) {
        let Some(dst) = inst.dst.filter(|_| !self.by_register.is_empty()) else { return };
        self.count += 1;
        self.by_register[dst.index()] = match inst.op {
            Op::Move | Op::Unary(_) => source,
            Op::GlobalObject
            | Op::OuterEnvironment(_)
            | Op::LoadSlot { .. }
            | Op::GetGlobal(_)
            | Op::GetById(_) => {
                *self.by_operation.entry((inst.op, source)).or_insert(Origin(self.count))
            }
            _ => Origin(self.count),
        };
    }
}
