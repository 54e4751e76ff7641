//! The table of flags → the text of `-help` and `-help-hidden`.

use super::flags::{ACCEPTED, Action, Flag, REFUSED, WORKING};

const USAGE: &str = "\
minihbc, standing in for hermesc

Usage: minihbc -emit-binary [FLAGS] -out OUTPUT INPUT

Example:
  minihbc -emit-binary -O -output-source-map -out index.hbc index.bundle
";

const WIDTH: usize = 100;
/// Where the text beside a flag starts.
const TEXT_COLUMN: usize = 20;

pub fn short() -> String {
    let flags = section("Flags", WORKING);
    format!("{USAGE}{flags}\n-help-hidden lists hermesc's other flags too.\n")
}

pub fn full() -> String {
    let working = section("Flags", WORKING);
    let accepted = section("Accepted, with nothing to do", ACCEPTED);
    let refused = section("Refused", REFUSED);
    format!("{USAGE}{working}{accepted}{refused}")
}

fn section(title: &str, flags: &[Flag]) -> String {
    let mut text = format!("\n{title}:\n");
    for flag in flags {
        let mut line = String::from(" ");
        for spelling in spellings(flag) {
            if line.len() + spelling.len() >= WIDTH {
                text += &format!("{line}\n");
                line = " ".into();
            }
            line += &format!(" {spelling}");
        }
        if line.len() + 2 > TEXT_COLUMN {
            text += &format!("{line}\n");
            line.clear();
        }
        text += &format!("{line:TEXT_COLUMN$}{}\n", flag.text);
    }
    text
}

fn spellings(flag: &Flag) -> impl Iterator<Item = String> {
    flag.names().map(|name| match flag.action {
        Action::Value(value, _) => format!("-{name}={value}"),
        Action::Warning => format!("-{name}..."),
        Action::Switch(_) | Action::Refused => format!("-{name}"),
    })
}
