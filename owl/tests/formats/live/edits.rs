//! After any edits, valid or not, a text reads as it would afresh.

use std::collections::BTreeSet;

use dlsp_owl::Format;
use dlsp_reasoner::Names;
use fastrand::Rng;

use super::{Live, rounds, samples};
use crate::damage::MARKS;
use crate::datasets::{JSON_LD, TRIG};
use crate::obo::RELATIONS;

const EDITS: usize = 25;

/// All that can be seen of a text.
fn seen(live: &Live) -> Vec<String> {
    let (document, whole) = (&live.document, 0..live.text.len());
    assert_eq!(document.chunks().collect::<String>(), live.text);
    let mut statements: Vec<_> =
        document.statements().map(|it| (it.range().start, it.range().end, live.spell(it.statement))).collect();
    statements.sort_unstable();
    let mut seen = vec![format!("{:?} {:?} {}", document.header(), document.import_ranges(), document.is_ontology())];
    seen.extend(
        statements.iter().map(|(start, end, axiom)| format!("{start} {axiom} in {}", &live.text[*start..*end])),
    );
    seen.extend(document.flaws().iter().map(|it| format!("{it:?} at {}", &live.text[it.range.clone()])));
    seen.extend(document.mentions_in(whole.clone()).map(|it| format!("{it:?} at {}", &live.text[it.range.clone()])));
    seen.extend(document.units_in(whole).map(|unit| format!("{unit:?}")));
    seen
}

/// Takes out, copies or damages a character, a word or some lines. Gives the edit that undoes it.
fn edit_at_random(live: &mut Live, random: &mut Rng) -> (std::ops::Range<usize>, String) {
    let text = live.text.clone();
    let mut stretch = || {
        let at = text.floor_char_boundary(random.usize(..=text.len()));
        let (edges, count): (&[char], usize) = match random.u8(..4) {
            0 => return at..text.ceil_char_boundary(at + random.usize(..3)),
            1 => (&[' ', '\n', '"', '(', ')'], 0),
            _ => (&['\n'], random.usize(..2) * random.usize(..8)),
        };
        let end = text[at..]
            .match_indices(edges)
            .nth(count)
            .map_or(text.len(), |(end, _)| at + end + usize::from(edges.len() == 1));
        text[..at].rfind(edges).map_or(0, |start| start + 1)..end
    };
    let (range, other) = (stretch(), stretch());
    let marks: Vec<_> = MARKS.split(' ').chain(["\"\"\"", "[Typedef]\n", "-->", " "]).collect();
    let (range, new) = match random.u8(..6) {
        0 | 1 => (range, ""),
        2 => (range, &text[other]),
        3 => (range.start..range.start, &text[other]),
        _ => (range.start..range.start, marks[random.usize(..marks.len())]),
    };
    live.edit(range.clone(), new);
    (range.start..range.start + new.len(), text[range].to_owned())
}

#[test]
fn an_edited_text_reads_as_it_would_afresh() {
    let others = [(Format::Obo, RELATIONS), (Format::JsonLd, JSON_LD), (Format::TriG, TRIG)];
    for (format, text) in samples().into_iter().chain(others.map(|(format, text)| (format, text.to_owned()))) {
        for seed in 0..rounds() {
            let mut random = Rng::with_seed(seed);
            let text = if seed % 3 == 2 { text.replace('\n', "\r\n") } else { text.clone() };
            let mut live = Live::in_blocks(&text, format, Names::default(), [1, 100, 600][random.usize(..3)]);
            let mut undo: Vec<(_, String)> = Vec::new();
            for step in 0..EDITS {
                let before = live.clone();
                match undo.pop_if(|_| random.bool()) {
                    Some((range, text)) => live.edit(range, &text),
                    None => undo.push(edit_at_random(&mut live, &mut random)),
                }
                let (own, fresh) = (seen(&live), seen(&live.afresh()));
                let difference = own.iter().zip(&fresh).find(|(own, fresh)| own != fresh);
                assert!(own == fresh, "{format:?}, seed {seed}, step {step}: {difference:#?} in\n{}", live.text);
                follows_by_id(&before, &live);
                let offset = live.text.floor_char_boundary(random.usize(..=live.text.len()));
                if let Some(cursor) = live.document.cursor(offset) {
                    assert!(live.text.get(cursor.replaced.clone()).is_some() && cursor.typed.end == offset);
                }
            }
            // Many blocks are read on two threads, and few on one.
            let [many, few] = [1, usize::MAX].map(|size| Live::in_blocks(&live.text, format, Names::default(), size));
            assert_eq!(seen(&many), seen(&few), "{format:?}, seed {seed}");
            // An anonymous individual is spelt the same if it was taken for a named one.
            let [own, other] =
                [&many, &few].map(|it| BTreeSet::from_iter(it.document.statements().map(|it| it.statement)));
            assert!(many.document.is_graph() || own == other, "{format:?}, seed {seed}");
        }
    }
}

/// The changes are all that differs, and a statement that keeps its id says the same.
fn follows_by_id(before: &Live, after: &Live) {
    let (removed, added) = after.document.changes_since(&before.document);
    let mut ids: BTreeSet<_> = before.document.statements().map(|it| it.id).collect();
    assert!(removed.iter().all(|it| ids.remove(&it.id)) && added.iter().all(|it| ids.insert(it.id)));
    assert_eq!(ids.len(), after.document.statements().count());
    for statement in after.document.statements() {
        assert!(ids.contains(&statement.id));
        assert_eq!(after.document.statement(statement.id).unwrap().range(), statement.range());
        let earlier = before.document.statement(statement.id);
        assert!(earlier.is_none_or(|earlier| earlier.statement.content == statement.statement.content));
    }
}

#[test]
fn a_declaration_elsewhere_changes_what_a_statement_means() {
    let text = "@prefix : <urn:x:> .\n:A rdfs:subClassOf _:x .\n_:x owl:onProperty :p .\n_:x owl:cardinality 1 .\n";
    let mut live = Live::in_blocks(text, Format::Turtle, Names::default(), 1);
    assert_eq!(live.axioms(), ["SubClassOf(:A ObjectExactCardinality(1 :p))"]);
    live.edit(text.len()..text.len(), ":p a owl:DatatypeProperty .");
    assert_eq!((live.axioms(), live.flaws()), (vec!["SubClassOf(:A DataExactCardinality(1 :p))".into()], vec![]));
}

#[test]
fn an_edit_keeps_the_statements_that_it_does_not_touch() {
    for (format, text) in samples() {
        let mut live = Live::in_blocks(&text, format, Names::default(), 300);
        let (before, end) =
            (live.document.clone(), live.document.units_in(text.len() / 2..text.len()).next().unwrap().end);
        live.edit(end..end, "\n");
        let (removed, added) = live.document.changes_since(&before);
        assert!(removed.is_empty() && added.is_empty(), "{format:?}");
    }
}

#[test]
fn what_the_header_or_a_relation_says_reaches_the_other_stanzas() {
    let mut live = Live::in_blocks(RELATIONS, Format::Obo, Names::default(), 1);
    for (old, new) in [
        ("namespace: zoo", "namespace: farm"),
        ("default-namespace: farm", "remark: none"),
        ("is_metadata_tag: true", "name: see"),
        ("id: x:near", "id: x:far"),
        ("x:size \"4\" xsd:integer", "x:size x:b"),
    ] {
        let (before, start) = (live.document.clone(), live.text.find(old).unwrap());
        live.edit(start..start + old.len(), new);
        assert_eq!(seen(&live), seen(&live.afresh()), "{new}");
        let unit = live.document.units_in(start + 1..start + 1).next().unwrap();
        let (removed, added) = live.document.changes_since(&before);
        assert!(removed.iter().chain(&added).any(|it| !unit.contains(&it.range().start)), "{new}");
    }
}
