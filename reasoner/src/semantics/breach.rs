//! The place in an interpretation where a question fails.

use super::structure::Structure;
use crate::model::RoleInclusion;
use crate::{Axiom, Concept, Name};

pub(super) enum Breach {
    /// The element is in `sub`, and not in `sup`.
    Element { element: usize, sub: Concept, sup: Concept },
    /// The elements lie along the chain, and their ends break the inclusion.
    Path { elements: Vec<usize>, inclusion: RoleInclusion },
}

impl Breach {
    /// At `witness` if it can be. None for keys, rules, datatype definitions and the unique name assumption.
    pub(super) fn find(model: &Structure, witness: usize, question: &Axiom) -> Option<Self> {
        let elements = || [witness].into_iter().chain(model.domain.iter().copied());
        if let Some(inclusions) = question.role_inclusions() {
            return elements().find_map(|start| {
                inclusions.iter().find_map(|inclusion| {
                    let mut elements = vec![start];
                    extend(model, inclusion, &mut elements)
                        .then(|| Self::Path { elements, inclusion: inclusion.clone() })
                })
            });
        }
        let stated = question.inclusions();
        elements().find_map(|element| {
            let of_values = stated.is_none().then(|| attribute_inclusions(model, element, question));
            let mut inclusions = stated.iter().chain(&of_values).flatten();
            let (sub, sup) = inclusions.find(|(sub, sup)| model.holds(element, sub) && !model.holds(element, sup))?;
            Some(Self::Element { element, sub: sub.clone(), sup: sup.clone() })
        })
    }
}

/// Whether the path can be completed to one that breaks the inclusion.
fn extend(model: &Structure, inclusion: &RoleInclusion, path: &mut Vec<usize>) -> bool {
    let end = path[path.len() - 1];
    let Some(&role) = inclusion.chain.get(path.len() - 1) else {
        return model.relates(path[0], inclusion.role, end) == inclusion.is_negative;
    };
    model.neighbours(end, role).take_while(|_| model.step()).any(|next| {
        path.push(next);
        extend(model, inclusion, path) || path.pop().is_none()
    })
}

/// What an axiom between attributes says of the values that an element has.
fn attribute_inclusions(model: &Structure, element: usize, question: &Axiom) -> Vec<(Concept, Concept)> {
    let mut inclusions = Vec::new();
    for (name, value) in &model.members[element].values {
        let has = |name: &Name| Concept::DataHasValue(*name, value.clone().into());
        let others = |all: &[Name]| all.iter().filter(|&other| other != name).map(has).collect::<Vec<_>>();
        let demanded = match question {
            Axiom::SubAttribute(sub, sup) if sub == name => vec![has(sup)],
            Axiom::EquivalentAttributes(all) if all.contains(name) => others(all),
            Axiom::DisjointAttributes(all) if all.contains(name) => {
                others(all).into_iter().map(Concept::negated).collect()
            }
            _ => Vec::new(),
        };
        inclusions.extend(demanded.into_iter().map(|sup| (has(name), sup)));
    }
    inclusions
}
