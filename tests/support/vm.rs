//! Finds the real Hermes VMs and runs bytecode on them. HBC 89's is on npm and is installed
//! under `target/` on first use. The others are taken from PATH, or skipped with a note.

use std::{
    env,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
    time::Duration,
};

use minihbc::Target;

use super::process::{self, Ending, Run, TIMEOUT};

const PACKAGE: &str = "hermes-engine-cli";
const PACKAGE_VERSION: &str = "0.12.0";
const INSTALL_TIMEOUT: Duration = Duration::from_secs(600);

/// A `hermes` executable, which runs one bytecode version.
#[derive(Clone, Debug)]
pub struct Vm {
    pub target: Target,
    pub path: PathBuf,
}

impl Vm {
    /// The VM named `hermes-NN` on PATH, or else the one from npm, if there is one.
    pub fn locate(target: Target) -> Result<Self, String> {
        let name = format!("hermes-{target}{}", env::consts::EXE_SUFFIX);
        let path = match (on_path(&name), target) {
            (Some(path), _) => path,
            (None, Target::Hbc89) => install().map_err(|error| {
                format!(
                    "cannot install the HBC 89 VM from {PACKAGE}@{PACKAGE_VERSION}: {error}\n\
                     Install Node and npm, or put a Hermes 0.12 VM on PATH as `{name}`."
                )
            })?,
            (None, _) => return Err(format!("no `{name}` on PATH")),
        };
        Ok(Self { target, path })
    }

    /// Runs `bytecode` until no promise job or timer is left: every VM drains them unasked.
    /// A VM may get away with wrong bytecode, so a file that does not verify fails without one.
    pub fn run(&self, bytecode: &[u8]) -> Run {
        self.run_with(&[], bytecode, TIMEOUT)
    }

    /// [`Self::run`], with flags for the VM and another time limit.
    pub fn run_with(&self, flags: &[&str], bytecode: &[u8], timeout: Duration) -> Run {
        if let Err(error) = minihbc::verify(bytecode) {
            let stderr = format!("not run: {error}\n");
            return Run { ending: Ending::Failure, stdout: String::new(), stderr };
        }
        self.run_verified(flags, bytecode, timeout)
    }

    /// [`Self::run_with`], for bytecode that has been verified already.
    pub fn run_verified(&self, flags: &[&str], bytecode: &[u8], timeout: Duration) -> Run {
        process::run(Command::new(&self.path).args(flags).args(["-b", "-"]), bytecode, timeout)
            .unwrap_or_else(|error| panic!("cannot run {}: {error}", self.path.display()))
    }
}

/// Every VM present, oldest first. HBC 89's is always among them.
pub fn all() -> &'static [Vm] {
    static VMS: LazyLock<Result<Vec<Vm>, String>> = LazyLock::new(locate_all);
    VMS.as_ref().unwrap_or_else(|reason| panic!("{reason}"))
}

/// The VM for `target`, if it is present.
pub fn find(target: Target) -> Option<&'static Vm> {
    all().iter().find(|vm| vm.target == target)
}

fn locate_all() -> Result<Vec<Vm>, String> {
    let mut vms = Vec::new();
    for &target in Target::ALL {
        match Vm::locate(target) {
            Ok(vm) => vms.push(vm),
            Err(reason) if target == Target::Hbc89 => return Err(reason),
            Err(reason) => {
                // The test harness would swallow `eprintln!`.
                let note = format!("SKIPPED: HBC {target} is compiled but not run: {reason}\n");
                io::stderr().write_all(note.as_bytes()).map_err(|error| error.to_string())?;
            }
        }
    }
    Ok(vms)
}

fn on_path(name: &str) -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders).map(|folder| folder.join(name)).find(|path| path.is_file())
}

/// A folder under `target/` for what outlives a run.
pub fn cache_folder(name: &str) -> io::Result<PathBuf> {
    let default = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    let folder = env::var_os("CARGO_TARGET_DIR").map_or_else(default, PathBuf::from).join(name);
    fs::create_dir_all(&folder)?;
    std::path::absolute(folder)
}

fn install() -> io::Result<PathBuf> {
    let executable = match (env::consts::OS, env::consts::ARCH) {
        ("linux", "x86_64") => "linux64-bin/hermes",
        ("macos", _) => "osx-bin/hermes",
        ("windows", _) => "win64-bin/hermes.exe",
        (os, arch) => return Err(io::Error::other(format!("it has no VM for {os} on {arch}"))),
    };
    let folder = cache_folder("hermes-89")?;
    // Test processes may run side by side: one installs while the others wait.
    let lock = File::create(folder.join("lock"))?;
    lock.lock()?;
    // Written last, so an interrupted install starts again.
    let marker = folder.join(format!("installed-{PACKAGE_VERSION}"));
    let path = folder.join("node_modules").join(PACKAGE).join(executable);
    if !(marker.exists() && path.exists()) {
        npm_install(&folder)?;
        File::create(marker)?;
    }
    Ok(path)
}

fn npm_install(folder: &Path) -> io::Result<()> {
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args(["install", "--no-save", "--no-audit", "--no-fund", "--ignore-scripts", "--prefix"]);
    npm.arg(folder).arg(format!("{PACKAGE}@{PACKAGE_VERSION}"));
    let run = process::run(&mut npm, &[], INSTALL_TIMEOUT)
        .map_err(|error| io::Error::other(format!("cannot run `npm`: {error}")))?;
    if run.succeeded() { Ok(()) } else { Err(io::Error::other(format!("`npm install` {run}"))) }
}
