//! A bad base gives a typed error or a right file, and never anything else.

use fastrand::Rng;
use minihbc::{BytecodeError, Error, Inventory, Locations, Target};
use sha1::{Digest, Sha1};

use super::{
    FAMILIES, assert_prints,
    bundle::Bundle,
    command::{Folder, assert_mentions},
    options, support, try_on,
};

#[test]
fn says_what_is_wrong_with_a_base() {
    let options = options(Target::Hbc99, Locations::Omitted);
    let good = support::compile("print(1)", &options);
    let error = |base: &[u8]| try_on(base, "print(2)", &options).unwrap_err();
    assert!(matches!(error(b""), Error::Base(BytecodeError::NotBytecode)));
    assert!(matches!(error(&good[..150]), Error::Base(BytecodeError::Truncated { .. })));
    let with = |at: usize, byte| [&good[..at], &[byte], &good[at + 1..]].concat();
    assert!(matches!(error(&with(8, 94)), Error::Base(BytecodeError::UnsupportedVersion(94))));
    assert!(matches!(error(&with(127, 1)), Error::Base(BytecodeError::Damaged(_))));
    let other = error(&support::compile_bare("print(1)", Target::Hbc96));
    assert!(matches!(other, Error::BaseTarget { base: Target::Hbc96, target: Target::Hbc99, .. }));
}

#[test]
fn a_refused_base_is_left_as_it_was() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js --target 96");
    let before = folder.read("app.hbc");
    assert_mentions(folder.fails("compile app.js --base app.hbc"), "the base is HBC 96");
    assert_eq!(before, folder.read("app.hbc"));
}

/// The footer is recomputed, so that the damage gets past the hash.
fn mutate(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = original[..original.len() - 20].to_vec();
    for _ in 0..random.usize(1..6) {
        let at = random.usize(12..bytes.len());
        bytes[at] = [random.u8(..), bytes[at] ^ 1 << random.u8(..8), 0][random.usize(..3)];
    }
    let hash = Sha1::digest(&bytes);
    [&bytes, &hash[..]].concat()
}

#[test]
fn damage_behind_a_good_hash_never_reaches_the_output() {
    let (mut random, mut bundle) = (Rng::with_seed(6), Bundle::new(6, 3));
    let old = bundle.source();
    bundle.modules[1].version += 1;
    let (source, expected) = (bundle.source(), support::node::run(&bundle.source()).output());
    for (target, locations) in FAMILIES.into_iter().zip([Locations::Embedded, Locations::Omitted]) {
        let options = options(target, locations);
        let original = support::compile(&old, &options);
        let mut accepted = 0;
        for _ in 0..60 {
            let base = mutate(&original, &mut random);
            if let Ok(damaged) = Inventory::read(&base) {
                let diff = damaged.diff(&Inventory::read(&original).unwrap());
                let text = format!("{diff}{}", damaged.sizes(20, None).unwrap());
                assert!(text.chars().all(|it| it == '\n' || !it.is_control()), "{text}");
            }
            match try_on(&base, &source, &options) {
                Ok(output) => assert_prints(&output.bytecode, target, &expected),
                Err(Error::Base(_)) => continue,
                Err(other) => panic!("HBC {target}: {other}"),
            }
            accepted += 1;
        }
        assert!((5..60).contains(&accepted), "{accepted} mutants of HBC {target} were accepted");
    }
}
