//! `cargo xtask playground`: the library and `playground/` → a static site.

mod licenses;
mod toolchain;

use std::{
    env, fs,
    io::Write,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use flate2::{Compression, write::GzEncoder};

use crate::shell::{self, root, run, target_folder};

/// What a visitor may have to download.
const MAX_GZIPPED_BYTES: usize = 2_000_000;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write the site into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Do not optimise the compiler: the site is then large and slow, but good for tests
    #[arg(long)]
    quick: bool,
}

pub fn build(args: Args) -> Result<()> {
    ensure!(!args.out.is_file(), "{} is a file: --out takes a folder", args.out.display());
    // The site is complete and checked before anything in `out` is replaced.
    let draft = target_folder().join("playground/draft");
    if draft.exists() {
        fs::remove_dir_all(&draft)?;
    }
    fs::create_dir_all(&draft)?;
    bundle_page(&draft)?;
    copy(&compile_library(args.quick)?, &draft.join("minihbc.wasm"))?;

    let files = fs::read_dir(&draft)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    if !args.quick {
        check_size(&files)?;
    }
    fs::create_dir_all(&args.out).with_context(|| format!("cannot make {}", args.out.display()))?;
    for file in &files {
        copy(file, &args.out.join(file.strip_prefix(&draft)?))?;
    }
    println!("wrote {}", args.out.join("index.html").display());
    Ok(())
}

fn bundle_page(draft: &Path) -> Result<()> {
    let folder = root().join("playground");
    let npm = || {
        let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
        command.current_dir(&folder);
        command
    };
    let modified = |path: &str| fs::metadata(folder.join(path)).and_then(|it| it.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        run(npm().args(["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]))?;
    }
    run(npm()
        .args(["run", "--silent", "bundle", "--"])
        .arg(format!("--outdir={}", draft.display())))?;
    copy(&folder.join("index.html"), &draft.join("index.html"))?;
    fs::write(draft.join("licenses.txt"), licenses::text()?)?;
    Ok(())
}

/// Returns the path of the module.
fn compile_library(is_quick: bool) -> Result<PathBuf> {
    let profile = if is_quick { "playground-quick" } else { "playground" };
    // Its own folder, since the compiler may not be the one that builds everything else.
    let folder = target_folder().join("playground");
    let mut cargo = shell::cargo();
    cargo.args(["build", "--locked", "--package", "minihbc-playground", "--profile", profile]);
    cargo.args(["--target", toolchain::TARGET, "--target-dir"]).arg(&folder);
    run(cargo.env("RUSTC", toolchain::rustc()?).env("CARGO_ENCODED_RUSTFLAGS", rust_flags()))?;
    Ok(folder.join(toolchain::TARGET).join(profile).join("minihbc_playground.wasm"))
}

/// A panic's message holds a path, which should not tell where the site was built.
fn rust_flags() -> String {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo"))).unwrap_or_default();
    let sources = fs::read_dir(home.join("registry/src")).into_iter().flatten().flatten();
    let flags = sources.map(|it| format!("--remap-path-prefix={}=crates", it.path().display()));
    flags.collect::<Vec<_>>().join("\x1f")
}

fn check_size(files: &[PathBuf]) -> Result<()> {
    let mut total = 0;
    for file in files {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
        gzip.write_all(&fs::read(file)?)?;
        total += gzip.finish()?.len();
    }
    ensure!(
        total <= MAX_GZIPPED_BYTES,
        "the site takes {total} bytes gzipped, and may take {MAX_GZIPPED_BYTES}"
    );
    println!("{total} bytes gzipped, of at most {MAX_GZIPPED_BYTES}");
    Ok(())
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::copy(from, to).with_context(|| format!("cannot write {}", to.display()))?;
    Ok(())
}
