//! Finds the programs to measure, and describes them and the machine.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use super::models::{folder_name, scip};
use super::results::{Sitting, Solver};
use super::{Arguments, workspace};

/// The program of each solver that is wanted and installed.
pub(super) struct Programs(Vec<(Solver, PathBuf)>);

impl Programs {
    pub(super) fn find(arguments: &Arguments) -> Result<Self> {
        let mut polyopt = arguments.binary.clone();
        let mut found = Vec::new();
        for solver in Solver::ALL.into_iter().filter(|&solver| arguments.wants_solver(solver)) {
            if !solver.is_peer() && polyopt.is_none() {
                polyopt = Some(build_polyopt()?);
            }
            match if solver.is_peer() { find_peer(solver) } else { polyopt.clone() } {
                Some(path) => found.push((solver, path)),
                None if solver == Solver::Scip => {
                    eprintln!("SCIP is skipped: python3 lacks pyscipopt (pip install pyscipopt)");
                }
                None => eprintln!("{} is not installed; see docs/benchmarks.md", solver.name()),
            }
        }
        Ok(Self(found))
    }

    pub(super) fn has(&self, solver: Solver) -> bool {
        self.path(solver).is_ok()
    }

    pub(super) fn path(&self, solver: Solver) -> Result<&Path> {
        let entry = self.0.iter().find(|entry| entry.0 == solver);
        Ok(&entry.with_context(|| format!("{} is not installed", solver.name()))?.1)
    }

    pub(super) fn sitting(&self) -> Sitting {
        let mut versions: Vec<_> = self.0.iter().map(|(s, path)| version(*s, path)).collect();
        versions.dedup();
        Sitting { command: command_line(), hardware: hardware(), versions }
    }
}

fn build_polyopt() -> Result<PathBuf> {
    let output = Command::new(env!("CARGO"))
        .args(["build", "--release", "--package", "polyopt-cli"])
        .arg("--message-format=json-render-diagnostics")
        .current_dir(workspace())
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "the release build failed");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    let executable = |message: serde_json::Value| message["executable"].as_str().map(PathBuf::from);
    messages.flatten().filter_map(executable).last().context("the build made no binary")
}

/// Python's packages come before the PATH, where a slow wrapper script may stand in for them.
fn find_peer(solver: Solver) -> Option<PathBuf> {
    if solver == Solver::Scip {
        let python = Path::new("python3");
        return scip_version(python).map(|_| python.into());
    }
    let name = solver.name().to_lowercase();
    if let Some(path) = env::var_os(name.to_uppercase()) {
        return Some(path.into());
    }
    let script = "import os, sys, sysconfig\n\
        print(os.pathsep.join([os.path.join(p, 'sage_wheels', 'bin') for p in sys.path if p]\n\
        + [sysconfig.get_path('scripts')]))";
    let python = first_line(Command::new("python3").args(["-c", script])).unwrap_or_default();
    let path = env::var_os("PATH").unwrap_or_default();
    let directories = env::split_paths(&python).chain(env::split_paths(&path));
    directories.map(|directory| directory.join(&name)).find(|file| file.is_file())
}

fn first_line(command: &mut Command) -> Option<String> {
    let output = String::from_utf8(command.stdin(Stdio::null()).output().ok()?.stdout).ok()?;
    Some(output.lines().next()?.trim().to_owned())
}

fn scip_version(python: &Path) -> Option<String> {
    first_line(Command::new(python).args(["-c", scip::VERSION_SCRIPT]))
}

fn version(solver: Solver, path: &Path) -> String {
    let (name, flag) = match solver {
        Solver::Msolve => (solver.name(), "-V"),
        Solver::Z3 => (solver.name(), "--version"),
        Solver::Qepcad => (solver.name(), "-v"),
        Solver::Scip => return format!("SCIP {}", scip_version(path).unwrap_or_default()),
        _ => ("polyopt", "--version"),
    };
    let line = first_line(Command::new(path).arg(flag)).unwrap_or_default();
    let number = line.split([' ', ',']).find(|word| word.contains('.'));
    format!("{name} {}", number.unwrap_or("of unknown version"))
}

/// The command, less the paths, which mean nothing on another machine.
fn command_line() -> String {
    let mut words = vec!["cargo xtask".to_owned()];
    let mut arguments = env::args().skip(1);
    while let Some(word) = arguments.next() {
        let (option, attached) = word.split_once('=').map_or((&*word, None), |(o, v)| (o, Some(v)));
        let mut value = || attached.map(String::from).or_else(|| arguments.next());
        match option {
            "--binary" | "--bin" | "--out" => drop(value()),
            "--dir" => {
                let folder = value().and_then(|folder| fs::canonicalize(folder).ok());
                words.push(format!("--dir {}", folder_name(&folder.unwrap_or_default())));
            }
            _ => words.push(word),
        }
    }
    words.join(" ")
}

fn hardware() -> String {
    let field = |file: &str, name: &str| {
        let text = fs::read_to_string(file).ok()?;
        let line = text.lines().find(|line| line.starts_with(name))?;
        Some(line.split_once(':')?.1.trim().to_owned())
    };
    let processor = field("/proc/cpuinfo", "model name").unwrap_or(env::consts::ARCH.to_owned());
    let kibibytes = field("/proc/meminfo", "MemTotal")
        .and_then(|total| total.split(' ').next()?.parse::<u64>().ok());
    let memory = kibibytes.map(|size| format!(", {} GiB", size >> 20)).unwrap_or_default();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let kernels = polyopt_modular::Backend::detect().name();
    format!("{processor}, {cores} logical cores{memory}, {kernels} kernels, {}", env::consts::OS)
}
