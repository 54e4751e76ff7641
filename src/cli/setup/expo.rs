//! Expo's setting: the config plugin, `npm/minihbc/app.plugin.js`, in the app's config.

use std::env;

use anyhow::{Context, Result, bail, ensure};
use serde_json::value::RawValue;

use super::{app::App, code::Code, json, text_file::TextFile, tool::Compiler};
use crate::cli::detect::package::Manifest;

/// Each list is in the order in which Expo looks.
const JSON_FILES: [&str; 2] = ["app.config.json", "app.json"];
const SCRIPTS: [&str; 6] = [
    "app.config.ts",
    "app.config.mts",
    "app.config.cts",
    "app.config.mjs",
    "app.config.cjs",
    "app.config.js",
];

const PLUGIN: &str = r#""minihbc""#;
/// A list that `init` made. In one that was there but empty, it writes `[ "minihbc" ]`.
const NEW_LIST: &str = r#"["minihbc"]"#;

/// A script has the last word, but most pass on the plugins of the JSON file.
pub fn file(app: &App) -> Option<&'static str> {
    let manifest = Manifest::of(&app.folder);
    if !manifest.asks_for("expo") {
        return None;
    }
    let exists = |name: &&str| app.path(name).exists();
    let json_file = JSON_FILES.into_iter().find(exists);
    let Some(script) = SCRIPTS.into_iter().find(exists) else {
        return json_file.or(manifest.is_single_app().then_some("app.json"));
    };
    let text = TextFile::text_of(&app.path(script)).unwrap_or_default();
    let code = Code::new(&text).bare;
    let passes_on =
        code.contains("...") && (code.contains(".plugins") || !code.contains("plugins"));
    json_file.filter(|_| passes_on && !names_plugin(script, &text)).or(Some(script))
}

pub fn add(file: &str, text: Option<&str>) -> Result<String> {
    let text = text.context("it does not exist")?;
    if names_plugin(file, text) {
        return Ok(text.into());
    }
    let config = config_in(file, text)?;
    match json::member(config, "plugins") {
        Some(list) if list.starts_with('[') => Ok(json::push(text, list, PLUGIN)),
        Some(_) => bail!("its `plugins` is not a list"),
        None => Ok(json::push(text, config, &format!(r#""plugins": {NEW_LIST}"#))),
    }
}

pub fn remove(file: &str, text: &str) -> Result<String> {
    if !names_plugin(file, text) {
        return Ok(text.into());
    }
    let config = config_in(file, text).with_context(|| format!("it names {PLUGIN}"))?;
    let list = json::member(config, "plugins").unwrap_or_default();
    Ok(match plugin_in(list) {
        _ if list == NEW_LIST => json::remove(text, config, list),
        Some(plugin) => json::remove(text, list, plugin),
        None => text.into(),
    })
}

pub fn instructions(file: &str) -> String {
    format!("Add the plugin to Expo's config in {file}:\n\n\"plugins\": {NEW_LIST}\n")
}

pub fn compiler(app: &App, file: &str) -> Result<Compiler> {
    const OVERRIDE: &str = "REACT_NATIVE_OVERRIDE_HERMES_DIR";
    if env::var_os(OVERRIDE).is_some_and(|it| !it.is_empty()) {
        let remedy = format!("Unset {OVERRIDE}, which overrides the plugin.");
        return Ok(Compiler::Overridden { set_by: OVERRIDE.into(), remedy });
    }
    if has_plugin(app, file)? {
        Ok(Compiler::Minihbc { set_by: format!("the plugin in {file}") })
    } else {
        Ok(Compiler::Usual)
    }
}

pub fn has_plugin(app: &App, file: &str) -> Result<bool> {
    Ok(names_plugin(file, &TextFile::text_of(&app.path(file))?))
}

fn names_plugin(file: &str, text: &str) -> bool {
    if let Ok(config) = config_in(file, text) {
        return json::member(config, "plugins").and_then(plugin_in).is_some();
    }
    // A script, or JSON with comments, which Expo accepts too.
    let code = Code::new(text).without_comments;
    [PLUGIN, "'minihbc'", "`minihbc`", "minihbc/app.plugin"].iter().any(|name| code.contains(name))
}

/// The object under `expo`, or else the whole file.
fn config_in<'a>(file: &str, text: &'a str) -> Result<&'a str> {
    ensure!(!SCRIPTS.contains(&file), "it is a program");
    let root: &RawValue = serde_json::from_str(text.trim_start_matches('\u{FEFF}'))
        .context("it is not plain JSON")?;
    let config = json::member(root.get(), "expo").unwrap_or(root.get());
    ensure!(config.starts_with('{'), "its config is not an object");
    Ok(config)
}

/// An entry is a name, or a list of a name and its options.
fn plugin_in(list: &str) -> Option<&str> {
    let is_ours = |entry: &&str| *entry == PLUGIN || json::values(entry).first() == Some(&PLUGIN);
    json::values(list).into_iter().find(is_ours)
}
