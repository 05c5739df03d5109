//! After any edits, the analysis is that of the final text loaded afresh.

use dlsp_analysis::{Code, Snapshot, State};

use crate::fixture::{Fixture, MAIN, axioms, marked};

const IMPORTED: &str = "imported.dl";

/// Few names, some of them one slip apart, so that kinds, labels and typos keep changing.
const NAMES: [&str; 10] = ["a", "b", "c", "d", "e", "Parent", "Parant", "'one'", "'two'", "p:x"];

const ANY_STATEMENTS: [&str; 25] = [
    "$ ⊑ $",
    "$ ⊑ $",
    "$ ⊑ $",
    "$ ≡ $",
    "disjoint $, $, $",
    "$ ⊑ ∃$.$",
    "$ ⊑ ∃$.xsd:integer",
    "$ = $",
    "$($, $)",
    "$($, 1)",
    "$ : $",
    "functional $",
    "range $ : $",
    "key $ : $",
    "concept $",
    "role $",
    "datatype $",
    "annotation $",
    "annotate $ @label \"one\"",
    "attribute $ @label \"two\"",
    "prefix p: <urn:dl:>",
    "prefix : <urn:other:>",
    "import \"imported.dl\"",
    "ask $",
    "$ ⊑ ($",
];

const CONCEPT_STATEMENTS: [&str; 10] = [
    "$ ⊑ $",
    "$ ⊑ ¬$",
    "$ ≡ $ ⊓ ∃r.$",
    "$ ⊑ ∀r.$",
    "$ ⊑ $ ⊔ $",
    "x : $",
    "expect $ ⊑ $",
    "forbid $ ⊑ $",
    "import \"imported.dl\"",
    "# $",
];

/// Adds, removes or replaces a line, or types a character.
fn edit(fixture: &mut Fixture, random: &mut fastrand::Rng, statements: &[&str], names: &[&str]) {
    let file = if random.u8(..4) == 0 { IMPORTED } else { MAIN };
    let text = fixture.text(file);
    let starts: Vec<_> = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let first = random.usize(..starts.len());
    let removed = if starts.len() > 9 { random.usize(1..3) } else { random.usize(..3) / 2 };
    let range = starts[first]..starts[(first + removed).min(starts.len() - 1)];
    let parts: Vec<_> = random.choice(statements).unwrap().split('$').collect();
    let line = parts[1..].iter().fold(parts[0].to_owned(), |line, part| line + random.choice(names).unwrap() + part);
    match random.u8(..10) {
        0 => fixture.edit(file, range.start..range.start, random.choice(["#", " "]).unwrap()),
        1 => fixture.edit(file, range, ""),
        _ => fixture.edit(file, range, &(line + "\n")),
    }
}

/// The editor shows what is in an open import there, and the command's view of one file on the `import` line.
fn is_its_own(diagnostic: &dlsp_analysis::Diagnostic) -> bool {
    !diagnostic.is_echo && !diagnostic.message.starts_with(&format!("in {IMPORTED}: "))
}

fn afresh(fixture: &Fixture) -> dlsp_analysis::Session {
    [MAIN, IMPORTED].into_iter().for_each(|file| fixture.write(file, fixture.text(file)));
    fixture.load(MAIN)
}

fn for_each_history(seeds: u64, mut step: impl FnMut(&mut Fixture, &mut fastrand::Rng)) {
    for seed in 0..seeds {
        let (mut fixture, mut random) =
            (Fixture::with_files(&[(MAIN, ""), (IMPORTED, "")]), fastrand::Rng::with_seed(seed));
        [MAIN, IMPORTED].into_iter().for_each(|file| fixture.open(file));
        (0..60).for_each(|_| step(&mut fixture, &mut random));
    }
}

#[test]
fn names_kinds_labels_and_typos() {
    let describe = |snapshot: &Snapshot| {
        let codes = [Code::Syntax, Code::UnknownName, Code::KindConflict, Code::PossibleTypo];
        let diagnostics = snapshot.diagnostics().into_iter().filter(|it| codes.contains(&it.code) && is_its_own(it));
        let mut entities: Vec<_> = snapshot.entities().map(|it| (snapshot.display(it.name), it.kind)).collect();
        entities.sort();
        (axioms(snapshot), entities, diagnostics.collect::<Vec<_>>())
    };
    for_each_history(25, |fixture, random| {
        edit(fixture, random, &ANY_STATEMENTS, &NAMES);
        let texts = (fixture.text(MAIN), fixture.text(IMPORTED));
        assert_eq!(
            describe(&fixture.snapshot(MAIN)),
            describe(&afresh(fixture).snapshot),
            "{}\n---\n{}",
            texts.0,
            texts.1
        );
    });
}

/// Edits come in bursts, so runs are cancelled at any point. A finding may have several justifications, so only what
/// does not depend on the choice is compared.
#[test]
fn findings_and_the_hierarchy() {
    let describe = |snapshot: &Snapshot| {
        let tests = snapshot
            .diagnostics()
            .into_iter()
            .filter(|it| matches!(it.code, Code::ExpectFailed | Code::ForbidViolated) && is_its_own(it));
        let mut facts: Vec<_> = tests.map(|it| format!("{} {:?}", marked(snapshot, &it.location), it.code)).collect();
        if let Some(taxonomy) = snapshot.taxonomy().filter(|_| !snapshot.results().is_inconsistent) {
            let pairs = taxonomy.names().flat_map(|sub| taxonomy.names().map(move |sup| (sub, sup)));
            let subsumptions = pairs.filter(|&(sub, sup)| taxonomy.is_subsumed(sub, sup));
            facts.extend(
                subsumptions.map(|(sub, sup)| format!("{} ⊑ {}", snapshot.display(sub), snapshot.display(sup))),
            );
        }
        facts.sort();
        (snapshot.results().is_inconsistent, facts)
    };
    for_each_history(10, |fixture, random| {
        (0..random.u8(1..4)).for_each(|_| edit(fixture, random, &CONCEPT_STATEMENTS, &NAMES[..5]));
        let (edited, mut fresh) = (fixture.settled(MAIN), afresh(fixture));
        fresh.check();
        assert_eq!(edited.state(), State::Ready, "{:?}\n{}", edited.diagnostics(), fixture.text(MAIN));
        assert_eq!(
            describe(&edited),
            describe(&fresh.snapshot),
            "{}\n---\n{}",
            fixture.text(MAIN),
            fixture.text(IMPORTED)
        );
        for diagnostic in edited.diagnostics().iter().filter(|it| !it.justification.is_empty() && !it.is_echo) {
            for (&statement, related) in diagnostic.justification.iter().zip(&diagnostic.related) {
                assert_eq!(edited.locate(statement).as_ref(), Some(&related.location), "{diagnostic:?}");
            }
            let axioms = diagnostic.justification.iter().flat_map(|&it| edited.meaning(it).unwrap().axioms()).cloned();
            let answer =
                dlsp_reasoner::Reasoner::from_iter(axioms).entails(diagnostic.claim.as_ref().unwrap(), &fresh.budget);
            assert_eq!(answer.decided(), Ok(true), "{diagnostic:?}");
        }
    });
}

#[test]
fn a_prefix_that_renames_most_of_a_long_text() {
    let filler: String = (0..4200).map(|number| format!("C{number} ⊑ Top\n")).collect();
    let text = format!("prefix : <urn:one:>\nimport \"imported.dl\"\nexpect <urn:two:C7> ⊑ 'root'\n{filler}");
    let imported = "concept <urn:root> @label \"root\"\n<urn:two:Top> ⊑ <urn:root>\n";
    let mut fixture = Fixture::with_files(&[(MAIN, &text), (IMPORTED, imported)]);
    fixture.open(MAIN);
    // Enough changes for their traces to be cleared away once.
    for (old, new) in [("one", "two"), ("two", "one")].into_iter().cycle().take(7) {
        fixture.replace(MAIN, &format!("<urn:{old}:>"), &format!("<urn:{new}:>"));
        let snapshot = fixture.settled(MAIN);
        assert_eq!(snapshot.diagnostics().iter().any(|it| it.code == Code::ExpectFailed), new == "one");
    }
    fixture.replace(MAIN, "C7 ⊑ Top\n", "");
    assert!(fixture.settled(MAIN).diagnostics().iter().any(|it| it.code == Code::ExpectFailed));
    fixture.write(MAIN, fixture.text(MAIN));
    assert_eq!(axioms(&fixture.snapshot(MAIN)), axioms(&fixture.load(MAIN).snapshot));
}
