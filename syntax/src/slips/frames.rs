//! Manchester syntax, as Protégé shows it: `A DisjointWith B`, and frames such as `Class: A SubClassOf: B, C`.

use std::ops::Range;

use super::site::{Guess, Site, folded};
use super::vocabulary::role_property;
use crate::lexer::Token::*;
use crate::lookalike::frame_kind;

/// Each word with its axiom, in which `$` is the subject and `%` an item.
const SECTIONS: &[(&[&str], &str)] = &[
    (&["subclassof"], "$ ⊑ %"),
    (&["subpropertyof"], "$ ⊑ %"),
    (&["subpropertychain"], "% ⊑ $"),
    (&["equivalentto"], "$ ≡ %"),
    (&["disjointwith"], "disjoint $, %"),
    (&["disjointunionof"], "partition $ : %"),
    (&["haskey"], "key $ : %"),
    (&["inverseof"], "inverses $, %"),
    (&["domain"], "domain $ : %"),
    (&["range"], "range $ : %"),
    (&["type", "types", "instanceof", "rdf:type"], "$ : %"),
    (&["sameas"], "$ = %"),
    (&["differentfrom"], "$ ≠ %"),
    (&["annotations"], "annotate $ @%"),
    (&["characteristics"], CHARACTERISTIC),
    (&["facts"], FACT),
];
const CHARACTERISTIC: &str = "% $";
const FACT: &str = "%($)";

fn section(word: &str) -> Option<&'static str> {
    let word = folded(word);
    SECTIONS.iter().find(|(words, _)| words.contains(&&*word)).map(|(_, axiom)| *axiom)
}

pub(crate) fn is_section(word: &str) -> bool {
    section(word).is_some()
}

pub(super) fn translate(site: Site<'_>) -> Option<Guess> {
    let kind = frame_kind(site.word(0)).filter(|_| site.token(1) == Colon);
    let has_colon = |at: usize| site.token(at + 1) == Colon && site.touches(at + 1);
    let opens = |at: &usize| is_section(site.word(*at)) && (has_colon(*at) || *at == site.failure.at);
    let first = if kind.is_some() { 2 } else { 0 };
    let starts: Vec<_> = (first + 1..site.len()).filter(opens).chain([site.len()]).collect();
    if starts.len() < 2 || site.is_test() {
        return None;
    }
    let subject = site.text(first..starts[0]);
    let mut statements = Vec::from_iter(kind.map(|kind| format!("{} {subject}", kind.keyword())));
    for pair in starts.windows(2) {
        let (axiom, body) = (section(site.word(pair[0]))?, pair[0] + 1 + usize::from(has_colon(pair[0]))..pair[1]);
        let is_one_list = axiom.starts_with("partition") || axiom.starts_with("key");
        for item in if is_one_list { vec![body] } else { site.items(body) } {
            statements.push(statement(site, axiom, subject, item)?);
        }
    }
    let message = format!(
        "`{}` is no keyword; here this is written {}",
        site.word(starts[0]),
        crate::parser::code(&statements.join("; "))
    );
    // In `x range y` the word may be a role.
    let is_keyword = site.word(starts[0]).contains(|it: char| it.is_uppercase() || it == ':');
    Some(
        site.rewrite(0..site.len(), message, &statements)
            .underlining(site.span(starts[0]..starts[0] + 1))
            .safe_if(is_keyword),
    )
}

fn statement(site: Site<'_>, axiom: &str, subject: &str, item: Range<usize>) -> Option<String> {
    // Another section, such as `SuperClassOf:`, must not be taken for a part of the item.
    let opens_section = |at: usize| site.token(at) == Colon && site.touches(at) && site.token(at - 1) == Word;
    if item.is_empty() || item.clone().any(opens_section) {
        return None;
    }
    let written = site.text(item.clone());
    Some(match axiom {
        CHARACTERISTIC => format!("{} {subject}", role_property(written)?),
        FACT => {
            let value = item.start + 1 + usize::from(site.token(item.start) == Not);
            (value < item.end)
                .then(|| format!("{}({subject}, {})", site.text(item.start..value), site.text(value..item.end)))?
        }
        _ => axiom.split('$').map(|part| part.replace('%', written)).collect::<Vec<_>>().join(subject),
    })
}
