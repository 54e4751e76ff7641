//! A folder → the app that is meant, and the target of each of its platforms.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;

use super::tool::Tool;
use crate::cli::detect::{self, Build, Choice};

pub struct App {
    /// With links resolved.
    pub folder: PathBuf,
}

impl App {
    /// The package that holds this folder, or else the only app below it, as in a monorepo.
    pub fn find(start: &Path) -> Result<Self> {
        let start = dunce::canonicalize(start)
            .with_context(|| format!("cannot open {}", start.display()))?;
        let package = start.ancestors().find(|folder| folder.join("package.json").is_file());
        if let Some(app) = package.and_then(Self::at) {
            return Ok(app);
        }
        let below = detect::folders_of_apps_below(&start)?;
        let mut apps: Vec<_> = below.iter().filter_map(|folder| Self::at(folder)).collect();
        if apps.len() > 1 {
            let mut names: Vec<_> = apps.iter().map(|it| it.folder.display().to_string()).collect();
            names.sort();
            bail!("there are several apps here: name one, or run from it\n{}", names.join("\n"));
        }
        apps.pop().with_context(|| {
            format!(
                "there is no React Native or Expo app in {}: run from the folder that has its \
                 package.json, and android or ios unless it uses Expo",
                start.display()
            )
        })
    }

    fn at(folder: &Path) -> Option<Self> {
        let app = Self { folder: folder.to_owned() };
        Tool::value_variants().iter().any(|tool| tool.file(&app).is_some()).then_some(app)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// What minihbc will find when this tool calls it. `with_pods` also hears the installed pods.
    pub fn target(&self, tool: Tool, with_pods: bool) -> Result<Choice> {
        let bundle = match tool {
            Tool::Gradle => "index.android.bundle",
            Tool::Xcode => "index.ios.bundle",
            Tool::Expo => "index.js",
        };
        let mut build = Build::current(Some(&self.path(bundle)), None, true);
        build.working_folder = Some(self.folder.clone());
        // This process may have been started from anywhere, and by any of the tools.
        build.program = None;
        build.xcode_platform = None;
        build.pods = (with_pods && tool == Tool::Xcode).then(|| self.path("ios/Pods"));
        build.pods.take_if(|pods| !pods.is_dir());
        detect::choose(None, &build)
    }
}
