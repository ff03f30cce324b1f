//! One side of the comparison: its sources, and the rustdoc JSON of its libraries.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::exports::unexported_types;
use super::inline::Crates;
use crate::install_check::{Package, Workspace, output};

/// The flags with which cargo-semver-checks makes its own input.
const RUSTDOC_FLAGS: &str = "-Z unstable-options --output-format=json \
    --document-private-items --document-hidden-items --cap-lints=allow";
/// Only build scripts and macros are compiled, and optimising them costs more than it saves.
const PROFILE: [&str; 2] = [r#"profile.dev.package."*".opt-level=0"#, "profile.dev.debug=false"];

/// Unpacks a revision into a folder, unless it is there already.
pub(super) fn export(workspace: &Workspace, revision: &str, folder: &Path) -> Result<Workspace> {
    let git = |subcommand: &str| {
        let mut git = Command::new("git");
        git.current_dir(&workspace.workspace_root).arg(subcommand);
        git
    };
    let name = format!("{revision}^{{commit}}");
    let commit = output(git("rev-parse").args(["--verify", "--end-of-options", &name]))
        .with_context(|| format!("`{revision}` is no commit here; is the clone shallow?"))?;
    let stamp = folder.join(".commit");
    if fs::read_to_string(&stamp).ok().as_ref() != Some(&commit) {
        if folder.exists() {
            fs::remove_dir_all(folder)?;
        }
        fs::create_dir_all(folder)?;
        let archive = tempfile::NamedTempFile::new()?;
        output(git("archive").arg("--output").arg(archive.path()).arg(commit.trim()))?;
        // With the commit's dates instead of `-m`, Cargo would keep another revision's build.
        output(Command::new("tar").arg("-xmf").arg(archive.path()).current_dir(folder))?;
        fs::write(stamp, commit)?;
    }
    Workspace::at(folder)
}

pub(super) struct Side {
    crates: Crates,
    target: PathBuf,
}

impl Side {
    /// Documents all libraries at once, so that their dependencies are checked once.
    pub(super) fn document(workspace: &Workspace, target: PathBuf) -> Result<Self> {
        let root = &workspace.workspace_root;
        ensure!(workspace.libraries().next().is_some(), "{} has no library", root.display());
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(root).args(["doc", "--lib", "--no-deps", "--all-features"]);
        cargo.args(workspace.libraries().flat_map(|package| ["--package", &package.name]));
        cargo.args(PROFILE.iter().flat_map(|setting| ["--config", setting]));
        cargo.arg("--target-dir").arg(&target).env("CARGO_INCREMENTAL", "0");
        cargo.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", RUSTDOC_FLAGS);
        cargo.env_remove("CARGO_ENCODED_RUSTDOCFLAGS").arg("--quiet");
        eprintln!("documenting {}", root.display());
        ensure!(cargo.status()?.success(), "cannot document {}", root.display());

        let read = |name: &str| {
            let file = target.join(format!("doc/{name}.json"));
            let json =
                fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            Ok((name.to_owned(), serde_json::from_slice(&json)?))
        };
        let names = workspace.libraries().filter_map(Package::library);
        Ok(Self { crates: Crates::new(names.map(read).collect::<Result<_>>()?), target })
    }

    /// Each library with a type that it uses in public and does not export.
    pub(super) fn unexported_types(&self) -> Vec<String> {
        let missing = |(name, file)| {
            unexported_types(file).into_iter().map(move |own| format!("{name}: {own}"))
        };
        self.crates.files().flat_map(missing).collect()
    }

    /// Writes a library's JSON, with all that it re-exports from the workspace, and gives the path.
    pub(super) fn write_api(&self, package: &Package) -> Result<PathBuf> {
        let name = package.library().context("the package has no library")?;
        let file = self.target.join(format!("{name}.inlined.json"));
        fs::write(&file, serde_json::to_vec(&self.crates.inlined(name)?)?)?;
        Ok(file)
    }
}
