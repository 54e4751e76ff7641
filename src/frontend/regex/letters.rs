//! A small set → one node for each of its letters, which stands for all that letter's cases.

use std::collections::BTreeSet;

use super::case::Folding;
use super::charset::CharSet;
use super::tree::Node;

/// The VM would try them one by one.
const MAX_CHARACTERS: usize = 16;

/// For a pattern without `u`. `None` if the set is large, or lacks some case of a letter.
pub(super) fn of(set: &CharSet) -> Option<Vec<Node>> {
    let folding = Folding::Legacy;
    let chars = || set.ranges().iter().flat_map(|&(first, last)| first..=last);
    if chars().nth(MAX_CHARACTERS).is_some()
        || !chars().all(|char| !folding.has_cases(char) || folding.known_to_every_vm(char))
        || folding.close(set, &mut 0).ranges() != set.ranges()
    {
        return None;
    }
    let letter = |char| match folding.has_cases(char) {
        true => Node::folded(char as u16),
        false => Node::char(char),
    };
    let forms: BTreeSet<_> = chars().map(|char| folding.canonical(char)).collect();
    Some(forms.into_iter().map(letter).collect())
}
