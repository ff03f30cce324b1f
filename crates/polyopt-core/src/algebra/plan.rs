//! What each method means.

use crate::Method;

/// The steps that a run may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// The problem goes to the paper's algorithm as it stands.
    pub(super) follows_the_paper: bool,
    /// Bounds and leading forms may prove that the optimum is attained, or that there is none.
    pub(super) argues_at_infinity: bool,
    /// Limits and margins may settle strict constraints without helper variables.
    pub(super) spares_helpers: bool,
    /// A regular variety gets polar curves in place of distance curves.
    pub(super) prefers_polar_curves: bool,
}

impl Plan {
    pub(super) fn of(method: Method) -> Self {
        let (follows_the_paper, takes_shortcuts) = match method {
            Method::Auto | Method::Algebra | Method::Search => (false, true),
            Method::Polar => (true, false),
            Method::Distance => (false, false),
        };
        Self {
            follows_the_paper,
            argues_at_infinity: takes_shortcuts,
            spares_helpers: takes_shortcuts,
            prefers_polar_curves: takes_shortcuts,
        }
    }
}
