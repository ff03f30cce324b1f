//! The best of what has been offered so far.

pub(crate) trait Contender {
    /// Whether this one is strictly better.
    fn beats(&self, other: &Self) -> bool;
}

/// Of equally good contenders it keeps the first, so a fixed order of offers fixes the winner.
pub(crate) struct Incumbent<T>(Option<T>);

impl<T> Default for Incumbent<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Contender> Incumbent<T> {
    pub(crate) fn best(&self) -> Option<&T> {
        self.0.as_ref()
    }

    pub(crate) fn into_best(self) -> Option<T> {
        self.0
    }

    /// Gives the contender back by reference if it is the new best.
    pub(crate) fn offer(&mut self, contender: T) -> Option<&T> {
        let wins = self.best().is_none_or(|best| contender.beats(best));
        wins.then(|| &*self.0.insert(contender))
    }
}

impl<T: Contender> Extend<T> for Incumbent<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, contenders: I) {
        for contender in contenders {
            self.offer(contender);
        }
    }
}
