//! Reiter's hitting set tree (*A Theory of Diagnosis from First Principles*), breadth first.
//!
//! A node has removed some axioms. Its label is a justification that avoids them, a known one if possible, and each
//! child removes one more axiom of the label. A child keeps the axioms that its elder siblings removed, so no set is
//! met twice (Wotawa's variant). A node with no label is a repair, and minimal unless it holds an earlier one.

use std::collections::VecDeque;

use super::{Found, Space};
use crate::Interrupt;

#[derive(Default)]
struct Node {
    removed: Vec<usize>,
    kept: Vec<usize>,
    /// Indexes the space's justifications. The root has the first.
    label: usize,
}

pub(super) struct Tree {
    /// The labelled nodes that may have more children.
    open: VecDeque<Node>,
    repairs: Vec<Vec<usize>>,
    /// The numbers held by the open nodes.
    size: usize,
}

impl Default for Tree {
    fn default() -> Self {
        Self { open: [Node::default()].into(), repairs: Vec::new(), size: 0 }
    }
}

impl Tree {
    pub(super) fn advance(&mut self, space: &mut Space) -> Result<Option<Found>, Interrupt> {
        while let Some((removed, kept)) = self.next_child(space) {
            space.goal.budget.check_holding(self.size * size_of::<usize>() + self.open.len() * size_of::<Node>())?;
            if self.repairs.iter().any(|repair| repair.iter().all(|number| removed.contains(number))) {
                continue;
            }
            // Of the labels that fit, the one with the fewest children.
            let children = |label: &Vec<usize>| label.iter().filter(|number| !kept.contains(number)).count();
            let labels = space.justifications.iter().enumerate();
            let fitting = labels.filter(|(_, label)| !removed.iter().any(|number| label.contains(number)));
            let reused = fitting.min_by_key(|(_, label)| children(label)).map(|(index, _)| index);
            if reused.is_none() && !space.justify_without(&removed)? {
                self.repairs.push(removed.clone());
                return Ok(Some(Found::Repair(removed)));
            }
            self.size += removed.len() + kept.len();
            self.open.push_back(Node { removed, kept, label: reused.unwrap_or(space.justifications.len() - 1) });
            if reused.is_none() {
                return Ok(Some(Found::Justification));
            }
        }
        Ok(None)
    }

    /// What the next node removes, and what it keeps.
    fn next_child(&mut self, space: &Space) -> Option<(Vec<usize>, Vec<usize>)> {
        loop {
            let parent = self.open.front_mut()?;
            let mut label = space.justifications[parent.label].iter();
            if let Some(&number) = label.find(|&&number| !space.is_fixed[number] && !parent.kept.contains(&number)) {
                let child = ([parent.removed.as_slice(), &[number]].concat(), parent.kept.clone());
                parent.kept.push(number);
                self.size += 1;
                return Some(child);
            }
            self.size -= parent.removed.len() + parent.kept.len();
            self.open.pop_front();
        }
    }
}
