use super::*;

#[test]
fn kinds_are_grouped_and_keep_the_order_of_the_source() {
    let table = freeze(&[
        ("Object", PROPERTY),
        ("foo", VALUE),
        ("bar", VALUE),
        ("foo", PROPERTY),
        ("Array", VALUE),
        ("foo", VALUE),
    ]);
    let rows = [
        r#"string "bar" 1"#,
        r#"string "Array" 1"#,
        r#"identifier "foo" 3"#,
        r#"predefined "Object" 1"#,
    ];
    assert_eq!(listing(&table), rows);
}

#[test]
fn a_use_that_was_not_counted_is_an_error() {
    let interner = Interner::default();
    let [early, value, property] = [b"early", b"value", b"field"].map(|text| interner.intern(text));
    let table = count(&interner, &[("field", PROPERTY), ("value", VALUE)]).freeze(&interner);
    assert_eq!(table.string_id(value), Ok(StringId(0)));
    assert_eq!(table.identifier_id(property), Ok(StringId(1)));
    assert_eq!(table.identifier_id(value), Err(TableError::NotAnIdentifier(StringId(0))));
    for missing in [early, interner.intern(b"late"), LiteralString::EMPTY] {
        assert_eq!(table.string_id(missing), Err(TableError::NoId(missing)));
    }
}

#[test]
fn each_tier_goes_to_the_strings_that_save_most_in_it() {
    let mut uses: Vec<_> = (0..1 << 16).map(|n| (format!("value{n}"), VALUE)).collect();
    uses.extend((0..257).map(|n| (format!("field{n}"), PROPERTY)));
    uses.extend(std::iter::repeat_n(("frequent".to_string(), VALUE), 100));
    uses.extend([("field255".to_string(), VALUE), ("field256".to_string(), PROPERTY)]);
    let table = freeze(&uses);
    let place = |text: &str| {
        let entry = table.entries().find(|entry| entry.text == text.as_bytes()).unwrap();
        (entry.id.0, entry.tier, entry.bytes_saved)
    };
    assert_eq!(place("field256"), (255, Tier::Short, 2));
    assert_eq!(place("value0"), (256, Tier::Regular, 2));
    assert_eq!(place("frequent"), (65535, Tier::Regular, 200));
    assert_eq!(place("value65279"), (65536, Tier::Long, 0));
    assert_eq!(place("field255").1, Tier::Short);
    assert_eq!(place("field254").1, Tier::Long);
}

#[test]
fn a_full_block_of_identifiers_is_spread() {
    let uses: Vec<_> = (0..256 + 512 + 2).map(|n| (format!("field{n}"), PROPERTY)).collect();
    let table = freeze(&uses);
    let id = |n: usize| table.entries().position(|entry| entry.text == uses[n].0.as_bytes());
    let ids = [255, 256, 257, 258, 359, 768, 769].map(|n| id(n).unwrap());
    assert_eq!(ids, [255, 256, 261, 266, 259, 768, 769]);
}

/// The expected values are those that `hermesc -dump-bytecode` lists.
#[test]
fn hashes_are_those_of_the_vm() {
    let hashes = ["", "Object", "é😀"].map(|text| identifier_hash(text.as_bytes()));
    assert_eq!(hashes, [0, 0x9615E9FA, 0x3382481A]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_order_of_interning_changes_nothing(uses in programs()) {
        let interner = Interner::default();
        for (text, _) in uses.iter().rev() {
            interner.intern(text);
        }
        let (backwards, forwards) = (count(&interner, &uses).freeze(&interner), freeze(&uses));
        prop_assert!(backwards.entries().eq(forwards.entries()));
        prop_assert_eq!(backwards.pack(), forwards.pack());
    }
}
