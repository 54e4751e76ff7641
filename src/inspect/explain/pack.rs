//! Words in; the packer's decisions about them out, as text for a terminal.
//! Nothing is decided here: it reads the same [`Packing`] that `compile` spells.

use std::cmp::Reverse;

use indexmap::IndexSet;

use crate::strings::packer::{Arc, LONGEST_PACKED, Packing, Step};
use crate::strings::{ByEncoding, Unit, quote, wtf8};

/// N words can overlap in N² ways, so only this many of each word's refused arcs are shown.
const MOST_REFUSALS: usize = 8;
/// A repetitive word has as many useful suffixes as characters.
const MOST_SUFFIXES: usize = 8;

/// Shows how the compiler packs `words` into string storage: suffixes, parents, arcs taken and
/// refused, the path and the result. The text is for people, and its layout may change.
///
/// ```
/// let lesson = minihbc::explain_packing(&["peasoup", "lit", "splitpea"]);
/// assert!(lesson.contains("splitpeasoup"));
/// ```
pub fn explain_packing(words: &[&str]) -> String {
    let distinct: IndexSet<&[u8]> = words.iter().map(|word| word.as_bytes()).collect();
    let words = ByEncoding::new(&Vec::from_iter(distinct));
    let (ascii, utf16) = (words.ascii(), words.utf16());
    if utf16.is_empty() {
        return explain(ascii);
    }
    let mut text = format!("== UTF-16, two bytes for each character ==\n\n{}", explain(&utf16));
    if !ascii.is_empty() {
        text += &format!("\n== ASCII ==\n\n{}", explain(ascii));
    }
    text
}

fn explain<U: Unit>(given: &[&[U]]) -> String {
    let packing = Packing::new(given);
    let sections = [
        ("Suffixes that begin a word", suffixes(&packing)),
        ("Parents: a word inside another needs no room of its own", parents(&packing)),
        ("Arcs, largest overlap first", arcs(&packing)),
        ("Path", path(&packing)),
        ("Result", result(&packing, given)),
    ];
    let section = |(title, lines): (&str, Vec<String>)| {
        let body = if lines.is_empty() { "none".to_string() } else { lines.join("\n  ") };
        format!("{title}\n  {body}\n")
    };
    sections.map(section).join("\n")
}

fn show<U: Unit>(text: &[U]) -> String {
    quote(&wtf8::from_code_units(text.iter().map(|&unit| unit.into())))
}

fn suffixes<U: Unit>(packing: &Packing<U>) -> Vec<String> {
    let line = |(index, word): (usize, &&[U])| {
        let mut suffixes = packing
            .trie
            .suffixes_of(index)
            .map(|suffix| show(&word[word.len() - suffix.length as usize..]));
        let mut shown: Vec<_> = suffixes.by_ref().take(MOST_SUFFIXES).collect();
        if suffixes.next().is_some() {
            shown.push("…".to_string());
        }
        (!shown.is_empty()).then(|| format!("{} ends in {}", show(word), shown.join(", ")))
    };
    packing.words.iter().enumerate().filter_map(line).collect()
}

fn parents<U: Unit>(packing: &Packing<U>) -> Vec<String> {
    let name = |word: usize| show(packing.words[word]);
    let line = |word: usize| {
        let parent = packing.parents[word]?;
        Some(format!("{} is inside {} at {}", name(word), name(parent.word), parent.offset))
    };
    (0..packing.words.len()).filter_map(line).collect()
}

fn arcs<U: Unit>(packing: &Packing<U>) -> Vec<String> {
    let mut arcs_in = vec![None; packing.words.len()];
    let mut arcs: Vec<Arc> = packing.arcs.iter().flatten().copied().collect();
    for &arc in &arcs {
        arcs_in[arc.right] = Some(arc);
    }
    let mut is_cut_short = false;
    for left in packing.path().map(|step| step.word) {
        let mut refused = arcs_out_of(packing, left).filter(|&arc| packing.arcs[left] != Some(arc));
        arcs.extend(refused.by_ref().take(MOST_REFUSALS));
        is_cut_short |= refused.next().is_some();
    }
    arcs.sort_by_key(|arc| Reverse(arc.overlap));
    let line = |arc: Arc| {
        let (left, right) = (packing.words[arc.left], packing.words[arc.right]);
        let verdict = verdict(packing, arc, arcs_in[arc.right]);
        format!(
            "{} -> {} shares {}: {verdict}",
            show(left),
            show(right),
            show(&right[..arc.overlap])
        )
    };
    let note =
        is_cut_short.then(|| format!("(at most {MOST_REFUSALS} refusals are shown for each word)"));
    arcs.into_iter().map(line).chain(note).collect()
}

/// Every arc from `left` to a word with no parent, largest overlap first.
fn arcs_out_of<U: Unit>(packing: &Packing<U>, left: usize) -> impl Iterator<Item = Arc> {
    let arcs = packing.trie.suffixes_of(left).flat_map(move |suffix| {
        let overlap = suffix.length as usize;
        suffix.words.clone().map(move |right| Arc { left, right: right as usize, overlap })
    });
    arcs.filter(|arc| packing.parents[arc.right].is_none())
}

/// The packer passes over an arc only if one as good holds either end, or for a cycle.
fn verdict<U: Unit>(packing: &Packing<U>, arc: Arc, arc_in: Option<Arc>) -> String {
    let name = |word: usize| show(packing.words[word]);
    let as_good = |rival: &Arc| rival.overlap >= arc.overlap;
    match (packing.arcs[arc.left].filter(as_good), arc_in.filter(as_good)) {
        (Some(taken), _) if taken == arc => "taken".to_string(),
        _ if arc.left == arc.right => "refused, a word cannot follow itself".to_string(),
        (Some(rival), _) => {
            format!("refused, {} already leads to {}", name(arc.left), name(rival.right))
        }
        (_, Some(rival)) => {
            format!("refused, {} already follows {}", name(arc.right), name(rival.left))
        }
        (None, None) => "refused, it would close a cycle".to_string(),
    }
}

/// One line for each run of words that arcs join.
fn path<U: Unit>(packing: &Packing<U>) -> Vec<String> {
    let steps: Vec<_> = packing.path().collect();
    let line = |run: &[Step]| {
        run.iter().map(|step| show(packing.words[step.word])).collect::<Vec<_>>().join(" -> ")
    };
    steps.chunk_by(|_, next| next.overlap > 0).map(line).collect()
}

fn result<U: Unit>(packing: &Packing<U>, given: &[&[U]]) -> Vec<String> {
    let packed = packing.spell();
    let place = |(word, offset): (&&[U], &usize)| {
        let note = if word.len() > LONGEST_PACKED { ", too long to pack" } else { "" };
        format!("{} has offset {offset} and length {}{note}", show(word), word.len())
    };
    let raw: usize = given.iter().map(|word| word.len()).sum();
    let total =
        format!("{raw} characters packed into {}: {}", packed.text.len(), show(&packed.text));
    given.iter().zip(&packed.offsets).map(place).chain([total]).collect()
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::explain_packing;

    #[test]
    fn every_step_is_shown() {
        let expected = r#"Suffixes that begin a word
  "peasoup" ends in "p"
  "splitpea" ends in "pea"

Parents: a word inside another needs no room of its own
  "lit" is inside "splitpea" at 2

Arcs, largest overlap first
  "splitpea" -> "peasoup" shares "pea": taken
  "peasoup" -> "peasoup" shares "p": refused, a word cannot follow itself

Path
  "splitpea" -> "peasoup"

Result
  "peasoup" has offset 5 and length 7
  "lit" has offset 2 and length 3
  "splitpea" has offset 0 and length 8
  18 characters packed into 12: "splitpeasoup"
"#;
        assert_eq!(explain_packing(&["peasoup", "lit", "splitpea", "lit"]), expected);
    }

    #[test]
    fn each_refusal_has_its_reason() {
        for (words, line) in [
            (&["abc", "bca"][..], r#""bca" -> "abc" shares "a": refused, it would close a cycle"#),
            (&["abc", "bcd", "cx"], r#""cx" shares "c": refused, "abc" already leads to "bcd""#),
            (&["abc", "bcd", "xb"], r#""bcd" shares "b": refused, "bcd" already follows "abc""#),
        ] {
            let text = explain_packing(words);
            assert!(text.contains(line), "{text}");
        }
    }

    #[test]
    fn encodings_are_packed_apart_and_escape_codes_stay_text() {
        let text = explain_packing(&["aé", "éb", "\x1b[2J"]);
        assert!(text.contains(r#"4 characters packed into 3: "aéb""#), "{text}");
        assert!(text.contains(r#"4 characters packed into 4: "\x1b[2J""#), "{text}");
    }
}
