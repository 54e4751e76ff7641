//! `--base`, or else the variable that stands for it → the bytecode that an update is built on.

use std::{env, path::Path};

use anyhow::{Context, Result, bail, ensure};

use super::{
    input::{Bytecode, Input},
    output::Destination,
};

/// For the tools that pass no flags of the user's, such as Xcode and Expo.
const VARIABLE: &str = "MINIHBC_BASE";

/// `None` if neither names a base.
pub fn read(flag: Option<&Path>, output: &Destination) -> Result<Option<Bytecode>> {
    if let Some(path) = flag {
        return read_file(path, output).map(Some);
    }
    let Some(value) = env::var_os(VARIABLE).filter(|value| !value.is_empty()) else {
        return Ok(None);
    };
    let path = Path::new(&value);
    // Each build tool has a working folder of its own, which its user never sees.
    if path.is_relative()
        && !path.exists()
        && let Ok(folder) = env::current_dir()
    {
        let (path, folder) = (path.display(), folder.display());
        bail!("{VARIABLE} is {path}, which is not in {folder}: give an absolute path");
    }
    let base = read_file(path, output).with_context(|| format!("cannot use {VARIABLE}"))?;
    Ok(Some(Bytecode { name: format!("{} (from {VARIABLE})", base.name), ..base }))
}

fn read_file(path: &Path, output: &Destination) -> Result<Bytecode> {
    let base = Input::File(path.to_owned()).read_bytecode()?;
    // An update may replace the bytecode that it follows, but not a whole app.
    ensure!(
        !(base.is_from_archive && output.would_replace(path)),
        "the output would overwrite the app {output}: choose another name"
    );
    Ok(base)
}
