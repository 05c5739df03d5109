//! The kinds of the undeclared properties, from what their uses show.

use std::collections::VecDeque;

use dlsp_reasoner::{Kind, Name, Names, vocabulary};
use rustc_hash::FxHashMap;

use super::{Evidence, Guesses};
use crate::problem::Fault;
use crate::span::Span;

/// Gives a kind to each undeclared property, and says so. The evidence comes in written order, each with the offset
/// that its span counts from.
pub(crate) fn guess<'e>(
    parts: impl Iterator<Item = (usize, &'e (Name, Evidence))>,
    names: &Names,
) -> (Guesses, Vec<Fault>) {
    let mut evidence = FxHashMap::default();
    for (origin, (name, part)) in parts {
        let first = || Evidence { span: part.span.after(origin).into(), ..Evidence::default() };
        let all = evidence.entry(*name).or_insert_with(first);
        all.kind = all.kind.or(part.kind);
        all.is_logical |= part.is_logical;
        all.has_literal_values |= part.has_literal_values;
        all.partners.extend(&part.partners);
    }
    let mut undeclared: Vec<_> = evidence.iter().map(|(&name, found)| (found.span, names.iri(name), name)).collect();
    undeclared.sort_unstable();
    // From the surest evidence to none. Each verdict spreads to the partners before a weaker stage begins.
    let stages: [fn(&Evidence) -> Option<Kind>; 4] = [
        |found| found.kind,
        |found| (found.is_logical && found.has_literal_values).then_some(Kind::Attribute),
        |found| found.is_logical.then_some(Kind::Role),
        |_| Some(Kind::AnnotationProperty),
    ];
    let (mut guesses, mut faults) = (Guesses::default(), Vec::new());
    for stage in stages {
        let judged = undeclared.iter().filter_map(|&(.., name)| Some((name, stage(evidence.get(&name)?)?)));
        let mut pending: VecDeque<_> = judged.collect();
        while let Some((name, kind)) = pending.pop_front() {
            let Some(found) = evidence.remove(&name) else { continue };
            guesses.insert(name, kind);
            pending.extend(found.partners.iter().map(|&partner| (partner, kind)));
            faults.push(report_guess(names.iri(name), kind, found.span));
        }
    }
    (guesses, faults)
}

fn report_guess(iri: &str, kind: Kind, span: Span) -> Fault {
    let noun = property_noun(kind);
    // An unknown word of these namespaces is misspelt or from a draft, and was meant to have a meaning.
    if iri.starts_with(vocabulary::OWL) || iri.starts_with(vocabulary::RDFS) && !iri.ends_with("#member") {
        Fault::left_out(span, format_args!("any meaning of <{iri}>, which OWL 2 does not have; it is read as {noun}"))
    } else {
        Fault::assumed(span, &format!("read as {noun}, for want of a declaration"), format_args!("<{iri}>"))
    }
}

fn property_noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Role => "an object property",
        Kind::Attribute => "a data property",
        _ => "an annotation property",
    }
}
