//! Gradle's setting: `hermesCommand` in the app's build script. Node finds the binary at each
//! build, so the lines hold on every system, package manager and layout of a monorepo.

use anyhow::{Context, Result, bail, ensure};

use super::{app::App, code::Code, lines, text_file::TextFile, tool::Compiler};

const GROOVY_FILE: &str = "android/app/build.gradle";
const KOTLIN_FILE: &str = "android/app/build.gradle.kts";

/// Every form of the setting has this.
const MODULE: &str = "minihbc/hermesc";

// `--undo` finds these by their text, so it has to know every form that was ever released.
const COMMENT: &str = "// Compile with minihbc. `npx minihbc init --undo` removes this.\n";
const GROOVY: &str = r#"    hermesCommand = providers.exec {
        workingDir(projectDir)
        commandLine("node", "--print", "require('minihbc/hermesc')")
    }.standardOutput.asText.get().trim()
"#;
const KOTLIN: &str = r#"    hermesCommand.set(providers.exec {
        workingDir(projectDir)
        commandLine("node", "--print", "require('minihbc/hermesc')")
    }.standardOutput.asText.get().trim())
"#;
/// For React Native 0.70, whose `react.gradle` reads a map at the moment that it is applied.
const OLD_GROOVY: &str = r#"project.ext.react.hermesCommand = [
    "node", "--print", "require('minihbc/hermesc')"
].execute(null, projectDir).text.trim()
"#;

/// A block of its own at the end wins over an earlier setting, such as Expo's, and leaves it as is.
fn block(statement: &str) -> String {
    format!("react {{\n{statement}}}\n")
}

fn lines_for(file: &str) -> String {
    COMMENT.to_owned() + &block(if file == KOTLIN_FILE { KOTLIN } else { GROOVY })
}

pub fn file(app: &App) -> Option<&'static str> {
    [GROOVY_FILE, KOTLIN_FILE].into_iter().find(|name| app.path(name).exists())
}

pub fn add(file: &str, text: Option<&str>) -> Result<String> {
    let text = text.context("it is gone")?;
    lines::check_editable(text)?;
    let code = Code::new(text);
    if code.without_comments.contains(MODULE) {
        return Ok(text.into());
    }
    ensure!(code.is_complete, "a bracket, a string or a comment in it seems not to be closed");
    if let Some(at) = start_of_old_script(&code) {
        return Ok(lines::insert(text, at, &format!("{COMMENT}{OLD_GROOVY}")));
    }
    ensure!(has_react_block(&code), "it has no `react {{ … }}` block");
    Ok(lines::insert(text, text.len(), &lines_for(file)))
}

pub fn remove(text: &str) -> Result<String> {
    let forms = [block(GROOVY), block(KOTLIN), OLD_GROOVY.into()];
    let whole = forms.iter().find_map(|form| lines::remove(text, &format!("{COMMENT}{form}")));
    let mut text = whole.unwrap_or(text.into());
    // If someone has written among the lines, only ours go.
    for part in forms.iter().map(String::as_str).chain([GROOVY, KOTLIN, COMMENT]) {
        text = lines::remove_only(&text, part);
    }
    if Code::new(&text).without_comments.contains(MODULE) {
        bail!("its `hermesCommand` with {MODULE} is not as `init` wrote it");
    }
    Ok(text)
}

pub fn instructions(file: &str) -> String {
    format!("Add these lines at the end of {file}:\n\n{}", lines_for(file))
}

pub fn compiler(app: &App, file: &str) -> Result<Compiler> {
    let text = TextFile::text_of(&app.path(file))?;
    let code = Code::new(&text);
    let Some(at) = last_setting(&code) else { return Ok(Compiler::Usual) };
    let statement = code.statement_at(at);
    let place = format!("{file}:{}", lines::number_at(&text, at));
    if statement.contains(MODULE) {
        Ok(Compiler::Minihbc { set_by: place })
    } else if code.without_comments[..at].contains(MODULE) {
        let remedy = format!("Remove `hermesCommand` at {place}, which overrides minihbc's.");
        Ok(Compiler::Overridden { set_by: format!("{place}: {statement}"), remedy })
    } else if statement.contains("hermes-compiler") || statement.contains("sdks/hermesc") {
        Ok(Compiler::Usual)
    } else {
        Ok(Compiler::Custom { set_by: format!("{place}: {statement}") })
    }
}

/// The offset of the one that wins.
fn last_setting(code: &Code) -> Option<usize> {
    const NAME: &str = "hermesCommand";
    code.bare.rmatch_indices(NAME).map(|(at, _)| at).find(|at| {
        let after = code.bare[at + NAME.len()..].trim_start();
        (after.starts_with(['=', ':']) && !after.starts_with("==")) || after.starts_with(".set")
    })
}

fn has_react_block(code: &Code) -> bool {
    code.bare.match_indices("react").any(|(at, name)| {
        let is_word = !code.bare[..at].ends_with(|it: char| it.is_alphanumeric() || it == '_');
        is_word && code.bare[at + name.len()..].trim_start().starts_with('{')
    })
}

/// Of the line `apply from: "…/react.gradle"`, if the map of settings comes before it.
fn start_of_old_script(code: &Code) -> Option<usize> {
    let text = &code.without_comments;
    let start = text[..text.find("react.gradle")?].rfind('\n')? + 1;
    let applies = text[start..].starts_with("apply from");
    (applies && code.bare[..start].contains("ext.react")).then_some(start)
}
