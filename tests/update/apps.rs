//! The app that was shipped stands for the bytecode inside it, and `MINIHBC_BASE` for `--base`.

use fastrand::Rng;
use minihbc::{BundleError, Target, find_bundle};

use super::{
    command::{Folder, assert_mentions, stderr},
    support,
    zip::{self, Style, field, with_field},
};

const STORED: Style =
    Style { is_deflated: false, has_descriptors: false, is_zip64: false, is_signed: false };
const DEFLATED: Style = Style { is_deflated: true, ..STORED };
const ANDROID_PATH: &str = "assets/index.android.bundle";

fn bytecode() -> Vec<u8> {
    support::compile_bare("print('shipped')", Target::Hbc99)
}

/// The bundle comes last, after files that only their names would make bundles.
fn app(style: Style, path: &str, bundle: &[u8]) -> Vec<u8> {
    let files: [(&str, &[u8]); _] = [
        ("Payload/", b""),
        ("empty.hbc", b""),
        ("short", &bundle[..3]),
        ("web/index.android.bundle", &b"print('not compiled');".repeat(9)),
        ("library.zip", &zip::archive(STORED, &[("readme", b"text")])),
        (path, bundle),
    ];
    zip::archive(style, &files)
}

#[test]
fn finds_the_bundle_by_its_contents_in_every_layout() {
    let bytecode = bytecode();
    for style in Style::all() {
        for path in [ANDROID_PATH, "Payload/Café Bar.app/main.jsbundle", "res/a.png"] {
            let app = app(style, path, &bytecode);
            let found = find_bundle(&app).unwrap_or_else(|error| panic!("{style:?}: {error}"));
            assert_eq!((found.path.as_deref(), &*found.bytecode), (Some(path), &*bytecode));
        }
    }
    let bare = find_bundle(&bytecode).unwrap();
    assert_eq!((bare.path, &*bare.bytecode), (None, &*bytecode));
}

#[test]
fn says_why_an_archive_gives_no_bundle() {
    let bytecode = bytecode();
    let error = |file: &[u8]| find_bundle(file).unwrap_err();
    assert_eq!(error(b"PK = 1"), BundleError::UnknownFormat);
    assert_eq!(error(&zip::archive(STORED, &[])), BundleError::Missing);
    assert_eq!(error(&app(DEFLATED, ANDROID_PATH, b"print(1)")), BundleError::Missing);
    let two = zip::archive(DEFLATED, &[("a", &bytecode), ("b\x1b[2J", &bytecode)]);
    assert_eq!(error(&two), BundleError::Several(vec!["a".into(), "b\u{FFFD}[2J".into()]));

    let good = app(DEFLATED, "a", &bytecode);
    let with = |field, value: u32| error(&with_field(&good, field, &value.to_le_bytes()));
    assert_eq!(with(field::SIZE, (256 << 20) + 1), BundleError::TooLarge("a".into()));
    assert_eq!(with(field::METHOD, 12), BundleError::Unreadable("a".into()));
    assert_eq!(error(&with_field(&good, field::FLAGS, &[1])), BundleError::Unreadable("a".into()));
    assert_mentions(with(field::SIZE, 20).to_string(), "a unpacks past its stated size");
    assert_mentions(with(field::SIZE, 9999).to_string(), "a does not match its size");
    assert_mentions(with(field::PACKED_SIZE, 2).to_string(), "a cannot be unpacked");
    assert_mentions(with(field::OFFSET, 1).to_string(), "a is not where it should be");

    let pair = zip::archive(STORED, &[("large", &[0; 999]), ("small", b"")]);
    let shared =
        with_field(&with_field(&pair, field::OFFSET, &[0; 4]), field::PACKED_SIZE, &[0, 3]);
    assert_mentions(error(&shared).to_string(), "its files overlap");
}

#[test]
fn only_the_bundle_is_unpacked() {
    let bytecode = bytecode();
    let app = zip::archive(DEFLATED, &[("a", &bytecode), ("video", &[0; 99])]);
    for (field, value) in [(field::SIZE, &[0, 0, 0, 0xF0][..]), (field::METHOD, &[12])] {
        assert_eq!(find_bundle(&with_field(&app, field, value)).unwrap().bytecode, bytecode);
    }
}

#[test]
fn a_damaged_archive_gives_an_error_or_the_right_bundle() {
    let (bytecode, mut random) = (bytecode(), Rng::with_seed(1));
    for style in Style::all() {
        let app = app(style, ANDROID_PATH, &bytecode);
        for length in 4..app.len() {
            let cut = find_bundle(&app[..length]);
            let is_inner_archive = app[..length].ends_with(b"comment");
            assert!(
                matches!(cut, Err(BundleError::Damaged(_))) || is_inner_archive && cut.is_err(),
                "{style:?}, {length} bytes: {cut:?}"
            );
        }
        for _ in 0..200 {
            let mut damaged = app.clone();
            damaged[random.usize(..app.len())] = [0, 0xFF, random.u8(..)][random.usize(..3)];
            if let Ok(found) = find_bundle(&damaged) {
                assert_eq!(found.bytecode, bytecode, "{style:?}");
            }
        }
    }
}

/// `app.js` was shipped as `old.hbc` in each of three apps, and `new.js` is its next version.
fn release() -> Folder {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js -o old.hbc");
    folder.write("new.js", "print('next');");
    let streamed = Style { has_descriptors: true, ..DEFLATED };
    for (name, style, path) in [
        ("old.apk", Style { is_signed: true, ..STORED }, ANDROID_PATH),
        ("old.aab", streamed, "base/assets/index.android.bundle"),
        ("old.ipa", streamed, "Payload/Shop.app/main.jsbundle"),
    ] {
        folder.write(name, app(style, path, &folder.read("old.hbc")));
    }
    folder
}

const COMMANDS: [&str; 8] = [
    "compile new.js -o - --base FILE",
    "-emit-binary new.js -base-bytecode FILE",
    "-dump-bytecode FILE",
    "diff FILE old.hbc",
    "diff old.hbc FILE",
    "size FILE",
    "disasm FILE",
    "strings FILE",
];

#[test]
fn every_command_takes_an_app() {
    let folder = release();
    for command in COMMANDS {
        let expected = folder.succeeds(&command.replace("FILE", "old.hbc"));
        for app in ["old.apk", "old.aab", "old.ipa"] {
            assert!(folder.succeeds(&command.replace("FILE", app)) == expected, "{command}, {app}");
        }
    }
    assert_eq!(folder.succeeds("verify old.apk"), b"assets/index.android.bundle in old.apk: ok\n");
    folder.minihbc("strings -").write_stdin(folder.read("old.ipa")).assert().success();
}

#[test]
fn every_command_names_a_bad_app_and_the_remedy() {
    let folder = release();
    folder.write("cut.apk", &folder.read("old.apk")[..400]);
    folder.write("page.ipa", "Forbidden");
    for command in COMMANDS.into_iter().chain(["verify FILE"]) {
        let message = folder.fails(&command.replace("FILE", "cut.apk"));
        assert_mentions(&message, "cut.apk: the archive is damaged");
        assert_mentions(&message, "download it again");
        assert_mentions(folder.fails(&command.replace("FILE", "page.ipa")), "nor an .apk");
    }
}

#[test]
fn an_update_never_replaces_the_app() {
    let folder = release();
    let before = folder.read("old.apk");
    let message = folder.fails("compile new.js --base old.apk -o old.apk");
    assert_mentions(message, "would overwrite the app old.apk");
    assert_eq!(before, folder.read("old.apk"));
}

#[test]
fn the_variable_gives_the_base_where_no_flag_does() {
    let folder = release();
    let run = |base: &str, command| folder.minihbc(command).env("MINIHBC_BASE", base).assert();
    let output = |base, command| run(base, command).success().get_output().stdout.clone();
    let fresh = folder.succeeds("compile new.js -o -");
    let update = folder.succeeds("compile new.js -o - --base old.hbc");
    assert_ne!(fresh, update);
    assert_eq!(update, output("old.hbc", "compile new.js -o -"));
    assert_eq!(update, output("old.aab", "-emit-binary -O new.js"));
    assert_eq!(update, output("absent", "compile new.js -o - --base old.hbc"));
    assert_eq!(fresh, output("", "compile new.js -o -"));
    assert_eq!(folder.succeeds("strings new.js"), output("old.hbc", "strings new.js"));

    let message = |base, command| stderr(&run(base, command).code(1));
    assert_mentions(message("absent", "compile new.js"), "MINIHBC_BASE is absent, which is not in");
    assert_mentions(message(".", "compile new.js"), "cannot use MINIHBC_BASE");
    assert_mentions(
        message("old.apk", "compile new.js --target 96"),
        "in old.apk (from MINIHBC_BASE): the base is HBC 99",
    );
    assert!(!folder.path("new.hbc").exists());
}
