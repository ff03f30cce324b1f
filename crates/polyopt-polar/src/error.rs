//! Failures, and the redrawing of random choices that turn out to be special.

use polyopt_groebner::{Engine, GroebnerError};
use polyopt_modular::Random;
use rayon::iter::ParallelIterator;

/// Draws of one random choice before giving up. Ranges widen with each, so the last few all but
/// never fail.
const MOST_DRAWS: u32 = 10;

/// Why a geometric computation has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GeometryError {
    /// The engine gave up.
    #[error(transparent)]
    Engine(#[from] GroebnerError),
    /// Every draw of a random choice failed its check.
    #[error("no generic {0} was found")]
    NotGeneric(&'static str),
}

pub(crate) type Result<T> = std::result::Result<T, GeometryError>;

/// The results of parallel tasks, or the first error among them. Unlike rayon's own collection it
/// runs every task, so that neither the error nor the count of work depends on the threads.
pub(crate) fn collect_all<T: Send>(
    tasks: impl ParallelIterator<Item = Result<T>>,
) -> Result<Vec<T>> {
    tasks.collect::<Vec<_>>().into_iter().collect()
}

/// One attempt at a random choice.
pub(crate) struct Draw {
    /// How many attempts came before.
    pub(crate) attempt: u32,
    pub(crate) random: Random,
}

impl Draw {
    /// A non-zero integer: short at first, because it lengthens every number computed from it.
    pub(crate) fn integer(&mut self) -> i64 {
        self.random.nonzero(8 << (3 * self.attempt))
    }
}

/// The first result that passes its own check, which `attempt` shows by giving `Some`.
pub(crate) fn until_generic<T>(
    engine: &Engine,
    choice: &'static str,
    mut attempt: impl FnMut(&mut Draw) -> Result<Option<T>>,
) -> Result<T> {
    for number in 0..MOST_DRAWS {
        let random = engine.seed().with_label(choice).with_number(number.into()).random();
        if let Some(result) = attempt(&mut Draw { attempt: number, random })? {
            return Ok(result);
        }
        tracing::debug!("the {choice} is not generic; drawing another");
    }
    Err(GeometryError::NotGeneric(choice))
}
