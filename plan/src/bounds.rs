//! Places the bounds checks, on which memory safety rests.
//!
//! A check makes sure that the position is below the limit, and the caller that [`MARGIN`] more
//! bytes can be read. So one is needed only in each cycle, and before the margin is used up.

use crate::graph::Vertex;

/// The code reads less than this far past the limit, which spares most bounds checks.
pub const MARGIN: usize = 64;

/// Which vertices must check. `reach` says how far one may read and move, and `runs` whether it
/// checks its own loop.
pub(crate) fn checks(
    vertices: &[Vertex],
    order: &[usize],
    reach: impl Fn(usize) -> usize,
    runs: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut rank = vec![0; vertices.len()];
    order.iter().enumerate().for_each(|(place, &vertex)| rank[vertex] = place);
    let mut checks = vec![false; vertices.len()];
    for &from in order {
        for to in vertices[from].successors() {
            checks[to] |= rank[to] < rank[from] || to == from && !runs(from);
        }
    }
    // The position is less than this far past the limit. Tokens begin below it.
    let mut lead = vec![0; vertices.len()];
    for &from in order {
        checks[from] |= lead[from] + reach(from) > MARGIN;
        let after = if checks[from] { 0 } else { lead[from] } + reach(from);
        vertices[from].successors().for_each(|to| lead[to] = lead[to].max(after));
    }
    checks
}

/// The vertices that `roots` lead to, in reverse postorder.
pub(crate) fn reachable_in_order(
    vertices: &[Vertex],
    roots: impl Iterator<Item = usize>,
) -> Vec<usize> {
    let mut is_seen = vec![false; vertices.len()];
    let mut pending: Vec<(usize, bool)> = roots.map(|root| (root, false)).collect();
    let mut order = Vec::new();
    while let Some((vertex, is_done)) = pending.pop() {
        if is_done {
            order.push(vertex);
        } else if !std::mem::replace(&mut is_seen[vertex], true) {
            pending.push((vertex, true));
            pending.extend(vertices[vertex].successors().map(|to| (to, false)));
        }
    }
    order.reverse();
    order
}
