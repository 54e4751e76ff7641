//! The commands under comparison, and everything that is measured for one input file.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::Duration,
};

use anyhow::{Result, ensure};
use minihbc::Target;
use tempfile::TempDir;

use crate::measure::{self, Cost};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Compiler {
    Hermesc,
    HermescO0,
    OneThread,
    Minihbc,
}

impl Compiler {
    pub const ALL: [Self; 4] = [Self::Hermesc, Self::HermescO0, Self::OneThread, Self::Minihbc];

    pub fn label(self) -> &'static str {
        match self {
            Self::Hermesc => "hermesc -O",
            Self::HermescO0 => "hermesc -O0",
            Self::OneThread => "minihbc --jobs 1",
            Self::Minihbc => "minihbc",
        }
    }

    pub fn is_ours(self) -> bool {
        matches!(self, Self::OneThread | Self::Minihbc)
    }
}

pub struct Contest {
    pub target: Target,
    pub minihbc: PathBuf,
    pub hermesc: PathBuf,
    pub vm: Option<PathBuf>,
    pub runs: usize,
    pub folder: TempDir,
}

pub struct Workload {
    pub name: String,
    pub entries: Vec<Entry>,
}

/// One compiler's figures for one file.
pub struct Entry {
    pub compiler: Compiler,
    pub build: Cost,
    pub file_bytes: u64,
    pub run_time: Option<Duration>,
}

impl Workload {
    /// What the ratios are to.
    pub fn baseline(&self) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.compiler == Compiler::Hermesc)
    }
}

impl Contest {
    pub fn measure(&self, file: &Path, compilers: &[Compiler]) -> Result<Workload> {
        let builds: Vec<_> = compilers.iter().map(|&compiler| (compiler, file)).collect();
        let mut entries = Vec::new();
        for (&compiler, build) in compilers.iter().zip(self.time_builds(&builds)?) {
            let file_bytes = fs::metadata(self.output(compiler))?.len();
            entries.push(Entry { compiler, build, file_bytes, run_time: None });
        }
        let mut workload = Workload { name: name_of(file), entries };
        if let Some(vm) = &self.vm {
            self.time_runs(vm, &mut workload)?;
        }
        Ok(workload)
    }

    pub fn time_builds(&self, builds: &[(Compiler, &Path)]) -> Result<Vec<Cost>> {
        let mut commands: Vec<_> =
            builds.iter().map(|&(compiler, input)| self.build_command(compiler, input)).collect();
        let results = measure::alternate(&mut commands, self.runs)?;
        Ok(results.into_iter().map(|outcome| outcome.cost).collect())
    }

    /// Runs each compiler's file, and checks that all print the same.
    fn time_runs(&self, vm: &Path, workload: &mut Workload) -> Result<()> {
        // One thread gives the same bytes as many.
        let entries = workload.entries.iter_mut();
        let entries: Vec<_> =
            entries.filter(|entry| entry.compiler != Compiler::OneThread).collect();
        let command = |entry: &&mut Entry| {
            let mut command = Command::new(vm);
            command.arg("-b").arg(self.output(entry.compiler));
            command
        };
        let mut commands: Vec<_> = entries.iter().map(command).collect();
        let results = measure::alternate(&mut commands, self.runs)?;
        let first = entries.first().map_or("", |entry| entry.compiler.label());
        for (entry, outcome) in entries.into_iter().zip(&results) {
            let (name, label) = (&workload.name, entry.compiler.label());
            ensure!(
                outcome.printed == results[0].printed,
                "{name} prints differently after {label} and {first}"
            );
            entry.run_time = Some(outcome.best_time);
        }
        Ok(())
    }

    fn build_command(&self, compiler: Compiler, input: &Path) -> Command {
        let mut command =
            Command::new(if compiler.is_ours() { &self.minihbc } else { &self.hermesc });
        if compiler.is_ours() {
            command.args(["compile", "--source-map", "--target", &self.target.to_string(), "-o"]);
        } else {
            command.args(["-w", "-emit-binary", "-output-source-map", "-out"]);
        }
        command.arg(self.output(compiler)).arg(input).args(match compiler {
            Compiler::Hermesc => &["-O"][..],
            Compiler::HermescO0 => &["-O0"],
            Compiler::OneThread => &["--jobs", "1"],
            Compiler::Minihbc => &[],
        });
        command
    }

    fn output(&self, compiler: Compiler) -> PathBuf {
        self.folder.path().join(format!("{}.hbc", compiler as u8))
    }
}

pub fn name_of(file: &Path) -> String {
    file.file_name().unwrap_or_default().display().to_string()
}
