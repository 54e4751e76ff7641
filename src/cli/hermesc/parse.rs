//! Arguments → a [`Request`]. A flag takes one dash or two, and its value after a space or `=`,
//! which clap cannot express.

use std::{
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use clap_lex::OsStrExt;

use super::{
    flags::{Action, Flag},
    request::Request,
};
use crate::cli::input::Input;

pub fn parse(arguments: &[OsString]) -> Result<Request> {
    let mut request = Request::default();
    let mut rest = expand_files(arguments)?.into_iter();
    while let Some(argument) = rest.next() {
        if argument == "--" {
            request.inputs.extend(rest.by_ref().map(PathBuf::from));
        } else if argument.starts_with("-") && argument != "-" {
            apply(&mut request, &argument, &mut rest)?;
        } else {
            request.inputs.push(argument.into());
        }
    }
    let count = request.inputs.len();
    ensure!(count <= 1, "expected one input and got {count}: bundle them first");
    ensure!(
        !(request.job.options.strict && request.non_strict),
        "give either -strict or -non-strict, not both"
    );
    request.job.input = request.inputs.pop().map(Into::into).unwrap_or_default();
    request.job.is_hermesc = true;
    Ok(request)
}

/// `@FILE` stands for the arguments in that file. With no such file it is a name: `@scope/a.js`.
fn expand_files(arguments: &[OsString]) -> Result<Vec<OsString>> {
    let mut expanded = Vec::new();
    for argument in arguments {
        match argument.strip_prefix("@").map(Path::new).filter(|file| file.is_file()) {
            Some(file) => {
                let text = String::from_utf8(Input::File(file.into()).read()?).ok();
                let words = text.as_deref().and_then(shlex::split).with_context(|| {
                    format!("{} is not a list of arguments in UTF-8", file.display())
                })?;
                expanded.extend(words.into_iter().map(OsString::from));
            }
            None => expanded.push(argument.clone()),
        }
    }
    Ok(expanded)
}

fn apply(
    request: &mut Request,
    argument: &OsStr,
    rest: &mut impl Iterator<Item = OsString>,
) -> Result<()> {
    let (spelling, after_equals) = argument.split_once("=").unzip();
    let spelling = spelling.unwrap_or(argument).to_string_lossy();
    let Some(flag) = Flag::named(without_dashes(&spelling)) else {
        bail!(
            "unknown flag `{spelling}`: see `minihbc -help` for hermesc's flags, \
             or `minihbc --help` for the subcommands"
        );
    };
    match flag.action {
        Action::Switch(apply) => {
            let Some(is_on) = is_on(after_equals) else {
                bail!("`{spelling}` takes no value but true or false");
            };
            apply(request, is_on);
        }
        Action::Value(_, apply) => {
            let value = match after_equals {
                Some(value) => value.to_owned(),
                None => rest.next().with_context(|| format!("`{spelling}` needs a value"))?,
            };
            apply(request, &value)
                .with_context(|| format!("invalid value `{}` for `{spelling}`", value.display()))?;
        }
        Action::Warning => {
            let whole = argument.to_string_lossy();
            let after_prefix = &without_dashes(&whole)[flag.names.len()..];
            let policy = &mut request.job.warnings;
            policy.apply(after_prefix).with_context(|| format!("unknown flag `{whole}`"))?;
        }
        // `-commonjs=false` asks for nothing.
        Action::Refused if is_on(after_equals) == Some(false) => {}
        Action::Refused => bail!("`{spelling}` is not supported. {}.", flag.text),
    }
    Ok(())
}

fn without_dashes(flag: &str) -> &str {
    flag.strip_prefix("--").unwrap_or(&flag[1..])
}

fn is_on(after_equals: Option<&OsStr>) -> Option<bool> {
    match after_equals.unwrap_or_default().to_str()? {
        "" | "true" | "True" | "TRUE" | "1" => Some(true),
        "false" | "False" | "FALSE" | "0" => Some(false),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use minihbc::Options;
    use pretty_assertions::assert_eq;

    use super::{
        super::flags::{ACCEPTED, REFUSED, WORKING},
        *,
    };

    fn parse_line(line: &str) -> Result<Request> {
        parse(&line.split_whitespace().map(OsString::from).collect::<Vec<_>>())
    }

    fn options_of(line: &str) -> String {
        let job = parse_line(line).unwrap().job;
        format!("{:?} {:?}", job.options, job.dead_zone_checks)
    }

    /// Each name of the flag, with a value that it takes.
    fn uses(flag: &Flag) -> impl Iterator<Item = String> {
        flag.names().map(|name| match flag.action {
            Action::Value("FILE", _) => {
                format!("-{name} {}/Cargo.toml", env!("CARGO_MANIFEST_DIR"))
            }
            Action::Value(..) => format!("--{name}=96"),
            Action::Warning => format!("-{name}error"),
            Action::Switch(_) | Action::Refused => format!("-{name}"),
        })
    }

    #[test]
    fn every_flag_of_the_table_does_what_its_section_says() {
        for line in WORKING.iter().flat_map(uses) {
            assert!(parse_line(&line).is_ok(), "{line}");
        }
        for line in ACCEPTED.iter().flat_map(uses) {
            assert_eq!(options_of(&line), options_of(""), "{line}");
        }
        for flag in REFUSED {
            assert!(flag.text.contains(". "), "{}: give a reason and a way out", flag.names);
            for line in uses(flag) {
                let message = parse_line(&line).err().unwrap().to_string();
                assert!(message.contains(&line) && message.contains(flag.text), "{message}");
                assert!(parse_line(&format!("{line}=false")).is_ok(), "{line}");
            }
        }
    }

    #[test]
    fn no_name_is_in_the_table_twice() {
        let mut seen = HashSet::new();
        for name in WORKING.iter().chain(ACCEPTED).chain(REFUSED).flat_map(Flag::names) {
            assert!(seen.insert(name), "{name}");
        }
    }

    #[test]
    fn flags_set_the_options_and_the_last_one_wins() {
        type Change = fn(&mut Options);
        let changes: [(&str, Change); _] = [
            ("-fno-inline", |it| it.inline = false),
            ("-fno-inline -finline -non-strict -target=HBC", |_| {}),
            ("-strict", |it| it.strict = true),
            ("-strict=False", |_| {}),
            ("-fstatic-builtins", |it| it.static_builtins = Some(true)),
            ("-fno-static-builtins", |it| it.static_builtins = Some(false)),
            ("-fstatic-builtins -fauto-detect-static-builtins", |_| {}),
            ("-fstrip-function-names", |it| it.strip_function_names = true),
            ("-fstrip-function-names -fno-strip-function-names", |_| {}),
            ("-emit-async-break-check", |it| it.async_break_checks = true),
            ("-O -Og", |it| it.optimize = false),
        ];
        for (line, change) in changes {
            let mut expected = Options::default();
            change(&mut expected);
            assert_eq!(options_of(line), format!("{expected:?} None"), "{line}");
        }
        for (line, is_on) in [
            ("-Xenable-tdz", true),
            ("-Xenable-tdz=false", false),
            ("-fno-dead-zone-checks", false),
            ("-fno-dead-zone-checks -fdead-zone-checks", true),
        ] {
            assert_eq!(parse_line(line).unwrap().job.dead_zone_checks, Some(is_on), "{line}");
        }
    }
}
