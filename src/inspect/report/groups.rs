//! The functions of a file in; for each, the names of the groups that a treemap puts it in, out.

use super::sizes::{TOP_LEVEL, UNMAPPED};
use super::{Inventory, text};
use crate::backend::matching::reachable;

pub const TABLES: &str = "(file tables)";
pub const GONE: &str = "(removed)";
const APP: &str = "(app)";
const UNUSED: &str = "(unused)";

/// Babel gives the last three to the members of every class.
const VAGUE_NAMES: [&str; 4] = ["", "value", "get", "set"];

const PACKAGES: &str = "node_modules/";

/// A package and a file in it. `sources` has the path of each function's source file.
pub fn by_source(sources: &[String]) -> Vec<Vec<String>> {
    let paths: Vec<_> = sources.iter().map(|path| text::path(path).replace('\\', "/")).collect();
    let root = project_folder(&paths);
    let group = |path: &String| match path.rsplit_once(PACKAGES) {
        _ if path == TOP_LEVEL || path == UNMAPPED => vec![path.clone()],
        Some((_, inside)) => {
            let names = if inside.starts_with('@') { 2 } else { 1 };
            match inside.match_indices('/').nth(names - 1) {
                Some((end, _)) => vec![inside[..end].into(), inside[end + 1..].into()],
                None => vec![inside.into()],
            }
        }
        None => vec![APP.into(), path.strip_prefix(root).unwrap_or(path).into()],
    };
    paths.iter().map(group).collect()
}

/// The folder that all the paths share. It differs between two builds of an app, so it is left out.
fn project_folder(paths: &[String]) -> &str {
    let folders = paths.iter().filter_map(|path| {
        let end = path.find(PACKAGES).or_else(|| Some(path.rfind('/')? + 1))?;
        Some(&path[..end])
    });
    let shared = folders.reduce(|one, other| {
        let pairs = one.split_inclusive('/').zip(other.split_inclusive('/'));
        &one[..pairs.take_while(|(a, b)| a == b).map(|(name, _)| name.len()).sum()]
    });
    shared.unwrap_or_default()
}

/// The outermost function, if it has others inside it. `names` is by function ID.
pub fn by_nesting(inventory: &Inventory, names: &[String]) -> Vec<Vec<String>> {
    let mut outermost = vec![None; names.len()];
    let mut members = vec![Vec::new(); names.len()];
    for parent in reachable(&inventory.sketches) {
        for &made in &inventory.sketches[parent as usize].closures {
            let (made, outer) = (made as usize, outermost[parent as usize]);
            if made > 0 && outermost[made].is_none() {
                outermost[made] = outer.or(Some(made));
                members[outer.unwrap_or(made)].push(made);
            }
        }
    }
    // A module has no name, so its largest function that has one gives a hint.
    let label = |(outer, members): (usize, &Vec<usize>)| {
        let named = members.iter().filter(|&&id| !VAGUE_NAMES.contains(&names[id].as_str()));
        match named.max_by_key(|&&id| (id == outer, inventory.functions[id].share)) {
            _ if members.len() < 2 => Vec::new(),
            Some(&id) if id == outer => vec![format!("{} (f{outer})", names[id])],
            Some(&id) => vec![format!("{}, … (f{outer})", names[id])],
            None => vec![format!("f{outer}")],
        }
    };
    let labels: Vec<_> = members.iter().enumerate().map(label).collect();
    let group = |(id, outer): (usize, Option<usize>)| match outer {
        Some(outer) => labels[outer].clone(),
        None => vec![if id == 0 { TOP_LEVEL } else { UNUSED }.into()],
    };
    outermost.into_iter().enumerate().map(group).collect()
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn groups(paths: &[&str]) -> Vec<String> {
        let paths: Vec<_> = paths.iter().map(|&path| path.to_owned()).collect();
        by_source(&paths).iter().map(|group| group.join(" > ")).collect()
    }

    #[test]
    fn a_path_names_its_innermost_package() {
        let paths = [
            "/ci/app/src/Home.js",
            "/ci/app/node_modules/react/cjs/react.js",
            "/ci/app/node_modules/.pnpm/@a+b@1/node_modules/@a/b/index.js",
            "__prelude__",
            TOP_LEVEL,
        ];
        let expected = [
            "(app) > src/Home.js",
            "react > cjs/react.js",
            "@a/b > index.js",
            "(app) > __prelude__",
            TOP_LEVEL,
        ];
        assert_eq!(groups(&paths), expected);
    }

    #[test]
    fn windows_paths_give_the_same_groups() {
        let paths = [r"C:\My App\src\a.js", r"C:\My App\node_modules\react\index.js"];
        assert_eq!(groups(&paths), ["(app) > src/a.js", "react > index.js"]);
    }
}
