//! `cargo xtask compat`: checks with cargo-semver-checks that the libraries break nothing released,
//! and that each exports the types of its signatures.

mod exports;
mod inline;
mod side;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use self::side::Side;
use crate::install_check::{Package, Workspace, output};

/// The commit of the last release.
const RELEASE: &str = "b7af820";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The git revision whose API must still hold
    #[arg(long, value_name = "REV", default_value = RELEASE)]
    baseline: String,
}

pub(crate) fn run(Arguments { baseline: revision }: &Arguments) -> Result<()> {
    output(semver_checks().arg("--version")).context(
        "cargo-semver-checks is needed; install it with `cargo install cargo-semver-checks --locked`",
    )?;
    let workspace = Workspace::at(Path::new(env!("CARGO_MANIFEST_DIR")))?;
    let cache = workspace.target_directory.join("compat");
    let released = side::export(&workspace, revision, &cache.join("baseline-source"))?;
    let baseline = Side::document(&released, cache.join("baseline"))?;
    let current = Side::document(&workspace, cache.join("current"))?;

    let missing = current.unexported_types();
    ensure!(
        missing.is_empty(),
        "signatures use types that are not exported:\n  {}",
        missing.join("\n  ")
    );

    let mut breaks = Vec::new();
    for old in released.libraries() {
        eprintln!("\n==> {}", old.name);
        let Some(new) = workspace.libraries().find(|new| new.name == old.name) else {
            breaks.push(format!("{} is no longer a published library", old.name));
            continue;
        };
        breaks.extend(lost_features(old, new));
        let mut check = semver_checks();
        // A minor release may add but not break, even where the version numbers would allow it.
        check.args(["--release-type", "minor"]);
        check.arg("--baseline-rustdoc").arg(baseline.write_api(old)?);
        check.arg("--current-rustdoc").arg(current.write_api(new)?);
        if !check.status()?.success() {
            breaks.push(format!("{} fails cargo-semver-checks, as shown above", old.name));
        }
    }
    ensure!(breaks.is_empty(), "not compatible with {revision}:\n  {}", breaks.join("\n  "));
    println!(
        "compat passed: {} libraries keep the API of {revision}",
        released.libraries().count()
    );
    Ok(())
}

fn semver_checks() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.arg("semver-checks");
    cargo
}

/// cargo-semver-checks sees no manifests when it is given rustdoc files.
fn lost_features(old: &Package, new: &Package) -> Vec<String> {
    let lost = old.features.keys().filter(|&feature| !new.features.contains_key(feature));
    lost.map(|feature| format!("{} has lost its feature `{feature}`", old.name)).collect()
}
