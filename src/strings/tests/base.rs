use super::*;

fn as_base(table: &StringLiteralTable) -> BaseStrings {
    let StringStorage { bytes, spans } = table.pack();
    let kinds = table.entries().map(|entry| entry.kind.is_identifier());
    BaseStrings::new(
        spans.into_iter().zip(kinds).map(|(span, kind)| entry(span, kind)).collect(),
        bytes,
    )
    .unwrap()
}

fn entry(span: StorageSpan, is_identifier: bool) -> BaseEntry {
    BaseEntry { span, is_identifier }
}

/// Freezes on `base`, and checks that every use gets an ID with its text.
fn update(base: BaseStrings, uses: &[(impl AsRef<[u8]>, StringUse)]) -> StringLiteralTable {
    let interner = Interner::default();
    let table = count(&interner, uses).freeze_on_base(&interner, base);
    for (text, usage) in uses {
        let string = interner.intern(text.as_ref());
        let id =
            if usage.is_identifier { table.identifier_id(string) } else { table.string_id(string) };
        assert_eq!(table.entry(id.unwrap()).text, text.as_ref());
    }
    table
}

fn span(offset: u32, length: u32, is_utf16: bool) -> StorageSpan {
    StorageSpan { offset, length, is_utf16 }
}

#[test]
fn old_strings_stay_and_new_ones_follow() {
    let old = freeze(&[("splitpea", VALUE), ("peasoup", VALUE), ("name", PROPERTY), ("z", VALUE)]);
    let new = update(as_base(&old), &[("é", VALUE), ("name", VALUE), ("splitpea", PROPERTY)]);
    let rows = [
        r#"identifier "splitpea" 1"#,
        r#"string "peasoup" 0"#,
        r#"string "z" 0"#,
        r#"predefined "name" 1"#,
        r#"string "é" 1"#,
    ];
    assert_eq!(listing(&new), rows);
    assert_eq!(pack_and_read_back(&new).bytes, b"namesplitpeasoupz\0\xe9\0");
    assert_eq!((old.unused_base_bytes(), new.unused_base_bytes()), (0, "soupz".len()));
}

#[test]
fn of_two_copies_the_identifier_is_used() {
    let entries = vec![entry(span(0, 3, false), false), entry(span(3, 3, false), true)];
    let table = update(BaseStrings::new(entries, b"foofoo".into()).unwrap(), &[("foo", PROPERTY)]);
    assert_eq!(listing(&table), [r#"string "foo" 0"#, r#"identifier "foo" 1"#]);
}

#[test]
fn excerpts_keep_their_rows_and_new_ones_share() {
    let freeze_excerpts = |script: &str, base| {
        let interner = Interner::default();
        let mut accumulator = UniquingStringLiteralAccumulator::default();
        for range in [0..900, 100..400, 500..800] {
            accumulator.add(interner.excerpt(script, range), VALUE);
        }
        accumulator.freeze_on_base(&interner, base)
    };
    let old = freeze_excerpts(&"a".repeat(900), BaseStrings::default());
    let same = freeze_excerpts(&"a".repeat(900), as_base(&old));
    assert_eq!(listing(&same), listing(&old));
    assert_eq!(pack_and_read_back(&same).bytes.len(), 900);
    let edited = freeze_excerpts(&("a".repeat(600) + &"b".repeat(300)), as_base(&old));
    assert_eq!(edited.entries().map(|it| it.uses).collect::<Vec<_>>(), [0, 1, 0, 1, 1]);
    assert_eq!(pack_and_read_back(&edited).bytes.len(), 1800);
}

#[test]
fn misaligned_utf16_is_stored_again() {
    let base = BaseStrings::new(vec![entry(span(1, 1, true), false)], b"x\xe9\0".into()).unwrap();
    let table = update(base, &[("é", VALUE)]);
    assert_eq!(pack_and_read_back(&table).spans, [span(1, 1, true), span(4, 1, true)]);
}

#[test]
fn a_damaged_base_is_an_error() {
    let error = |span| BaseStrings::new(vec![entry(span, false)], b"ab\xff".into()).unwrap_err();
    assert_eq!(error(span(0, 2, true)), BaseError::OutOfBounds(StringId(0)));
    assert_eq!(error(span(u32::MAX, u32::MAX, true)), BaseError::OutOfBounds(StringId(0)));
    assert_eq!(error(span(1, 2, false)), BaseError::NotAscii(StringId(0)));
    let huge = BaseStrings::new(vec![entry(span(0, 1 << 19, true), false); 1025], vec![0; 1 << 20]);
    assert_eq!(huge.unwrap_err(), BaseError::TooLarge);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_base_is_kept_and_a_second_update_changes_nothing(old in programs(), new in programs()) {
        let first = freeze(&old);
        let second = update(as_base(&first), &new);
        let (before, after) = (first.pack(), pack_and_read_back(&second));
        prop_assert!(after.bytes.starts_with(&before.bytes) && after.spans.starts_with(&before.spans));
        for (table, uses) in [(first, old), (second, new)] {
            let again = update(as_base(&table), &uses);
            prop_assert!(again.entries().eq(table.entries()));
            prop_assert_eq!(again.pack(), table.pack());
        }
    }
}
