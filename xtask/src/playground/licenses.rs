//! The notices that the site must carry for the code in it.

use std::{collections::BTreeMap, fs, path::PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::toolchain::TARGET;
use crate::shell::{cargo, root};

struct Package {
    name: String,
    license: String,
    folder: PathBuf,
}

/// Each text once, under the packages that have it.
pub fn text() -> Result<String> {
    let mut owners = BTreeMap::<String, Vec<String>>::new();
    for Package { name, license, folder } in crates()?.into_iter().chain(npm_packages()?) {
        let mut files: Vec<_> = fs::read_dir(folder)?.flatten().map(|it| it.path()).collect();
        files.retain(|file| {
            let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            file.is_file() && ["license", "licence", "notice"].iter().any(|it| name.starts_with(it))
        });
        if files.is_empty() {
            owners.entry(format!("Under the licence {license}.")).or_default().push(name.clone());
        }
        for file in files {
            owners.entry(fs::read_to_string(file)?).or_default().push(name.clone());
        }
    }
    let notice = |(text, names): (String, Vec<String>)| {
        format!("{}\n{}\n\n{}\n\n", "=".repeat(80), names.join(", "), text.trim())
    };
    Ok(owners.into_iter().map(notice).collect())
}

fn crates() -> Result<Vec<Package>> {
    let linked = cargo_output(&format!(
        "tree --package minihbc-playground --target {TARGET} --edges normal,no-proc-macro --prefix none"
    ))?;
    let metadata =
        cargo_output(&format!("metadata --format-version 1 --filter-platform {TARGET}"))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let package = |it: &Value| {
        let name = format!("{} v{}", it["name"].as_str()?, it["version"].as_str()?);
        let folder = PathBuf::from(it["manifest_path"].as_str()?).parent()?.to_owned();
        let license = it["license"].as_str().unwrap_or_default().to_owned();
        linked.lines().any(|line| line.starts_with(&name)).then_some(Package {
            name,
            license,
            folder,
        })
    };
    let packages = metadata["packages"].as_array().context("Cargo lists no packages")?;
    Ok(packages.iter().filter_map(package).collect())
}

fn cargo_output(arguments: &str) -> Result<String> {
    let output = cargo().args(arguments.split(' ')).arg("--locked").output()?;
    ensure!(output.status.success(), "cargo failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn npm_packages() -> Result<Vec<Package>> {
    let folder = root().join("playground");
    let lock: Value = serde_json::from_slice(&fs::read(folder.join("package-lock.json"))?)?;
    let package = |(path, it): (&String, &Value)| {
        let name = path.strip_prefix("node_modules/").filter(|_| it["dev"] != true)?.to_owned();
        let license = it["license"].as_str().unwrap_or_default().to_owned();
        Some(Package { name, license, folder: folder.join(path) })
    };
    let packages = lock["packages"].as_object().context("the lock file lists no packages")?;
    Ok(packages.iter().filter_map(package).collect())
}
