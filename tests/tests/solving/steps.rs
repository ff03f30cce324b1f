//! Listening to a solve, so that a test that names a shortcut fails if it was not taken.

use std::fmt::{Debug, Write};
use std::sync::{Arc, LazyLock, Mutex};

use polyopt::{Method, Options};
use tracing::field::Field;
use tracing::{Dispatch, Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use crate::case::{Case, Expected, assert_solved};

#[derive(Clone, Default)]
struct Log(Arc<Mutex<String>>);

impl<S: Subscriber> Layer<S> for Log {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if event.metadata().target() != "polyopt::progress" {
            let mut text = self.0.lock().unwrap();
            event.record(&mut |field: &Field, value: &dyn Debug| {
                write!(text, "{field}={value:?} ").unwrap()
            });
            writeln!(text, "{}", event.metadata().level()).unwrap();
        }
    }
}

/// The result of some work, and all that it logged. Each line ends with its level.
pub(crate) fn logged<T>(work: impl FnOnce() -> T) -> (T, String) {
    // With a single subscriber, tracing lets whichever thread comes first switch a message off for all.
    static SECOND: LazyLock<Dispatch> = LazyLock::new(|| tracing_subscriber::registry().into());
    LazyLock::force(&SECOND);
    let log = Log::default();
    let result =
        tracing::subscriber::with_default(tracing_subscriber::registry().with(log.clone()), work);
    (result, log.0.lock().unwrap().clone())
}

/// Each problem gets its answer, by a solve that logs all of `taken` and none of `spared`.
#[track_caller]
pub(crate) fn assert_steps<T: AsRef<str>>(
    method: Method,
    taken: &[&str],
    spared: &[&str],
    table: impl IntoIterator<Item = (T, Expected)>,
) {
    for (text, expected) in table {
        let case = [Case::new(text.as_ref(), expected)];
        let ((), log) = logged(|| assert_solved(&case, Options::new().method(method)));
        let wrong = taken
            .iter()
            .find(|step| !log.contains(*step))
            .or(spared.iter().find(|step| log.contains(*step)));
        let mut lines = Vec::from_iter(log.lines().filter(|line| line.ends_with("INFO")));
        lines.dedup();
        assert!(
            wrong.is_none(),
            "{wrong:?} in {}\n{}",
            text.as_ref(),
            lines[..lines.len().min(40)].join("\n")
        );
    }
}
