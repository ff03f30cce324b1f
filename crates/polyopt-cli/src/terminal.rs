//! Standard error: messages, the solver's log and the progress bar.

use std::fmt::{Debug, Write as _};
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use tracing::field::{Field, Visit};
use tracing::{Event, Subscriber};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

const PROGRESS_TARGET: &str = "polyopt::progress";
/// A run that ends sooner shows no bar, which would only flicker.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// The progress display, while there is one.
static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);

#[derive(Default)]
struct Progress {
    /// `None` until the delay has passed.
    bar: Option<ProgressBar>,
    /// The step that is running.
    latest: Fields,
    /// The larger task that it is part of, if its size is known.
    overall: Option<Fields>,
    standing: Standing,
}

/// The best feasible value and the proved bound, roughly.
#[derive(Clone, Copy, Default, PartialEq)]
struct Standing {
    best: Option<f64>,
    bound: Option<f64>,
}

impl Standing {
    /// Each part that is known, followed by a separator.
    fn describe(self) -> String {
        let number = |value: f64| match value.abs() {
            0.0 | 1e-4..1e9 => format!("{value:.6e}").parse().unwrap_or(value).to_string(),
            _ => format!("{value:.4e}"),
        };
        let gap = self.best.zip(self.bound).map(|(best, bound)| {
            format!(
                "gap {:.2}%",
                100.0 * (best - bound).abs() / best.abs().max(bound.abs()).max(f64::MIN_POSITIVE)
            )
        });
        let parts = [
            self.best.map(|v| format!("best {}", number(v))),
            self.bound.map(|v| format!("bound {}", number(v))),
            gap,
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        if parts.is_empty() { String::new() } else { parts.join(", ") + "; " }
    }
}

fn progress() -> MutexGuard<'static, Option<Progress>> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Shows the solver's log if `verbosity` asks for it, and its progress if this is a terminal.
pub(crate) fn listen(verbosity: u8, start: Instant) {
    let shows_progress = io::stderr().is_terminal();
    let log_level = match verbosity {
        0 if !shows_progress => return,
        0 => LevelFilter::OFF,
        1 => LevelFilter::INFO,
        2 => LevelFilter::DEBUG,
        _ => LevelFilter::TRACE,
    };
    let progress_level = if shows_progress { LevelFilter::TRACE } else { LevelFilter::OFF };
    let filter =
        Targets::new().with_default(log_level).with_target(PROGRESS_TARGET, progress_level);
    let subscriber = tracing_subscriber::registry().with(Listener { start }).with(filter);
    if tracing::subscriber::set_global_default(subscriber).is_ok() && shows_progress {
        *progress() = Some(Progress::default());
        thread::spawn(move || {
            thread::sleep(PROGRESS_DELAY);
            while progress().as_mut().map(|progress| progress.redraw(start)).is_some() {
                thread::sleep(REDRAW_INTERVAL);
            }
        });
    }
}

/// Takes the progress bar off the screen for good.
pub(crate) fn clear_progress() {
    if let Some(bar) = progress().take().and_then(|progress| progress.bar) {
        bar.finish_and_clear();
    }
}

/// Prints a line, above the progress bar if there is one.
pub(crate) fn note(text: &str) {
    // If standard error is closed there is nowhere left to complain.
    let print = || drop(io::stderr().write_all(format!("{text}\n").as_bytes()));
    match progress().as_ref().and_then(|progress| progress.bar.as_ref()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

impl Progress {
    fn redraw(&mut self, start: Instant) {
        // Once there is a bound, the gap says more than the algebra's share of faces.
        let overall = self.overall.as_ref().filter(|_| self.standing.bound.is_none());
        let template = match overall {
            Some(_) => "{elapsed:>3} [{bar:16}] {percent:>2}% {prefix}; {wide_msg}",
            None => "{elapsed:>3} [{spinner}] {wide_msg}",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let sweep = sweep_frames();
        let bar = self
            .bar
            .get_or_insert_with(|| ProgressBar::new_spinner().with_elapsed(start.elapsed()));
        let frames: Vec<&str> = sweep.iter().map(String::as_str).collect();
        bar.set_style(style.progress_chars("=> ").tick_strings(&frames));
        if let Some(overall) = overall {
            bar.set_prefix(overall.stage.clone());
            bar.set_length(overall.total);
            bar.set_position(overall.done);
        }
        let step = match &self.latest {
            Fields { stage, .. } if stage.is_empty() => "solving".to_owned(),
            Fields { stage, done: 0, .. } => stage.clone(),
            Fields { stage, done, .. } => format!("{stage} {done}"),
        };
        bar.set_message(self.standing.describe() + &step);
        bar.tick();
    }

    fn update(&mut self, fields: Fields) {
        match fields.total {
            _ if fields.stage.is_empty() => self.standing = fields.standing,
            0 => self.latest = fields,
            total => self.overall = (fields.done < total).then_some(fields),
        }
    }
}

/// A bar that sweeps to and fro, for work whose end is not known in advance.
fn sweep_frames() -> Vec<String> {
    (0..13).chain((0..14).rev()).map(|left| format!("{:<16}", " ".repeat(left) + "===")).collect()
}

struct Listener {
    start: Instant,
}

impl<S: Subscriber> Layer<S> for Listener {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut fields = Fields::default();
        event.record(&mut fields);
        if event.metadata().target() != PROGRESS_TARGET {
            let seconds = self.start.elapsed().as_secs_f64();
            note(&format!("[{seconds:8.3} s] {}{}", fields.message, fields.pairs));
        } else if let Some(progress) = progress().as_mut() {
            progress.update(fields);
        }
    }
}

/// The contents of an event.
#[derive(Default)]
struct Fields {
    message: String,
    /// All other fields, as ` name=value` each.
    pairs: String,
    stage: String,
    done: u64,
    total: u64,
    standing: Standing,
}

impl Visit for Fields {
    fn record_u64(&mut self, field: &Field, value: u64) {
        match field.name() {
            "done" => self.done = value,
            "total" => self.total = value,
            _ => {}
        }
        self.record_debug(field, &value);
    }

    fn record_f64(&mut self, field: &Field, value: f64) {
        match field.name() {
            "best" => self.standing.best = Some(value),
            "bound" => self.standing.bound = Some(value),
            _ => {}
        }
        self.record_debug(field, &value);
    }

    fn record_str(&mut self, field: &Field, value: &str) {
        if field.name() == "stage" {
            value.clone_into(&mut self.stage);
        }
        self.record_debug(field, &format_args!("{value}"));
    }

    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        let _ = match field.name() {
            "message" => write!(self.message, "{value:?}"),
            name => write!(self.pairs, " {name}={value:?}"),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_standing_shows_what_is_known() {
        let shown = |best, bound| Standing { best, bound }.describe();
        assert_eq!(shown(Some(-2.0 / 3.0), Some(-1.0)), "best -0.6666667, bound -1, gap 33.33%; ");
        assert_eq!(shown(None, Some(1.5e-9)), "bound 1.5000e-9; ");
        assert_eq!(shown(None, None), "");
    }
}
