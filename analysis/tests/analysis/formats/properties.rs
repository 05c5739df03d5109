//! Seeded properties of each format: edits give what a fresh read gives, and repairs change what they say.

use std::path::Path;

use dlsp_analysis::{Options, Session, Snapshot};
use dlsp_reasoner::{Axiom, Concept, Names};
use fastrand::Rng;

use super::{WRITTEN, converted, rounds, zoos};
use crate::fixture::Fixture;

/// What does not depend on which justification is shown, or on which statement was edited last.
fn findings(snapshot: &Snapshot) -> Vec<String> {
    let of_edits = ["new-subsumption", "lost-subsumption", "redundant-subsumption", "unexpected-subsumption"];
    let all = snapshot.diagnostics().into_iter().filter(|it| !of_edits.contains(&it.code.as_str()));
    let mut all: Vec<_> = all
        .map(|it| match (&it.claim, it.code.as_str()) {
            (Some(claim), code) => format!("{code} {}", dlsp_owl::axiom_to_functional(claim, snapshot.names())),
            (
                None,
                code @ ("not-owl-dl" | "kind-conflict" | "deprecated-term" | "unknown-vocabulary" | "invalid-iri"),
            ) => code.to_owned(),
            (None, code) => format!("{code} {:?} {}", it.location.range, it.message),
        })
        .collect();
    all.sort();
    all.dedup();
    all
}

/// Sorted, and with anonymous individuals made alike.
fn stated(snapshot: &Snapshot) -> Vec<String> {
    let all = snapshot.statements().flat_map(|(_, meaning)| meaning.axioms());
    let alike = |text: String| text.split(' ').filter(|word| !word.starts_with("_:")).collect();
    let mut all: Vec<String> = all.map(|it| alike(dlsp_owl::axiom_to_functional(it, snapshot.names()))).collect();
    all.sort();
    all
}

#[test]
fn after_random_edits_the_editor_finds_what_check_finds() {
    const MARKS: [&str; 12] = ["\"", "<", ">", "(", ")", "[", ";", ".", ":", " ", "\n", "x"];
    for seed in 0..rounds() {
        for (name, mut fixture) in zoos() {
            let (mut random, mut text, mut undo) = (Rng::with_seed(seed), fixture.text(name), None);
            for step in 0..12 {
                let line = |at: usize| {
                    text[..at].rfind('\n').map_or(0, |it| it + 1)
                        ..text[at..].find('\n').map_or(text.len(), |it| at + it + 1)
                };
                let (at, other) = (random.usize(..text.len()), random.usize(..text.len()));
                let digits: Vec<_> = text
                    .match_indices(['_', ':'])
                    .map(|(at, _)| at + 1)
                    .filter(|&at| text[..at - 1].ends_with('Z') && at < text.len())
                    .collect();
                let (range, new) = match (undo.take().filter(|_| random.bool()), random.u8(..8)) {
                    (Some(undo), _) => undo,
                    (_, 0) => (line(at), String::new()),
                    (_, 1) => (line(at).start..line(at).start, text[line(other)].to_owned()),
                    (_, 2) => (at..at + 1, String::new()),
                    (_, 3 | 4) => (at..at, MARKS[other % MARKS.len()].to_owned()),
                    _ => (digits[at % digits.len()]..digits[at % digits.len()] + 1, random.char('1'..='6').to_string()),
                };
                undo = Some((range.start..range.start + new.len(), text[range.clone()].to_owned()));
                fixture.edit(name, range.clone(), &new);
                text.replace_range(range, &new);
                fixture.write(name, &text);
                let (Some(_), Ok(mut session)) = (
                    fixture.workspace.snapshot(&fixture.file(name)),
                    Session::load_as_it_is(&fixture.path(name), &Options::default()),
                ) else {
                    assert!(
                        !dlsp_owl::is_ontology(&text) || fixture.workspace.snapshot(&fixture.file(name)).is_none(),
                        "{text}"
                    );
                    continue;
                };
                session.check();
                let (live, context) = (fixture.settled(name), format!("{name}, seed {seed}, step {step}:\n{text}"));
                assert_eq!(stated(&live), stated(&session.snapshot), "{context}");
                assert_eq!(findings(&live), findings(&session.snapshot), "{context}");
            }
        }
    }
}

/// An ontology in `.dl` and in OBO, in which `Z_1` is likely to be unsatisfiable for several reasons.
fn incoherent(random: &mut Rng) -> (String, String) {
    let mut dl = "prefix : <http://purl.obolibrary.org/obo/>\nrole Z_9\ndisjoint Z_5, Z_6\n".to_owned();
    let mut obo =
        "ontology: z\n\n[Typedef]\nid: Z:9\n\n[Term]\nid: Z:5\ndisjoint_from: Z:6\n\n[Term]\nid: Z:6\n".to_owned();
    for term in 1..5 {
        obo += &format!("\n[Term]\nid: Z:{term}\n");
        for choice in [random.u8(..2), random.u8(1..6), random.u8(2..6)] {
            let [a, b] = [(); 2].map(|()| random.u8(term + 1..7));
            let (statement, clauses) = match choice {
                0 => (format!("≡ Z_{a} ⊓ ∃Z_9.Z_{b}"), format!("intersection_of: Z:{a}\nintersection_of: Z:9 Z:{b}")),
                1 => (format!("⊑ ∃Z_9.(Z_{a} ⊓ Z_5 ⊓ Z_6)"), format!("relationship: Z:9 Z:{a}")),
                2 => (format!("⊑ Z_{a} ⊓ ∃Z_9.Z_{b}"), format!("is_a: Z:{a} ! a\nis_a: Z:{b}")),
                3 => (format!("⊑ Z_{a} @comment \"why\""), format!("is_a: Z:{a} {{comment=\"why\"}}")),
                4 => (format!("⊑ Z_{a}\ndisjoint Z_{a}, Z_{term}, Z_7"), format!("is_a: Z:{a}\ndisjoint_from: Z:{a}")),
                _ => (format!("⊑ ∃Z_9.Z_{a} @comment \"why\""), format!("relationship: Z:9 Z:{a}")),
            };
            dl += &format!("Z_{term} {statement}\n");
            obo += &format!("{clauses}\n");
        }
    }
    (dl, obo)
}

/// OBO has to write an inclusion in a conjunction as one for each conjunct.
fn pieces(axiom: &Axiom, names: &Names) -> Vec<String> {
    match axiom {
        Axiom::SubConcept(sub, Concept::And(parts)) => {
            parts.iter().flat_map(|part| pieces(&Axiom::SubConcept(sub.clone(), part.clone()), names)).collect()
        }
        _ => {
            // The order of operands depends on the format, and that of the names on the reading.
            let text = dlsp_owl::axiom_to_functional(axiom, names);
            let mut words: Vec<_> = text.split([' ', '(', ')']).filter(|word| !word.is_empty()).collect();
            words[if matches!(axiom, Axiom::SubConcept(..)) { 2 } else { 1 }..].sort_unstable();
            vec![words.join(" ")]
        }
    }
}

fn logical(snapshot: &Snapshot) -> Vec<String> {
    let all = snapshot.statements().flat_map(|(_, meaning)| meaning.axioms()).filter(|axiom| axiom.is_logical());
    let mut all: Vec<_> = all.flat_map(|axiom| pieces(axiom, snapshot.names())).collect();
    all.sort();
    all
}

fn load(path: &Path) -> Session {
    Session::load(path, &Options::default()).unwrap()
}

#[test]
fn each_repair_changes_the_intended_axioms_and_no_others() {
    let (mut removals, mut weakenings) = (0, 0);
    for seed in 0..rounds() {
        let (dl, obo) = incoherent(&mut Rng::with_seed(seed));
        for (name, text) in WRITTEN.into_iter().map(|name| (name, converted(&dl, name))).chain([("z.obo", obo)]) {
            let fixture = Fixture::with_files(&[(name, &text)]);
            let mut session = load(&fixture.path(name));
            let claims: Vec<_> = session.defects().0.into_iter().map(|defect| defect.claim).collect();
            for repair in session.repairs(&claims, 6).repairs {
                let (snapshot, context) =
                    (&session.snapshot, format!("{name}, seed {seed}, {:?}:\n{text}", repair.changes));
                let mut expected = logical(snapshot);
                for change in &repair.changes {
                    for piece in (0..=change.repeats().len()).flat_map(|_| pieces(&change.axiom, snapshot.names())) {
                        expected.remove(expected.iter().position(|it| *it == piece).expect(&context));
                    }
                    expected.extend(change.weakening.iter().flat_map(|(_, weaker)| pieces(weaker, snapshot.names())));
                    *if change.weakening.is_some() { &mut weakenings } else { &mut removals } += 1;
                }
                expected.sort();
                let [(_, repaired)] = &snapshot.repaired_texts(&repair).expect(&context)[..] else {
                    panic!("{context}")
                };
                fixture.write(name, repaired);
                let after = load(&fixture.path(name)).snapshot;
                assert_eq!(logical(&after), expected, "{context}\n{repaired}");
                assert!(after.diagnostics().iter().all(|it| it.code.as_str() != "malformed"), "{context}\n{repaired}");
            }
        }
    }
    assert!(removals > 7 && weakenings > 7, "{removals}, {weakenings}");
}
