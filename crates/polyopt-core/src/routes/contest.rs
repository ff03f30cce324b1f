//! The turns of the algebra and the search on one polynomial problem.

use polyopt_problem::ExactPoint;
use polyopt_search::{Progress, Search};

use super::arcs::Arcs;
use super::border::Border;
use super::finish::Finisher;
use super::shares::{HEAD_START, Shares};
use super::{MILLISECOND, Result, Run};
use crate::metered::Metered;
use crate::{Method, Outcome, Polynomials, Refusal, SolveError};

/// The search's turn.
pub(super) const TURN: u64 = 8 * MILLISECOND;
/// The algebra's turn when the search has given up.
const LONE_TURN: u64 = 8 * TURN;
/// A contest that has gone on this long may be chasing a limit: on a strict inequality, or at infinity.
const BORDER_DELAY: u64 = 100 * MILLISECOND;
/// The standing is logged after about half a second, and then whenever the work has doubled.
const FIRST_LOGGED_TURN: u64 = 64;
/// When the algebra has refused an unbounded integer, the search gets this long to bound it.
const PATIENCE_WITH_INTEGERS: u64 = 400 * MILLISECOND;
/// With no other route left, the search gets this long to bound its boxes.
const PATIENCE_ALONE: u64 = 4000 * MILLISECOND;

/// The algebra on the whole problem, or the reason why it cannot go on.
pub(super) struct Algebra(std::result::Result<Metered<Outcome>, Refusal>);

impl Algebra {
    /// Its answer, if it has come to one. A refusal only retires it.
    pub(super) fn advance(&mut self, work: u64) -> Result<Option<Outcome>> {
        match self.0.as_mut().ok().and_then(|job| job.advance(work)) {
            Some(Err(SolveError::Refused(refusal))) => {
                tracing::debug!("the algebra gives up: {refusal}");
                self.0 = Err(refusal);
                Ok(None)
            }
            result => result.transpose(),
        }
    }

    fn refusal(&self) -> Option<&Refusal> {
        self.0.as_ref().err()
    }
}

/// How a contest ends.
pub(super) enum Ending {
    Answer(Outcome),
    Optimum(ExactPoint),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    HeadStart,
    Turns,
    /// The search has given up.
    AlgebraAlone,
}

pub(super) struct Contest {
    pub(super) run: Run,
    pub(super) algebra: Algebra,
    pub(super) search: Option<Search>,
    pub(super) is_proving: bool,
    shares: Shares,
    finisher: Finisher,
    border: Border,
    arcs: Arcs,
    stage: Stage,
    /// The work of the search, and that of all.
    searched: u64,
    pub(super) granted: u64,
    reported: u64,
}

/// The routes that take part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Both,
    SearchAlone,
}

impl Contest {
    pub(super) fn new(run: Run, field: Field, wanted: Polynomials) -> Result<Self> {
        let job = (field == Field::Both).then(|| run.job(|run| run.by_algebra(Method::Algebra)));
        Ok(Self {
            algebra: Algebra(job.transpose()?.ok_or(Refusal::SearchIsStuck)),
            search: None,
            is_proving: false,
            shares: Shares::of(&run.problem, wanted),
            finisher: Finisher::default(),
            border: if field == Field::Both { Border::default() } else { Border::Retired },
            arcs: if field == Field::Both { Arcs::default() } else { Arcs::Retired },
            stage: Stage::HeadStart,
            searched: 0,
            granted: 0,
            reported: 0,
            run,
        })
    }

    /// Gives each route a turn. It is refused when none can go on.
    pub(super) fn step(&mut self) -> Result<Option<Ending>> {
        let share = match self.stage {
            Stage::HeadStart => return self.start(),
            Stage::AlgebraAlone => match self.algebra.refusal() {
                Some(refusal) => return Err(refusal.clone().into()),
                None => LONE_TURN,
            },
            Stage::Turns => {
                if let Some(optimum) = self.search_turn()? {
                    return Ok(Some(
                        optimum.map_or(Ending::Answer(Outcome::Infeasible), Ending::Optimum),
                    ));
                }
                self.algebra_share().max(self.finisher.share_of_a_tie(TURN))
            }
        };
        let is_stalled = self.stage == Stage::AlgebraAlone || self.finisher.is_tied();
        if (is_stalled || self.granted >= BORDER_DELAY)
            && let Some(outcome) =
                self.border.advance(&self.run, (TURN + share) / if is_stalled { 2 } else { 4 })?
        {
            return Ok(Some(Ending::Answer(outcome)));
        }
        let is_dense = self.search.as_ref().is_none_or(Search::is_dense);
        if self.granted >= BORDER_DELAY
            && !is_dense
            && let Some(outcome) = self.arcs.advance(&self.run, (TURN + share) / 6)?
        {
            return Ok(Some(Ending::Answer(outcome)));
        }
        self.algebra_turn(share)
    }

    /// The algebra's turn for one of the search.
    fn algebra_share(&self) -> u64 {
        self.search.as_ref().map_or(TURN, |search| self.shares.algebra(search, TURN, self.searched))
    }

    /// The algebra's turn for one on the system of the search's optimum.
    pub(super) fn share_beside_own_system(&self) -> u64 {
        let share = |search| self.shares.beside_own_system(search, TURN, self.searched);
        self.search.as_ref().map_or(TURN, share)
    }

    /// Frees what only further steps would need.
    pub(super) fn wind_down(&mut self) {
        (self.finisher, self.border, self.arcs) =
            (Finisher::default(), Border::Retired, Arcs::Retired);
        self.search = self.search.take().filter(|_| self.is_proving);
    }

    fn start(&mut self) -> Result<Option<Ending>> {
        for work in [HEAD_START, self.shares.second_start()] {
            if let Some(ending) = self.algebra_turn(work)? {
                return Ok(Some(ending));
            }
        }
        let prepare = if self.is_proving { Search::proving } else { Search::new };
        self.search = prepare(&self.run.problem, self.run.seed);
        if self.search.is_some() {
            tracing::info!("starting the search: guessing points, and bounding boxes");
            self.stage = Stage::Turns;
            return Ok(None);
        }
        tracing::info!("the problem is too large for the search");
        (self.stage, self.border) = (Stage::AlgebraAlone, Border::Retired);
        match self.algebra.refusal() {
            Some(Refusal::SearchIsStuck) => Err(Refusal::TooLarge(
                "it has too many variables or terms, or too high a degree, for the search".into(),
            )
            .into()),
            _ => Ok(None),
        }
    }

    fn algebra_turn(&mut self, work: u64) -> Result<Option<Ending>> {
        self.granted += if self.algebra.refusal().is_none() { work } else { 0 };
        Ok(self.algebra.advance(work)?.map(Ending::Answer))
    }

    /// The optimum if it is now known, which is none for an infeasible problem.
    fn search_turn(&mut self) -> Result<Option<Option<ExactPoint>>> {
        let Self { run, search: Some(search), finisher, .. } = self else { return Ok(None) };
        let progress = search.advance(TURN);
        (self.searched, self.granted) = (self.searched + TURN, self.granted + TURN);
        if run.lookout.is_shown() {
            report(run, search, &mut self.reported, self.searched);
        }
        if progress == Progress::Solved {
            tracing::info!("the search has closed every box, after {} of them", search.visited());
            return Ok(Some(search.best()));
        }
        if let Some(optimum) = finisher.advance(run, search, progress, TURN)? {
            tracing::info!("the algebra has settled the boxes that the search left");
            return Ok(Some(optimum));
        }
        let is_in_vain = match self.algebra.refusal() {
            None => false,
            Some(Refusal::UnboundedInteger { .. }) if search.has_unbounded_integer() => {
                self.searched > PATIENCE_WITH_INTEGERS
            }
            Some(_) => self.searched > PATIENCE_ALONE && search.has_unbounded_box(),
        };
        if is_in_vain || progress == Progress::Stuck && !finisher.is_running() {
            tracing::info!("the search cannot settle the problem");
            (self.stage, self.finisher) = (Stage::AlgebraAlone, Finisher::default());
        }
        Ok(None)
    }
}

fn report(run: &Run, search: &Search, reported: &mut u64, spent: u64) {
    if std::mem::replace(reported, search.improvements()) < *reported {
        search.best().iter().for_each(|best| run.lookout.offer(best));
    }
    // The bound is the least of all open boxes, so it is gathered ever more rarely.
    let turn = spent / TURN;
    if turn.is_multiple_of((turn / 32).next_power_of_two().min(32)) {
        search.bound().into_iter().for_each(|bound| run.lookout.offer_bound(bound));
    }
    if turn >= FIRST_LOGGED_TURN && turn.is_power_of_two() {
        run.lookout.log();
    }
    tracing::trace!(target: "polyopt::progress", stage = "searching, box", done = search.visited(), total = 0u64);
}
