//! The two rules for imports: no circles, and only downwards in an order.

use crate::resolve::Import;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// Lists the circles among `imports`, each as the imports that close it.
///
/// A module's own file and each of its children count as one node, a child together with all that
/// lies below it. So this also finds two folders that import each other through different files.
pub fn circles(imports: &BTreeSet<Import>) -> Vec<Vec<&Import>> {
    let mut edges: BTreeMap<(&str, Node), BTreeMap<Node, &Import>> = BTreeMap::new();
    for import in imports {
        let (parent, from, to) = siblings(&import.from, &import.to);
        edges.entry((parent, from)).or_default().entry(to).or_insert(import);
    }
    let mut circles = BTreeSet::new();
    for &(parent, start) in edges.keys() {
        let mut seen = BTreeSet::new();
        let mut queue = VecDeque::from([(start, Vec::new())]);
        while let Some((node, mut path)) = queue.pop_front() {
            if node == start && !path.is_empty() {
                let first = (0..path.len()).min_by_key(|&i| path[i]).unwrap_or(0);
                path.rotate_left(first);
                circles.insert(path);
                break;
            }
            for (&next, &import) in edges.get(&(parent, node)).into_iter().flatten() {
                if seen.insert(next) {
                    queue.push_back((next, [&path[..], &[import]].concat()));
                }
            }
        }
    }
    circles.into_iter().collect()
}

/// A child of some module, or `None` for that module's own file.
type Node<'a> = Option<&'a str>;

/// Returns the innermost module that holds both `a` and `b`, and the node of each within it.
fn siblings<'a>(a: &'a str, b: &'a str) -> (&'a str, Node<'a>, Node<'a>) {
    let segments = |path: &'a str| path.split("::").filter(|segment| !segment.is_empty());
    let shared = segments(a).zip(segments(b)).take_while(|(a, b)| a == b).count();
    let length: usize = segments(a).take(shared).map(|segment| segment.len() + "::".len()).sum();
    (&a[..length.saturating_sub("::".len())], segments(a).nth(shared), segments(b).nth(shared))
}

/// Layers of names, written `a, b > c > d`. A name may import those of later layers, and no others.
#[derive(Debug)]
pub struct Order {
    layers: BTreeMap<String, usize>,
}

impl Order {
    /// Reads an order.
    pub fn parse(text: &str) -> Order {
        let names = text.split('>').enumerate().flat_map(|(layer, names)| {
            names.split(',').map(move |name| (name.trim().to_owned(), layer))
        });
        Order { layers: names.collect() }
    }

    /// Returns all names of the order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.layers.keys().map(String::as_str)
    }

    /// Returns whether both names are in the order, and `to` lies below `from`.
    pub fn allows(&self, from: &str, to: &str) -> bool {
        matches!((self.layers.get(from), self.layers.get(to)), (Some(from), Some(to)) if from < to)
    }

    /// Lists the imports between children of the module `parent` that the order does not allow.
    pub fn violations<'a>(&self, parent: &str, imports: &'a BTreeSet<Import>) -> Vec<&'a Import> {
        let violates = |import: &&Import| match siblings(&import.from, &import.to) {
            (shared, Some(from), Some(to)) => shared == parent && !self.allows(from, to),
            _ => false,
        };
        imports.iter().filter(violates).collect()
    }
}
