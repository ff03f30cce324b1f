//! The measurements as Markdown.

use polyopt::{Problem, QPolynomial};

use super::beyond::{Frontier, Search};
use super::instance::Size;
use super::results::{Ending, Measurement, Results, Solver};
use super::rows::{FAMILIES, Row, Table};
use super::targets;

/// The cells of a line of a table, each with its heading.
pub(super) type Cells = Vec<(String, String)>;

/// The targets, each with its figure.
pub(super) fn summary(results: &Results) -> String {
    let headings = ["Target", "Measured", "Verdict"].map(String::from);
    let line = |line| headings.clone().into_iter().zip(line).collect();
    section("Targets", targets::lines(results).into_iter().map(line).collect())
}

/// Every row, and how it was measured.
pub(super) fn details(results: &Results) -> String {
    let mut text = format!("\nThe random problems have seed {}.\n\n", results.seed);
    text += &sittings(results);
    for table in Table::ALL {
        if results.measurements.iter().any(|run| run.table == table) {
            let lines = match table {
                Table::Beyond => FAMILIES.map(|family| beyond(results, family)).to_vec(),
                _ => table.rows().iter().map(|row| cells(results, row)).collect(),
            };
            text += &section(&format!("`{}`", table.name()), lines);
            text += &notes(results, table);
        }
    }
    text
}

/// The commands, versions and hardware behind the measurements.
pub(super) fn sittings(results: &Results) -> String {
    let mut text = String::new();
    let mut used = 0;
    for (index, sitting) in results.sittings.iter().enumerate() {
        let runs = || results.measurements.iter().filter(|run| run.sitting == index);
        let (all, peers) = (runs().count(), runs().filter(|run| run.solver.is_peer()).count());
        if all > 0 {
            used += 1;
            let (command, versions) = (&sitting.command, sitting.versions.join(", "));
            text += &format!("- `{command}`: {} timings of polyopt and {peers}", all - peers);
            text += &format!(" of peers, with {versions}, on {}.\n", sitting.hardware);
        }
    }
    if used > 1 {
        text +=
            "\nThese were separate runs, so a row's timings may not have been taken together.\n";
    }
    text
}

pub(super) fn section(title: &str, lines: Vec<Cells>) -> String {
    let join = |cells: Vec<&str>| format!("| {} |\n", cells.join(" | "));
    let headings: Vec<&str> = lines[0].iter().map(|cell| cell.0.as_str()).collect();
    let rule = format!("|{}\n", "---|".repeat(headings.len()));
    let body = lines.iter().map(|line| join(line.iter().map(|cell| cell.1.as_str()).collect()));
    format!("\n### {title}\n\n{}{rule}{}", join(headings), body.collect::<String>())
}

fn cells(results: &Results, row: &Row) -> Cells {
    let mut cells = shape(row, results.seed);
    let mut add = |heading: &str, cell: Option<String>| {
        cells.push((heading.into(), cell.unwrap_or_default()));
    };
    if row.table != Table::Large {
        add("paper", row.paper_seconds.map(duration));
    }
    if row.table == Table::Applications {
        add("paper's QEPCAD", Some(row.paper_qepcad_seconds.map_or("∞".into(), duration)));
    }
    for &solver in row.table.solvers() {
        for threads in results.thread_counts(row.table, solver) {
            let run = results.get(row, solver, threads);
            add(&format!("{} ×{threads}", solver.name()), Some(time(run)));
            if solver == Solver::Msolve {
                let has_run =
                    |ours: &&Solver| results.thread_counts(row.table, **ours).contains(&threads);
                let is_compared = |ours: &&Solver| matches!(ours, Solver::Auto | Solver::Cheap);
                for &ours in row.table.solvers().iter().filter(is_compared).filter(has_run) {
                    let ratio = over_peer(results.get(row, ours, threads), run);
                    add(&format!("{} / msolve ×{threads}", ours.name()), ratio);
                }
            }
        }
        let seconds = results.widest(row, solver).and_then(Measurement::solved_in);
        if !solver.is_peer()
            && !matches!(row.table, Table::Small | Table::Large)
            && !results.thread_counts(row.table, solver).is_empty()
        {
            let ratio = row.paper_seconds.zip(seconds).map(|(paper, ours)| figure(paper / ours));
            add(&format!("paper / {}", solver.name()), ratio);
        }
    }
    if !results.thread_counts(row.table, Solver::Msolve).is_empty() {
        add("msolve's form", results.forms.get(&row.name).map(|form| form.name().into()));
    }
    let runs = results.of_row(row);
    let ours = || runs.iter().filter(|run| !run.solver.is_peer());
    add("memory", ours().filter_map(|run| run.peak_bytes).max().map(|peak| bytes(peak as f64)));
    add("outcome", ours().find_map(|run| run.finding()).map(|f| f.status.replace('_', " ")));
    add("check", Some(checks(results, row)));
    cells
}

/// The paper's columns that describe a problem.
fn shape(row: &Row, seed: u64) -> Cells {
    let problem = row.text(seed).ok().and_then(|text| Problem::parse(&text).ok());
    let figures = problem.map_or_else(Default::default, |problem| {
        let constraints = || problem.constraints().iter().map(|constraint| &constraint.polynomial);
        let count = constraints().count();
        let terms: usize = constraints().map(|g| g.terms().len()).sum();
        [
            Some(problem.variables().len()),
            Some(problem.objective().degree() as usize),
            constraints().map(QPolynomial::degree).max().map(|degree| degree as usize),
            Some(count),
            Some(problem.objective().terms().len()),
            (terms + count / 2).checked_div(count),
        ]
    });
    let name = (row.size.is_none() || row.table == Table::Large)
        .then(|| ("problem".into(), row.name.clone()));
    let headings = ["n", "d", "D", "s", "obj terms", "terms"].map(String::from);
    let cells = figures.map(|figure| figure.map_or("n/a".into(), |figure| figure.to_string()));
    name.into_iter().chain(headings.into_iter().zip(cells)).collect()
}

fn over_peer(ours: Option<&Measurement>, peer: Option<&Measurement>) -> Option<String> {
    let sign = if peer?.ending == Ending::TimedOut { "< " } else { "" };
    Some(format!("{sign}{}", figure(ours?.solved_in()? / peer?.needs()?)))
}

fn checks(results: &Results, row: &Row) -> String {
    let runs = results.of_row(row);
    if runs.iter().any(|run| results.is_disputed(run)) {
        return "**answers differ**".into();
    }
    let own_check = |run: &&Measurement| match &run.ending {
        Ending::Answered { check, .. } if !run.solver.is_peer() => Some(check.clone()),
        _ => None,
    };
    let mut checks: Vec<String> = runs.iter().filter_map(own_check).collect();
    let answers = checks.len();
    checks.sort();
    checks.dedup();
    if answers > 1 {
        checks.push(format!("{answers} runs agree"));
    }
    if answers > 0 && runs.iter().any(|m| m.solver == Solver::Msolve && m.finding().is_some()) {
        checks.push("msolve agrees".into());
    }
    checks.join(", ")
}

fn beyond(results: &Results, family: Size) -> Cells {
    let mut cells = vec![("family".into(), format!("(n, {})", family.shape(", ")))];
    let limit = duration(results.beyond_seconds);
    for &solver in Table::Beyond.solvers() {
        // A search that the rows of `bounded` settle leaves no measurement of its own.
        let counts = [Table::Beyond, Table::Bounded].map(|t| results.thread_counts(t, solver));
        let Some(&threads) = counts.iter().find_map(|counts| counts.last()) else { continue };
        let Frontier { solved, unsolved } = Search { family, solver, threads }.frontier(results);
        let largest = solved.last().map_or("not run".into(), |&(n, run)| {
            let is_settled = unsolved.is_some_and(|next| next.0 == n + 1);
            format!("{}{n} ({})", if is_settled { "" } else { "at least " }, time(Some(run)))
        });
        cells.push((format!("{} ×{threads}: largest n in {limit}", solver.name()), largest));
        let next = unsolved.map(|(n, run)| format!("{n} ({})", time(Some(run))));
        cells.push(("next tried".into(), next.unwrap_or_default()));
        if let Some(&(variables, run)) = solved.last().filter(|_| !solver.is_peer()) {
            let row = Row::random(run.table, Size { variables, ..family });
            cells.push(("check".into(), checks(results, &row)));
        } else if !solver.is_peer() {
            cells.push(("check".into(), String::new()));
        }
    }
    cells
}

fn notes(results: &Results, table: Table) -> String {
    let note = |run: &Measurement| {
        let (solver, ending) = (run.solver.name(), time(Some(run)));
        Some(format!("\n- {}, {solver}, {ending}: `{}`", run.row, reason(run)?))
    };
    let runs = results.measurements.iter().filter(|run| run.table == table);
    let notes: String = runs.filter_map(note).collect();
    if notes.is_empty() { notes } else { notes + "\n" }
}

pub(super) fn reason(run: &Measurement) -> Option<&str> {
    match &run.ending {
        Ending::Unknown(why)
        | Ending::Refused(why)
        | Ending::Untranslated(why)
        | Ending::Failed(why)
        | Ending::Wrong(why) => Some(why.trim()),
        Ending::Answered { .. } | Ending::TimedOut => None,
    }
}

pub(super) fn time(run: Option<&Measurement>) -> String {
    let Some(run) = run else { return "not run".into() };
    match run.ending {
        Ending::Answered { .. } => duration(run.seconds),
        Ending::TimedOut => format!("> {}", duration(run.seconds)),
        Ending::Unknown(_) => "unknown".into(),
        Ending::Refused(_) => "refused".into(),
        Ending::Untranslated(_) => "not translated".into(),
        Ending::Failed(_) => "failed".into(),
        Ending::Wrong(_) => "wrong".into(),
    }
}

/// A positive number to three digits, or all of its whole part.
pub(super) fn figure(number: f64) -> String {
    let decimals = (2.0 - number.log10().floor()).clamp(0.0, 6.0) as usize;
    let text = format!("{number:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

pub(super) fn duration(seconds: f64) -> String {
    match seconds {
        ..1.0 => format!("{} ms", figure(seconds * 1e3)),
        ..120.0 => format!("{} s", figure(seconds)),
        ..3600.0 => format!("{} min", figure(seconds / 60.0)),
        _ => format!("{} h", figure(seconds / 3600.0)),
    }
}

pub(super) fn bytes(count: f64) -> String {
    format!("{:.0} MB", count / 1e6)
}
