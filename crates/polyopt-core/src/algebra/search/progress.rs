//! How much of the tree of faces is done, for the progress display.

/// The part of the whole tree that lies below a face, if siblings are equally large.
#[derive(Clone, Copy)]
pub(super) struct Share(f64);

impl Share {
    pub(super) const WHOLE: Self = Self(1.0);

    pub(super) fn divide_among<T>(self, children: Vec<T>) -> impl Iterator<Item = (T, Self)> {
        let each = Self(self.0 / children.len().max(1) as f64);
        children.into_iter().map(move |child| (child, each))
    }
}

pub(super) fn report(waiting: impl Iterator<Item = Share>) {
    let left = (1000.0 * waiting.map(|share| share.0).sum::<f64>()).ceil() as u64;
    tracing::trace!(target: "polyopt::progress", stage = "of the faces", done = 1000 - left.min(1000), total = 1000u64);
}
