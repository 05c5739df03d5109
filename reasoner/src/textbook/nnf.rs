//! Negation normal form: negation is pushed inwards by De Morgan's laws and the duality of the quantifiers.

use crate::{Bound, Concept, DataRange};

/// An equivalent concept in which `¬` stands only before names, nominals and `Self`.
pub fn nnf(concept: &Concept) -> Concept {
    match concept {
        Concept::Not(operand) => nnf_of_negation(operand),
        _ => concept.map_operands(nnf),
    }
}

pub(super) fn nnf_of_negation(concept: &Concept) -> Concept {
    match concept {
        _ if *concept == Concept::TOP => Concept::BOTTOM,
        _ if *concept == Concept::BOTTOM => Concept::TOP,
        Concept::Named(_) | Concept::OneOf(_) | Concept::HasSelf(_) => concept.clone().negated(),
        Concept::Not(operand) => nnf(operand),
        Concept::And(operands) => Concept::or(operands.iter().map(nnf_of_negation)),
        Concept::Or(operands) => Concept::and(operands.iter().map(nnf_of_negation)),
        Concept::Exists(role, filler) => Concept::for_all(*role, nnf_of_negation(filler)),
        Concept::ForAll(role, filler) => Concept::exists(*role, nnf_of_negation(filler)),
        Concept::HasValue(role, value) => Concept::for_all(*role, Concept::OneOf([*value].into()).negated()),
        Concept::Count(bound, number, role, filler) => {
            other_counts(*bound, *number, |bound, number| Concept::Count(bound, number, *role, nnf(filler).into()))
        }
        Concept::DataExists(attribute, range) => Concept::DataForAll(*attribute, complement(range)),
        Concept::DataForAll(attribute, range) => Concept::DataExists(*attribute, complement(range)),
        Concept::DataHasValue(attribute, value) => {
            Concept::DataForAll(*attribute, complement(&DataRange::OneOf([(**value).clone()].into())))
        }
        Concept::DataCount(bound, number, attribute, range) => {
            other_counts(*bound, *number, |bound, number| Concept::DataCount(bound, number, *attribute, range.clone()))
        }
    }
}

/// `¬(≥n)` is `≤n-1`, `¬(≤n)` is `≥n+1`, and `¬(=n)` is either.
fn other_counts(bound: Bound, number: u32, count: impl Fn(Bound, u32) -> Concept) -> Concept {
    let fewer = number.checked_sub(1).filter(|_| bound != Bound::AtMost).map(|fewer| count(Bound::AtMost, fewer));
    let more = (bound != Bound::AtLeast).then(|| match number.checked_add(1) {
        Some(more) => count(Bound::AtLeast, more),
        None => count(Bound::AtMost, number).negated(),
    });
    match (fewer, more) {
        (Some(fewer), Some(more)) => Concept::or([fewer, more]),
        (fewer, more) => fewer.or(more).unwrap_or(Concept::BOTTOM),
    }
}

fn complement(range: &DataRange) -> Box<DataRange> {
    match range {
        DataRange::Not(operand) => operand.clone(),
        _ => DataRange::Not(range.clone().into()).into(),
    }
}
