//! Numbers a function's inline caches. A cache remembers where a property was in the last shape of
//! object that it met, so `node.kind` and `node.parent.kind` each do better with their own.

use std::mem::{Discriminant, discriminant};

use rustc_hash::FxHashMap;

use crate::{
    Target,
    ir::{Function, Inst, Op, Reg},
    strings::StringLiteralTable,
};

/// The index is one byte, and one of its values means "no cache".
const MAX_CACHES: u32 = 255;
/// In a function with more accesses than this, all those to one name share a cache.
const MAX_SEPARATE_ACCESSES: usize = 400;
/// From here on, the caches that are left go to names that have none.
const MAX_SEPARATE_CACHES: u32 = 120;
/// Room for this many spares most tables from growing.
const USUAL_CACHES: usize = 28;

pub struct Caches {
    /// The first index that is a cache.
    first: u32,
    /// The index that means "no cache".
    none: u32,
    used: u32,
    by_access: FxHashMap<Access, u32>,
    size: u32,
}

#[derive(PartialEq, Eq, Hash)]
struct Access {
    kind: Discriminant<Op>,
    /// The ID of the property's name.
    name: u32,
    origin: Origin,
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
    pub fn shared(&mut self, op: Op, name: u32, origin: Origin) -> u32 {
        let origin = if self.used < MAX_SEPARATE_CACHES { origin } else { Origin::ANY };
        let access = Access { kind: discriminant(&op), name, origin };
        if let Some(&index) = self.by_access.get(&access) {
            return index;
        }
        if self.by_access.is_empty() {
            self.by_access.reserve(USUAL_CACHES);
        }
        let index = self.fresh();
        self.by_access.insert(access, index);
        index
    }

    /// One more than the highest index that was given out.
    pub fn size(&self) -> u32 {
        self.size
    }
}

/// A hash of how a value was got, such as "the property `parent` of the first parameter".
/// Values with one origin are likely to have one shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Origin(u64);

impl Origin {
    pub const ANY: Self = Self(0);
    const GLOBAL: Self = Self(1 << 32);
    const ENVIRONMENT: Self = Self(2 << 32);
    const UNRELATED: Self = Self(3 << 32);

    /// Of the value under this name or number. If two collide, they only share a cache.
    fn member(self, key: u32) -> Self {
        const SCATTER: u64 = 0x9E37_79B9_7F4A_7C15;
        Self((self.0 ^ (u64::from(key) + 1)).wrapping_mul(SCATTER).rotate_left(29))
    }
}

/// The origin of what each register holds, as a walk through the code last saw it written.
pub struct Origins<'a> {
    by_register: Vec<Origin>,
    strings: &'a StringLiteralTable,
    writes: u32,
}

impl<'a> Origins<'a> {
    pub fn new(function: &Function, strings: &'a StringLiteralTable) -> Self {
        let accesses =
            function.code.iter().filter(|it| matches!(it.op, Op::GetById(_) | Op::PutById(..)));
        let has_too_many =
            function.code.len() > MAX_SEPARATE_ACCESSES && accesses.count() > MAX_SEPARATE_ACCESSES;
        let registers = if has_too_many { 0 } else { function.register_count as usize };
        Self { by_register: vec![Origin::ANY; registers], strings, writes: 0 }
    }

    /// Returns the origin of the instruction's first argument.
    #[inline(always)]
    pub fn step_over(&mut self, inst: &Inst, args: &[Reg]) -> Origin {
        let source = args.first().and_then(|it| self.by_register.get(it.index()));
        let source = source.copied().unwrap_or(Origin::ANY);
        if let Some(result) = inst.dst.and_then(|dst| self.by_register.get_mut(dst.index())) {
            self.writes += 1;
            *result = match inst.op {
                Op::Move | Op::Unary(_) => source,
                Op::GlobalObject => Origin::GLOBAL,
                Op::OuterEnvironment(levels) => Origin::ENVIRONMENT.member(levels.into()),
                Op::LoadSlot { slot, .. } => source.member(slot.into()),
                Op::GetGlobal(name) | Op::GetById(name)
                    if let Ok(id) = self.strings.string_id(name) =>
                {
                    source.member(id.0)
                }
                _ => Origin::UNRELATED.member(self.writes),
            };
        }
        source
    }
}
