//! A build's paths → every app that it may be for.

use std::{
    collections::VecDeque,
    env, fs,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};

use super::{
    app::App,
    build::Build,
    package::{COMPILER, FRAMEWORKS, Manifest, Package},
};

/// How far below a folder an app is looked for: `packages/mobile/shop` is three levels down.
const MAX_DEPTH: usize = 3;
/// So that a run from a home folder stays quick.
const MAX_FOLDERS: usize = 5000;

pub fn apps(build: &Build) -> Result<Vec<App>> {
    // These lie inside the app that is being built.
    let inside = [
        build.input.as_deref().and_then(Path::parent),
        build.pods.as_deref(),
        build.program.as_deref().and_then(owner_of_replaced_compiler),
    ];
    let mut apps: Vec<App> = inside.into_iter().flatten().filter_map(App::around).collect();
    let is_app_known = !apps.is_empty();

    // These may as well be the root of a monorepo, or a folder that holds several apps.
    let shared = [&build.output, &build.program].into_iter().flatten();
    let shared = shared.filter_map(|file| App::around(outside_node_modules(file.parent()?)));
    let mut places: Vec<PathBuf> = shared.map(|app| app.folder).collect();
    places.extend(build.working_folder.clone());

    // Expo compiles a temporary file, and `expo export shop` runs in the folder above the app.
    let looks_below = !is_app_known && (build.is_hermesc || build.sign_of_app().is_some());
    let mut others = Vec::new();
    for place in &places {
        let mut known = apps.iter().map(|app| &app.folder).chain(&places);
        if known.any(|folder| folder != place && folder.starts_with(place)) {
            continue; // The inner one is the more exact answer.
        }
        others.extend(App::around(place));
        if looks_below && !is_in_single_app(place) && !is_everyones(place) {
            others.extend(apps_below(place)?);
        }
    }
    apps.extend(others);
    apps.sort_by(|a, b| a.folder.cmp(&b.folder));
    apps.dedup_by(|a, b| a.folder == b.folder);
    Ok(apps)
}

/// Update tools call `APP/node_modules/hermes-compiler/…/hermesc`, which may be a link to minihbc.
fn owner_of_replaced_compiler(program: &Path) -> Option<&Path> {
    let holds_compiler = |folder: &&Path| {
        let mut names = FRAMEWORKS.iter().chain([&COMPILER]);
        names.any(|name| folder.ends_with(Path::new("node_modules").join(name)))
    };
    let owner = program.ancestors().find(holds_compiler)?.ancestors().nth(2)?;
    // One stand-in serves all the apps of a monorepo, whatever their versions.
    let is_shared = matches!(Package::find([owner], COMPILER), Ok(Some(it)) if it.is_stand_in());
    (!is_shared).then_some(owner)
}

/// pnpm's store, inside `node_modules`, mixes the packages of all the apps of a monorepo.
fn outside_node_modules(folder: &Path) -> &Path {
    let outermost = folder.ancestors().filter(|it| it.ends_with("node_modules")).last();
    outermost.and_then(Path::parent).unwrap_or(folder)
}

fn is_in_single_app(folder: &Path) -> bool {
    App::around(folder).is_some_and(|app| {
        Manifest::of(&app.folder).is_single_app()
            && !app.folder.join("pnpm-workspace.yaml").exists()
    })
}

/// An app below the root or the temporary folder says nothing about a run from there.
fn is_everyones(folder: &Path) -> bool {
    folder.parent().is_none() || dunce::canonicalize(env::temp_dir()).is_ok_and(|it| it == folder)
}

pub fn folders_of_apps_below(top: &Path) -> Result<Vec<PathBuf>> {
    Ok(apps_below(top)?.into_iter().map(|app| app.folder).collect())
}

fn apps_below(top: &Path) -> Result<Vec<App>> {
    let mut apps = Vec::new();
    let mut queue = VecDeque::from([(top.to_owned(), 0)]);
    let mut visited = 0;
    while let Some((folder, depth)) = queue.pop_front() {
        visited += 1;
        if visited > MAX_FOLDERS {
            // An app that was not reached might disagree with those that were.
            ensure!(apps.is_empty(), "{} holds too many folders to find the app", top.display());
            break;
        }
        apps.extend(App::at(&folder));
        if depth < MAX_DEPTH {
            queue.extend(subfolders(&folder).map(|inner| (inner, depth + 1)));
        }
    }
    Ok(apps)
}

/// Those that may hold an app.
fn subfolders(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let may_hold_app = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let is_skipped = name.as_encoded_bytes().starts_with(b".") || name == "node_modules";
        !is_skipped && entry.file_type().is_ok_and(|it| it.is_dir() || it.is_symlink())
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter(may_hold_app).map(|entry| entry.path())
}
