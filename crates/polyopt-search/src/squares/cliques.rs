//! Groups of variables that each get a sum of squares of their own.

use std::collections::BTreeSet;

/// If a clique holds this share of the variables, one group of all is hardly dearer, and stronger.
const DENSE_SHARE: f64 = 0.7;

/// The maximal cliques of a chordal graph in which each of the groups is a clique.
pub(super) fn cliques(size: usize, groups: impl Iterator<Item = Vec<usize>>) -> Vec<Vec<usize>> {
    let mut neighbours: Vec<BTreeSet<usize>> = (0..size).map(|v| BTreeSet::from([v])).collect();
    for group in groups {
        group.iter().for_each(|&v| neighbours[v].extend(&group));
    }
    let (mut left, mut found) = (BTreeSet::from_iter(0..size), Vec::<BTreeSet<usize>>::new());
    while let Some(&next) = left.iter().min_by_key(|&&v| neighbours[v].len()) {
        let clique = std::mem::take(&mut neighbours[next]);
        if clique.len() as f64 >= DENSE_SHARE * size as f64 {
            return vec![(0..size).collect()];
        }
        left.remove(&next);
        for &v in clique.iter().filter(|&&v| v != next) {
            neighbours[v].extend(&clique);
            neighbours[v].remove(&next);
        }
        if !found.iter().any(|earlier| clique.is_subset(earlier)) {
            found.push(clique);
        }
    }
    found.into_iter().map(Vec::from_iter).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_keeps_its_links_and_a_ring_gets_chords() {
        let links = || (0..5).map(|v| vec![v, v + 1]);
        assert_eq!(cliques(6, links()), Vec::from_iter(links()));
        let ring = cliques(6, links().chain([vec![0, 5]]));
        assert_eq!(ring, [[0, 1, 5], [1, 2, 5], [2, 3, 5], [3, 4, 5]]);
        assert_eq!(cliques(4, [vec![0, 1, 3]].into_iter()), [[0, 1, 2, 3]]);
    }
}
