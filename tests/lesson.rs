//! Each `console` block in `docs/strings.md` shows what its command prints. A comment above a
//! block, such as `<!-- sections: 1. 6. -->`, keeps only the sections whose titles start so.
//!
//! Regenerate the blocks with `UPDATE_GOLDEN=1 cargo test --test lesson`.

mod support;

use std::{env, fs, path::Path, process::Command};

use pretty_assertions::assert_eq;
use support::process::{self, TIMEOUT};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const OPENING: &str = "```console\n$ ";

/// What the prose says of the listings, so that regenerating them cannot leave it wrong.
const CLAIMS: [(&str, &[&str]); 9] = [
    ("strings js-samples/strings-kinds", &["1 string", "2 identifier", "4 predefined"]),
    ("--string hot", &["GetById 3 3", "3 × GetByIdShort"]),
    ("--string cold", &["for a short ID and lost", "1 × GetById:"]),
    ("--string p65999", &["1 × GetByIdLong"]),
    ("strings-overflow", &["overflow strings 8"]),
    ("--string describe", &["function name 1 36"]),
    ("strings-utf16", &["caféclair"]),
    ("strings-packing", &["splitpeasoup"]),
    ("pack peasoup", &["\"splitpeasoup\""]),
];

#[test]
fn the_listings_are_what_the_commands_print() {
    let path = Path::new(PROJECT).join("docs/strings.md");
    let lesson = fs::read_to_string(&path).unwrap();
    let mut pieces = lesson.split(OPENING);
    let mut regenerated = pieces.next().unwrap().to_owned();
    let mut claims_checked = 0;
    for piece in pieces {
        let (command, rest) = piece.split_once('\n').unwrap();
        let listing = chosen_sections(&run(command), regenerated.lines().last().unwrap());
        claims_checked += check_claims(command, &listing);
        let after = &rest[rest.find("```\n").unwrap()..];
        regenerated += &format!("{OPENING}{command}\n{listing}{after}");
    }
    assert_eq!(CLAIMS.len(), claims_checked);
    if env::var_os("UPDATE_GOLDEN").is_some() {
        return fs::write(path, regenerated).unwrap();
    }
    let advice = "if the change is meant, run `UPDATE_GOLDEN=1 cargo test --test lesson`";
    assert_eq!(lesson, regenerated, "{advice}");
}

/// Runs `minihbc …`, or `node -e '…' | minihbc …`, without a shell.
fn run(command: &str) -> String {
    let output = |command: &mut Command, input: &str| {
        command.current_dir(PROJECT).env("MINIHBC_TARGET", "99");
        process::run(command, input.as_bytes(), TIMEOUT).unwrap().output()
    };
    let (before, arguments) = command.split_once("minihbc ").unwrap();
    let script = before.strip_prefix("node -e '").and_then(|rest| rest.strip_suffix("' | "));
    let input = script.map(|script| output(Command::new("node").args(["-e", script]), ""));
    let mut minihbc = Command::new(env!("CARGO_BIN_EXE_minihbc"));
    output(minihbc.args(arguments.split(' ')), &input.unwrap_or_default())
}

fn chosen_sections(output: &str, comment: &str) -> String {
    let Some(titles) = comment.strip_prefix("<!-- sections: ") else { return output.to_owned() };
    let (mut lines, mut is_chosen) = (Vec::new(), false);
    for line in output.lines() {
        if line.starts_with(|first| first != ' ') {
            is_chosen = titles.split(' ').any(|title| line.starts_with(title));
        }
        if is_chosen {
            lines.push(line);
        }
    }
    lines.join("\n").trim_end().to_owned() + "\n"
}

fn check_claims(command: &str, listing: &str) -> usize {
    let words = listing.split_whitespace().collect::<Vec<_>>().join(" ");
    let claims: Vec<_> = CLAIMS.iter().filter(|(about, _)| command.contains(about)).collect();
    for phrase in claims.iter().flat_map(|(_, phrases)| *phrases) {
        assert!(words.contains(phrase), "the lesson needs {phrase:?} from {command}:\n{listing}");
    }
    claims.len()
}
