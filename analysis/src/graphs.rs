//! Searches in a directed graph whose vertices are numbers, each with the list of its successors.

/// The fewest vertices from which all can be reached, in order: one of each component that no edge enters. The last
/// vertex that a depth-first search finishes lies in such a component.
pub(crate) fn roots(edges: &[Vec<usize>]) -> Vec<usize> {
    let (mut seen, mut finished) = (vec![false; edges.len()], Vec::new());
    (0..edges.len()).for_each(|start| visit(edges, start, &mut seen, &mut finished));
    seen.fill(false);
    let mut roots = Vec::new();
    for vertex in finished.into_iter().rev() {
        if !seen[vertex] {
            roots.push(vertex);
            visit(edges, vertex, &mut seen, &mut Vec::new());
        }
    }
    roots.sort_unstable();
    roots
}

/// Marks all that is reached from `start`, and lists it in the order in which the search finishes.
pub(crate) fn visit(edges: &[Vec<usize>], start: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
    let mut path = Vec::from_iter((!std::mem::replace(&mut seen[start], true)).then(|| (start, edges[start].iter())));
    while let Some((vertex, successors)) = path.last_mut() {
        match successors.find(|&&next| !seen[next]) {
            Some(&next) => {
                seen[next] = true;
                path.push((next, edges[next].iter()));
            }
            None => {
                finished.push(*vertex);
                path.pop();
            }
        }
    }
}
