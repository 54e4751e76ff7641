use super::*;
use crate::strings::packer::{LONGEST_PACKED, Packing, Step};

fn pack(words: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let uses: Vec<_> = words.iter().map(|word| (word, VALUE)).collect();
    pack_and_read_back(&freeze(&uses)).bytes
}

#[test]
fn strings_share_what_they_can() {
    assert_eq!(pack(&["peasoup", "lit", "splitpea"]), b"splitpeasoup");
    assert_eq!(pack(&["upon", "", "once upon a time", "on", "time", "once"]), b"once upon a time");
    assert_eq!(pack(&["cde", "abc", "def"]), b"abcdef");
    assert_eq!(pack(&["abc", "bca", "cab"]), b"abcab");
    assert_eq!(pack(&[""]), b"");
    assert_eq!(pack(&["x", "éb", "aé", "é"]), b"a\0\xe9\0b\0x");
}

/// Each of these would take minutes if any step were quadratic.
#[test]
fn repetitive_and_similar_strings_pack_well() {
    let run = "a".repeat(LONGEST_PACKED - 1);
    let runs = [format!("b{run}"), format!("{run}c"), run[1..].to_string()];
    assert_eq!(pack(&runs), format!("b{run}c").as_bytes());
    let similar: Vec<_> = (0..30_000).map(|n| format!("<<{n:05}<<")).collect();
    assert_eq!(pack(&similar).len(), 30_000 * 7 + 2);
}

#[test]
fn a_very_long_string_goes_last() {
    let image = "a".repeat(LONGEST_PACKED + 1);
    assert_eq!(pack(&[&image, "z"]), format!("z{image}").as_bytes());
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let words: Vec<_> =
        (0..20_000u32).map(|n| format!("{:x}", n.wrapping_mul(0x9e37_79b9))).collect();
    let pack_on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| pack(&words))
    };
    assert_eq!(pack_on(1), pack_on(4));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn strings_read_back_from_no_more_than_their_concatenation(uses in programs()) {
        let storage = pack_and_read_back(&freeze(&uses));
        prop_assert!(storage.bytes.len() as u64 <= storage.spans.iter().map(|span| span.byte_length()).sum());
    }

    /// Checked against the definitions, by brute force. Words may repeat here.
    #[test]
    fn every_parent_is_found_and_no_better_arc_is_passed_over(words in prop::collection::vec("[ab]{0,9}", 0..12)) {
        let given: Vec<&[u8]> = words.iter().map(String::as_bytes).collect();
        let packing = Packing::new(&given);
        let packed = packing.spell();
        for (word, &offset) in given.iter().zip(&packed.offsets) {
            prop_assert!(packed.text[offset..].starts_with(word));
        }
        let Packing { words, arcs, .. } = &packing;
        let path: Vec<_> = packing.path().collect();
        for (place, &Step { word: left, .. }) in path.iter().enumerate() {
            for (other_place, &Step { word: right, overlap: overlap_in }) in path.iter().enumerate().filter(|(_, step)| step.word != left) {
                prop_assert!(memchr::memmem::find(words[left], words[right]).is_none());
                let overlap = (0..words[right].len()).rfind(|&n| words[left].ends_with(&words[right][..n])).unwrap();
                let is_beaten = overlap_in.max(arcs[left].map_or(0, |arc| arc.overlap)) >= overlap;
                let closes_cycle = other_place < place && path[other_place + 1..=place].iter().all(|step| step.overlap >= overlap);
                prop_assert!(is_beaten || closes_cycle);
            }
        }
    }
}
