//! The pools of a fresh build in; the base's pools out, with what is new added to them.
//! Each instruction's place moves along, so that it still leads to the same bytes.

use rustc_hash::FxHashSet;

use super::{
    Base,
    base::Site,
    buffer::{Buffer, OldList, Request},
    functions::made_by,
};
use crate::{
    backend::codegen::Pools,
    hbc::{BlobTable, Section, Shapes},
    ir::Function,
};

const BUFFERS: [Section; 3] = [Section::LiteralValues, Section::ObjectKeys, Section::ObjectValues];

/// One of the places that [`Pools::add`] returned.
struct Use<'a> {
    section: Section,
    place: &'a mut u32,
    function: usize,
    site: Site,
}

impl Base<'_> {
    /// Returns the bytes in the pools that nothing uses.
    pub fn relocate(
        &self,
        pools: &mut Pools,
        places: &mut [Vec<u32>],
        functions: &[Function],
    ) -> usize {
        let mut uses = self.uses(places, functions);
        let mut dead_lists = 0;
        for buffer in BUFFERS {
            dead_lists += self.relocate_lists(buffer, pools, &mut uses);
        }
        let fresh_regexes = std::mem::replace(&mut pools.regexes, self.regexes.clone());
        let fresh_bigints = std::mem::replace(&mut pools.bigints, self.bigints.clone());
        for it in &mut uses {
            match it.section {
                Section::Regexes => *it.place = pools.regexes.add(fresh_regexes.get(*it.place)),
                Section::BigInts => *it.place = pools.bigints.add(fresh_bigints.get(*it.place)),
                _ => {}
            }
        }
        dead_lists
            + self.dead_entries(Section::Shapes, None, &uses)
            + self.dead_entries(Section::Regexes, Some(&self.regexes), &uses)
            + self.dead_entries(Section::BigInts, Some(&self.bigints), &uses)
    }

    fn uses<'p>(&self, places: &'p mut [Vec<u32>], functions: &[Function]) -> Vec<Use<'p>> {
        let mut uses = Vec::with_capacity(places.iter().map(Vec::len).sum());
        let mut made = FxHashSet::default();
        for (function, places) in places.iter_mut().enumerate().filter(|(_, it)| !it.is_empty()) {
            let (mut places, mut site) = (places.iter_mut(), Site::default());
            for inst in &functions[function].code {
                if let Some(id) = made_by(inst.op)
                    && made.insert((function, id))
                {
                    site = Site::after(id);
                }
                for (&section, place) in
                    Pools::sections(inst.op, self.file.target).iter().zip(&mut places)
                {
                    let is_list = !matches!(section, Section::Regexes | Section::BigInts);
                    let site = if is_list { site.advance() } else { site };
                    uses.push(Use { section, place, function, site });
                }
            }
        }
        uses
    }

    /// Returns the bytes in the buffer that nothing uses.
    fn relocate_lists(&self, buffer: Section, pools: &mut Pools, uses: &mut [Use]) -> usize {
        // In HBC 98 and 99, an instruction reaches its keys through a shape.
        let has_shapes = buffer == Section::ObjectKeys;
        let is_here =
            |it: &&mut Use| it.section == buffer || has_shapes && it.section == Section::Shapes;
        let uses: Vec<_> = uses.iter_mut().filter(is_here).collect();
        let literals = &mut pools.literals;
        let shape = |it: &Use| {
            (it.section == Section::Shapes).then(|| literals.shapes.entries[*it.place as usize])
        };
        let request = |it: &&mut Use| {
            let old = self.list_at(it.function, it.site).filter(|old| old.buffer == buffer);
            Request {
                bytes: literals.list(buffer, shape(it).map_or(*it.place, |[offset, _]| offset)),
                old: old.map(|old| OldList { offset: old.offset, size: self.lists[&old].len() }),
                may_be_renumbered: buffer == Section::LiteralValues
                    && it.site.after != 0
                    && it.site.nth == 0,
            }
        };
        let old_lists = self.lists.iter().filter(|(list, _)| list.buffer == buffer);
        let old_lists = old_lists.map(|(list, &bytes)| (bytes, list.offset));
        let mut storage = Buffer::new(self.file.section(buffer), old_lists);
        let offsets = storage.place(&uses.iter().map(request).collect::<Vec<_>>());
        let dead_bytes = storage.dead_bytes();
        let bytes = storage.into_bytes();

        let mut shapes = if has_shapes { self.shapes.clone() } else { Shapes::default() };
        for (it, offset) in uses.into_iter().zip(offsets) {
            *it.place = match shape(it) {
                Some([_, count]) => shapes.add([offset, count]),
                None => offset,
            };
        }
        literals.replace(buffer, bytes);
        if has_shapes {
            literals.shapes = shapes;
        }
        dead_bytes
    }

    /// The bytes of the base's entries that nothing uses, with their blobs.
    fn dead_entries(&self, table: Section, blobs: Option<&BlobTable>, uses: &[Use]) -> usize {
        let used: FxHashSet<_> =
            uses.iter().filter(|it| it.section == table).map(|it| *it.place).collect();
        let entry_size = self.file.entry_size(table);
        let dead = (0..self.file.count(table)).filter(|index| !used.contains(index));
        dead.map(|index| entry_size + blobs.map_or(0, |blobs| blobs.get(index).len())).sum()
    }
}
