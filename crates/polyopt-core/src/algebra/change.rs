//! What a step of presolve or propagation does to a set.

/// The set has no point that could be the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pruned;

/// Whether a set that survives a step is worth another look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Changed,
    Unchanged,
}

impl Change {
    pub(super) fn when(changed: bool) -> Self {
        if changed { Self::Changed } else { Self::Unchanged }
    }
}

impl std::ops::BitOrAssign for Change {
    fn bitor_assign(&mut self, other: Self) {
        if other == Self::Changed {
            *self = other;
        }
    }
}
