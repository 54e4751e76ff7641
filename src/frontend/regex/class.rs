//! A character class, class escape or property escape → the exact set that it matches.
//! Case folding, negation and set operations all happen here, so the VM needs none of them.

use std::collections::BTreeSet;

use swc_ecma_regexp::ast::{
    self, CharacterClassContents as Item, CharacterClassContentsKind as Operation,
    CharacterClassEscapeKind as Escape,
};

use super::case::Folding;
use super::charset::{CharSet, DIGIT, FOLDED_WORD, Range, SPACE, WORD, gaps};
use super::lower::Lowering;
use super::{RegexError, property};

#[derive(Clone, Default)]
pub(super) struct Class {
    pub chars: CharSet,
    /// Only with the `v` flag. None is one character long; with `i`, all are canonical.
    pub strings: BTreeSet<Vec<u32>>,
}

impl From<CharSet> for Class {
    fn from(chars: CharSet) -> Self {
        Self { chars, strings: BTreeSet::new() }
    }
}

impl Class {
    fn size(&self) -> usize {
        self.chars.ranges().len() + self.strings.iter().map(Vec::len).sum::<usize>()
    }
}

impl Lowering<'_> {
    pub fn class(&mut self, class: &ast::CharacterClass) -> Result<Class, RegexError> {
        let mut result = match (class.kind, class.body.split_first()) {
            (Operation::Union, _) | (_, None) => self.union(&class.body)?,
            (operation, Some((first, rest))) => self.narrow(first, operation, rest)?,
        };
        if class.negative {
            result.chars = result.chars.complement();
        }
        self.spend(result.size())?;
        Ok(result)
    }

    fn union(&mut self, items: &[Item]) -> Result<Class, RegexError> {
        // Only what is written out still needs folding: `[\S]` must not cost a Unicode table.
        let (mut written, mut folded) = (Vec::new(), Vec::new());
        let mut strings = BTreeSet::new();
        let mut add = |class: Class, folded: &mut Vec<Range>| {
            folded.extend(class.chars.ranges());
            strings.extend(class.strings);
        };
        for item in items {
            match item {
                Item::Character(char) => written.push((char.value, char.value)),
                Item::CharacterClassRange(range) => {
                    written.push((range.min.value, range.max.value))
                }
                Item::CharacterClassEscape(escape) => folded.extend(self.escape(escape.kind)),
                Item::UnicodePropertyEscape(escape) => add(self.property(escape)?, &mut folded),
                Item::NestedCharacterClass(class) => add(self.class(class)?, &mut folded),
                Item::ClassStringDisjunction(list) => add(self.strings(list)?, &mut folded),
            }
        }
        let mut chars = self.fold(CharSet::new(written))?;
        if !folded.is_empty() {
            folded.extend(chars.ranges());
            chars = CharSet::new(folded);
        }
        Ok(Class { chars, strings })
    }

    /// `[a&&b&&c]` or `[a--b--c]`.
    fn narrow(
        &mut self,
        first: &Item,
        operation: Operation,
        rest: &[Item],
    ) -> Result<Class, RegexError> {
        let keep_shared = operation == Operation::Intersection;
        let mut result = self.union(std::slice::from_ref(first))?;
        for operand in rest.chunks(1) {
            self.spend(result.size())?;
            let Class { chars, strings } = self.union(operand)?;
            result.chars =
                result.chars.without(&if keep_shared { chars.complement() } else { chars });
            result.strings.retain(|string| strings.contains(string) == keep_shared);
        }
        Ok(result)
    }

    /// `\d`, `\s`, `\w` or a negation. Each is already closed under case folding.
    pub fn escape(&self, escape: Escape) -> Vec<Range> {
        let ranges = match escape {
            Escape::D | Escape::NegativeD => DIGIT,
            Escape::S | Escape::NegativeS => SPACE,
            _ if self.folding() == Some(Folding::Unicode) => FOLDED_WORD,
            _ => WORD,
        };
        let negated = !matches!(escape, Escape::D | Escape::S | Escape::W);
        if negated { gaps(ranges).collect() } else { ranges.to_vec() }
    }

    pub fn property(&mut self, escape: &ast::UnicodePropertyEscape) -> Result<Class, RegexError> {
        let class = property::lookup(self.outline.property(escape))?;
        self.spend(class.size())?;
        // `/\P{Lu}/iu` matches "A", as it folds last. The `v` flag exists partly to mend that.
        let chars = match (escape.negative, self.flags.unicode_sets) {
            (false, _) => self.fold(class.chars.clone())?,
            (true, false) => self.fold(class.chars.complement())?,
            (true, true) => self.fold(class.chars.clone())?.complement(),
        };
        let strings = class.strings.iter().map(|string| self.canonical(string.iter().copied()));
        Ok(Class { chars, strings: strings.collect() })
    }

    /// `\q{a|bc}`.
    fn strings(&mut self, list: &ast::ClassStringDisjunction) -> Result<Class, RegexError> {
        let (mut chars, mut strings) = (Vec::new(), BTreeSet::new());
        for string in &list.body {
            if let [char] = &string.body[..] {
                chars.push((char.value, char.value));
            } else {
                strings.insert(self.canonical(string.body.iter().map(|char| char.value)));
            }
        }
        Ok(Class { chars: self.fold(CharSet::new(chars))?, strings })
    }

    fn canonical(&self, string: impl Iterator<Item = u32>) -> Vec<u32> {
        string.map(|char| self.folding().map_or(char, |folding| folding.canonical(char))).collect()
    }

    /// Adds the other cases of each character, if the `i` flag is on.
    pub fn fold(&mut self, set: CharSet) -> Result<CharSet, RegexError> {
        let Some(folding) = self.folding() else { return Ok(set) };
        let mut work = 0;
        let closed = folding.close(&set, &mut work);
        self.spend(work)?;
        Ok(closed)
    }
}
