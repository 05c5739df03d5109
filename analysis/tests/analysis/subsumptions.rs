//! `unexpected-subsumption` and `redundant-subsumption`.

use dlsp_analysis::{Code, Level, Options, Session, Snapshot};

use crate::fixture::{Fixture, MAIN, marked, problems};

fn checked(text: &str) -> Snapshot {
    let mut session = Session::from_text(text, &Options::default());
    session.check();
    session.snapshot
}

/// The claims of the diagnostics with this code, sorted.
fn claims(snapshot: &Snapshot, code: Code) -> Vec<String> {
    let found = snapshot.diagnostics().into_iter().filter(|diagnostic| diagnostic.code == code);
    let mut claims: Vec<String> = found.map(|diagnostic| snapshot.display_axiom(&diagnostic.claim.unwrap())).collect();
    claims.sort();
    claims
}

/// The statements are parted by semicolons.
#[track_caller]
fn unexpected(statements: &str, expected: &[&str]) {
    assert_eq!(claims(&checked(&statements.replace("; ", "\n")), Code::UnexpectedSubsumption), expected);
}

#[track_caller]
fn redundant(statements: &str, expected: &[&str]) {
    assert_eq!(claims(&checked(&statements.replace("; ", "\n")), Code::RedundantSubsumption), expected);
}

#[test]
fn a_collapse_names_both_concepts_and_relates_its_justification() {
    let snapshot = checked("Cat ⊑ Animal ⊓ ∃eats.Fish\nPet ≡ Animal ⊓ ∃eats.⊤\nPet ⊑ Cat\n");
    let [diagnostic] = &snapshot.diagnostics()[..] else { panic!("{:#?}", snapshot.diagnostics()) };
    assert_eq!((diagnostic.level, marked(&snapshot, &diagnostic.location)), (Level::Warning, "Cat".into()));
    assert!(diagnostic.message.starts_with("Cat ⊑ Pet follows"), "{}", diagnostic.message);
    let related: Vec<_> = diagnostic.related.iter().map(|related| marked(&snapshot, &related.location)).collect();
    assert_eq!(related, ["Cat ⊑ Animal ⊓ ∃eats.Fish", "Pet ≡ Animal ⊓ ∃eats.⊤", "Pet ⊑ Cat"]);
}

#[test]
fn findings_about_equivalent_names_do_not_depend_on_which_was_written_first() {
    let rest = "A ≡ ∃r.C; B ≡ ∃r.C; domain r : D; P ≡ Q; Q ⊑ ¬∃s.⊤; Only ≡ ∀s.C";
    for declarations in ["concept A, B, P, Q", "concept Q, P, B, A"] {
        unexpected(&format!("{declarations}; {rest}"), &["A ⊑ D", "B ⊑ A", "P ⊑ Only"]);
    }
}

#[test]
fn a_collapse_is_reported_once_from_its_most_general_name() {
    unexpected("A ⊑ B; B ⊑ C; C ⊑ ∃r.⊤; ∃r.⊤ ⊑ A", &["C ⊑ A"]);
    unexpected("A ≡ ∃r.C; B ≡ ∃r.C", &["B ⊑ A"]);
    unexpected("B ⊑ C; ¬B ⊑ B", &["⊤ ⊑ B"]);
}

#[test]
fn what_is_stated_or_expected_is_no_surprise() {
    unexpected("A ≡ B; C ⊑ D; D ⊑ C; ⊤ ⊑ E; E ⊑ F", &[]);
    unexpected("A ≡ ∃r.C; B ≡ ∃r.C; expect A ≡ B", &[]);
    unexpected("Parent ≡ ∃hasChild.⊤; GrandParent ≡ ∃hasChild.Parent", &[]);
    unexpected("A ⊑ ⊥; B ⊑ ⊥; C ≡ ∀r.D", &[]);
}

#[test]
fn only_the_most_general_vacuous_subsumption_is_reported() {
    unexpected("Happy ≡ ∀r.C; None ≡ ≤0 r; Infant ⊑ None", &["None ⊑ Happy"]);
    unexpected("Happy ≡ ∀r.C; None ≡ ≤0 r; Infant ⊑ None; expect None ⊑ Happy", &[]);
    unexpected("Vegan ≡ P ⊓ ∀r.C; domain r : Q; Stone ⊑ P ⊓ ¬Q", &["Stone ⊑ Vegan"]);
}

#[test]
fn a_restriction_that_is_also_met_in_earnest_is_not_vacuous() {
    unexpected("Happy ≡ ∀r.C; A ⊑ ∀r.D; D ⊑ C", &[]);
    unexpected("Happy ≡ P ⊓ ∀r.C; A ⊑ P ⊓ ∀r.C ⊓ ∀r.¬C", &[]);
    unexpected("Happy ≡ P ⊓ ∀r.C; range r : C; A ⊑ ≤0 r ⊓ ∃s.⊤; ∃s.⊤ ⊑ P; expect P ⊑ Happy", &[]);
    unexpected("None ≡ ∀r.⊥; A ⊑ ≤0 r", &[]);
}

#[test]
fn a_domain_or_range_that_classifies_is_a_hint() {
    let snapshot = checked("domain hasTopping : Pizza\nIceCream ⊑ ∃hasTopping.Fruit\n");
    let [diagnostic] = &snapshot.diagnostics()[..] else { panic!("{:#?}", snapshot.diagnostics()) };
    assert_eq!(diagnostic.level, Level::Hint);
    assert!(diagnostic.message.starts_with("IceCream ⊑ Pizza follows only through domain hasTopping : Pizza"));
    unexpected("range r : B; B ⊑ Top; A ⊑ ∃r⁻.⊤; Sub ⊑ A", &["A ⊑ B"]);
    unexpected("domain age : Person; Tree ⊑ ∃age.xsd:integer", &["Tree ⊑ Person"]);
    unexpected("domain r : B; A ≡ ∃r.⊤; Sub ≡ ∃r.C", &["A ⊑ B"]);
    unexpected("domain r : B ⊔ C; B ⊑ D; C ⊑ D; A ⊑ ∃r.⊤", &["A ⊑ D"]);
}

#[test]
fn a_domain_is_not_blamed_for_what_follows_without_it() {
    unexpected("domain r : B; A ⊑ C ⊓ ∃r.⊤; C ⊑ B", &[]);
    unexpected("domain r : B; ∃r.C ⊑ B; A ⊑ ∃r.C", &[]);
    unexpected("domain r : B; B ≡ ∃s.⊤; A ⊑ ∃r.C", &[]);
    unexpected("domain r : B; A ⊑ ∃r.C; expect A ⊑ B", &[]);
}

#[test]
fn a_subsumption_is_redundant_only_if_the_other_stated_ones_give_it() {
    redundant("A ⊑ B; B ⊑ C; A ⊑ C", &["A ⊑ C"]);
    redundant("A ≡ B ⊓ ∃r.⊤; A ⊑ B", &["A ⊑ B"]);
    redundant("A ⊑ B; A ⊑ B", &["A ⊑ B"]);
    redundant("A ⊑ B; A ⊑ B; A ⊑ B ⊓ C", &["A ⊑ B", "A ⊑ B"]);
    redundant("A ⊑ B; B ≡ C; A ⊑ D", &[]);
    redundant("A ≡ B; A ⊑ C", &[]);
    redundant("A ⊑ B; A ⊑ C; expect B ⊑ C", &[]);
    redundant("Parent ≡ ∃hasChild.⊤; GrandParent ≡ ∃hasChild.Parent; GrandParent ⊑ Parent", &[]);
}

#[test]
fn after_any_edits_the_findings_are_those_of_a_fresh_check() {
    const FORMS: [&str; 14] = [
        "X ⊑ Y",
        "X ⊑ Y",
        "X ⊑ Y",
        "X ⊑ Y ⊓ ∃r.Z",
        "X ⊑ ∃s.Y",
        "X ≡ Y ⊓ ∃r.⊤",
        "X ≡ Y ⊓ ∀r.Z",
        "X ≡ ∀s.Y",
        "X ⊑ ∀r.⊥",
        "X ⊑ ¬∃s.⊤",
        "domain r : X",
        "domain s : X",
        "disjoint X, Y",
        "expect X ⊑ Y",
    ];
    let mut seen = 0;
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        // The declarations fix the order of the names, which decides who leads a group of equivalents.
        let (mut fixture, mut lines) = (Fixture::new("concept A, B, C, D, E, F, G\nrole r, s\n"), Vec::<String>::new());
        for _ in 0..40 {
            if random.usize(..12) < lines.len() {
                let line = lines.swap_remove(random.usize(..lines.len()));
                fixture.replace(MAIN, &format!("\n{line}"), "\n");
            } else {
                let form = FORMS[random.usize(..FORMS.len())];
                let name = |letter| if matches!(letter, 'X'..='Z') { random.char('A'..='G') } else { letter };
                lines.push(form.chars().map(name).chain(['\n']).collect());
                fixture.append(MAIN, &lines[lines.len() - 1]);
            }
            let (live, fresh) = (fixture.settled(MAIN), checked(&fixture.text(MAIN)));
            for code in [Code::UnexpectedSubsumption, Code::RedundantSubsumption] {
                // Which of the subsumptions of one domain stands for the others depends on the edits; the keys have all.
                let keys = |snapshot: &Snapshot| {
                    let found = snapshot.diagnostics().into_iter().filter(|it| it.code == code);
                    let mut keys: Vec<_> = found.flat_map(|it| snapshot.keys(&it)).collect();
                    keys.sort();
                    keys
                };
                assert_eq!(keys(&live), keys(&fresh), "seed {seed}:\n{}", fixture.text(MAIN));
                seen += keys(&live).len();
            }
        }
    }
    assert!(seen > 50, "only {seen} findings were compared");
}

#[test]
fn a_flood_is_summed_up_but_hides_nothing_that_an_edit_causes() {
    let lines = |n| format!("A{n} ≡ ∃r.C{n}\nB{n} ≡ ∃r.C{n}\nD{n} ⊑ E\nD{n} ⊑ F\n");
    let mut fixture = Fixture::new(&format!("E ⊑ F\n{}", (0..60).map(lines).collect::<String>()));
    let messages = |fixture: &Fixture, code| -> Vec<String> {
        fixture.settled(MAIN).diagnostics().into_iter().filter(|it| it.code == code).map(|it| it.message).collect()
    };
    let hints = messages(&fixture, Code::RedundantSubsumption);
    assert!(hints.len() == 1 && hints[0].starts_with("60 stated subsumptions are redundant"), "{hints:?}");
    let warnings = messages(&fixture, Code::UnexpectedSubsumption);
    assert!(warnings.len() == 51 && warnings[0].starts_with("10 more unexpected subsumptions"), "{warnings:?}");
    fixture.append(MAIN, "X ≡ ∃s.E\nY ≡ ∃s.E\n");
    assert!(messages(&fixture, Code::UnexpectedSubsumption).iter().any(|message| message.starts_with("Y ⊑ X follows")));
}

#[test]
fn a_restriction_that_is_left_out_leaves_nothing_undecided() {
    let snapshot = checked("transitive r\nHappy ≡ ∀r.C\nNone ⊑ ∀r.⊥\nNone ⊑ ≤1 r");
    assert_eq!(problems(&snapshot), ["unexpected-subsumption None", "not-owl-dl r"]);
}
