//! `cargo xtask install-check`: installs and uses polyopt from outside the checkout, as users do.

mod python;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tempfile::TempDir;

const BINARY_CRATE: &str = "polyopt-cli";
/// The crates that must serve as a program's only dependency.
const STANDALONE_CRATES: [&str; 5] =
    ["polyopt", "polyopt-groebner", "polyopt-polar", "polyopt-poly", "polyopt-roots"];
const COMMAND_LINE_DEPENDENCIES: [&str; 4] = ["clap", "ctrlc", "indicatif", "plotters"];
const PROBLEM: &str = "minimize x + y subject to x^2 + y^2 = 1";
/// The bare copy of the repository, in the scratch folder.
const CLONE: &str = "polyopt.git";
const MINIMUM: &str = "-sqrt(2)";

/// One unoptimised profile for every build, so that they share their dependencies.
const PROFILE: &str = r#"
[profile.dev]
opt-level = 0
debug = false
incremental = false

[profile.dev.package."*"]
opt-level = 0
debug-assertions = true
overflow-checks = true
"#;

#[derive(Deserialize)]
pub(crate) struct Workspace {
    packages: Vec<Package>,
    pub(crate) workspace_root: PathBuf,
    pub(crate) target_directory: PathBuf,
}

#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    version: String,
    /// The registries that it may go to; `None` for any.
    publish: Option<Vec<String>>,
    pub(crate) features: BTreeMap<String, Vec<String>>,
    targets: Vec<Target>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
}

impl Workspace {
    /// The workspace that a folder lies in.
    pub(crate) fn at(folder: &Path) -> Result<Self> {
        let mut metadata = Command::new(env!("CARGO"));
        metadata.current_dir(folder).args(["metadata", "--no-deps", "--format-version", "1"]);
        Ok(serde_json::from_str(&output(&mut metadata)?)?)
    }

    /// The published packages that other crates can depend on.
    pub(crate) fn libraries(&self) -> impl Iterator<Item = &Package> {
        self.packages.iter().filter(|package| package.is_published() && package.library().is_some())
    }
}

impl Package {
    /// The name of its library crate.
    pub(crate) fn library(&self) -> Option<&str> {
        let is_library = |target: &&Target| target.kind.iter().any(|kind| kind == "lib");
        self.targets.iter().find(is_library).map(|target| target.name.as_str())
    }

    fn is_published(&self) -> bool {
        self.publish.as_ref().is_none_or(|registries| !registries.is_empty())
    }

    fn folder(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }
}

/// Packages the working tree and installs from the packages; installs the last commit from git;
/// builds a new crate on each library that people use alone; and installs the Python package.
pub(crate) fn run() -> Result<()> {
    let check = Check::new()?;
    check.package()?;
    check.install_from_packages()?;
    check.install_from_git()?;
    STANDALONE_CRATES.iter().try_for_each(|name| check.depend_on(name))?;
    check.install_python_package()?;
    println!("install-check passed");
    Ok(())
}

struct Check {
    workspace: Workspace,
    /// A folder outside the checkout.
    scratch: TempDir,
}

impl Check {
    fn new() -> Result<Self> {
        let workspace = Workspace::at(Path::new("."))?;
        let check = Self { workspace, scratch: TempDir::new()? };
        fs::write(check.path("profile.toml"), PROFILE)?;
        Ok(check)
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn target(&self) -> PathBuf {
        self.workspace.target_directory.join("install-check")
    }

    fn find(&self, name: &str) -> Result<&Package> {
        let found = self.workspace.packages.iter().find(|package| package.name == name);
        found.with_context(|| format!("the workspace has no crate {name}"))
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(self.scratch.path()).env("CARGO_TARGET_DIR", self.target());
        cargo.arg(subcommand).arg("--config").arg(self.path("profile.toml"));
        cargo
    }

    /// Cargo with the unpacked packages standing in for the registry's.
    fn cargo_on_packages(&self, subcommand: &str) -> Command {
        let mut cargo = self.cargo(subcommand);
        cargo.arg("--config").arg(self.path("packages.toml"));
        cargo
    }

    fn package(&self) -> Result<()> {
        println!("packaging the published crates");
        let (published, private): (Vec<_>, Vec<_>) =
            self.workspace.packages.iter().partition(|package| package.is_published());
        let mut cargo = self.cargo("package");
        cargo.current_dir(&self.workspace.workspace_root).args(["--workspace", "--allow-dirty"]);
        // The steps below build every package. Cargo's own build would reuse an earlier run's
        // copies of the libraries for as long as their version stays the same.
        cargo.arg("--no-verify");
        output(cargo.args(private.iter().flat_map(|package| ["--exclude", &package.name])))?;
        let mut patches = String::from("[patch.crates-io]\n");
        for package in published {
            let archive = self.target().join("package").join(package.folder() + ".crate");
            output(Command::new("tar").arg("-xzf").arg(archive).current_dir(&self.scratch))?;
            let folder = self.path(package.folder());
            for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
                ensure!(folder.join(file).is_file(), "the package {} lacks {file}", package.name);
            }
            if package.name != BINARY_CRATE {
                patches +=
                    &format!("{}.path = {}\n", package.name, serde_json::to_string(&folder)?);
            }
        }
        Ok(fs::write(self.path("packages.toml"), patches)?)
    }

    fn install_from_packages(&self) -> Result<()> {
        println!("installing from the packages");
        let mut cargo = self.cargo_on_packages("install");
        cargo.arg("--path").arg(self.path(self.find(BINARY_CRATE)?.folder()));
        install_and_solve(cargo, &self.path("from-packages"))
    }

    fn install_from_git(&self) -> Result<()> {
        println!("installing the last commit from a git URL");
        let clone = self.path(CLONE);
        let mut git = Command::new("git");
        git.args(["clone", "--quiet", "--bare"]).arg(&self.workspace.workspace_root).arg(&clone);
        output(&mut git)?;
        let mut cargo = self.cargo("install");
        cargo.args(["--locked", "--git", &format!("file://{}", clone.display()), BINARY_CRATE]);
        install_and_solve(cargo, &self.path("from-git"))
    }

    /// Runs the examples of a package's README in a new crate that has no other dependency.
    fn depend_on(&self, name: &str) -> Result<()> {
        println!("depending on {name} alone");
        let (package, user) = (self.find(name)?, self.path(format!("uses-{name}")));
        fs::create_dir_all(user.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"uses-{name}\"\nedition = \"2024\"\n\n[dependencies]\n{name} = \"{}\"\n",
            package.version
        );
        fs::write(user.join("Cargo.toml"), manifest)?;
        fs::copy(self.path(package.folder()).join("README.md"), user.join("README.md"))?;
        fs::write(user.join("src/lib.rs"), "#![doc = include_str!(\"../README.md\")]\n")?;
        let report = output(self.cargo_on_packages("test").arg("--doc").current_dir(&user))?;
        ensure!(report.contains("... ok"), "the README of {name} has no example that runs");
        let lock_file = fs::read_to_string(user.join("Cargo.lock"))?;
        for unwanted in COMMAND_LINE_DEPENDENCIES {
            ensure!(!lock_file.contains(&format!("\"{unwanted}\"")), "{name} pulls in {unwanted}");
        }
        Ok(())
    }
}

fn install_and_solve(mut install: Command, root: &Path) -> Result<()> {
    output(install.args(["--debug", "--root"]).arg(root))?;
    let answer = output(Command::new(root.join("bin/polyopt")).args(["solve", "-e", PROBLEM]))?;
    ensure!(answer.contains(MINIMUM), "the installed binary answered:\n{answer}");
    Ok(())
}

/// The standard output of a command that must succeed. Its other output shows only if it fails.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let finished = command.stdin(Stdio::null()).output();
    let finished = finished.with_context(|| format!("cannot run {command:?}"))?;
    let [out, log] =
        [&finished.stdout, &finished.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(finished.status.success(), "{command:?} failed:\n{log}{out}");
    Ok(out.into_owned())
}
