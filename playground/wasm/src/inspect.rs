//! One or two apps or bytecode files and any source maps in; a treemap out.

use std::fmt::Display;

use minihbc::{Inventory, Treemap};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{Buffers, Problem};

/// The buffers hold the bundles, the older one first, and then the maps.
#[derive(Deserialize)]
pub struct Files {
    bundles: Vec<String>,
}

/// What became of a source map.
#[derive(Clone, Default, Serialize)]
struct Verdict {
    is_used: bool,
    refusal: Option<String>,
}

/// The path of each bundle in its archive and a verdict on each map, then the treemap's JSON.
pub fn treemap(files: &Files, buffers: &[Vec<u8>]) -> Result<Buffers, Problem> {
    let (bundles, maps) = buffers.split_at(files.bundles.len());
    let mut verdicts = vec![Verdict::default(); maps.len()];
    let (mut paths, mut treemap) = (Vec::new(), None);
    for (name, file) in files.bundles.iter().zip(bundles) {
        let unreadable = |error: &dyn Display| format!("cannot read {name}: {error}");
        let bundle = minihbc::find_bundle(file).map_err(|error| unreadable(&error))?;
        let inventory = Inventory::read(&bundle.bytecode).map_err(|error| unreadable(&error))?;
        let new = with_own_map(&inventory, maps, &mut verdicts)?;
        treemap = Some(match treemap {
            Some(old) => new.since(&old),
            None => new,
        });
        paths.push(bundle.path);
    }
    let (treemap, title) =
        treemap.zip(files.bundles.last()).ok_or_else(|| String::from("there is no bundle"))?;
    let report = json!({ "paths": paths, "verdicts": verdicts });
    Ok(vec![report.to_string().into(), treemap.json(title).into()])
}

/// A map lists the functions of its file, so its name does not matter.
fn with_own_map(
    inventory: &Inventory,
    maps: &[Vec<u8>],
    verdicts: &mut [Verdict],
) -> Result<Treemap, String> {
    let mut order: Vec<_> = (0..maps.len()).collect();
    order.sort_by_key(|&index| verdicts[index].is_used);
    for index in order {
        match inventory.treemap(Some(&String::from_utf8_lossy(&maps[index]))) {
            Ok(treemap) => {
                verdicts[index].is_used = true;
                return Ok(treemap);
            }
            Err(error) => verdicts[index].refusal = Some(error.to_string()),
        }
    }
    inventory.treemap(None).map_err(|error| error.to_string())
}
