//! Large and deep input.

use dlsp_analysis::{Block, Code, ConvertError, Options, Session, State, Text, ViewKind, ViewRequest};

use crate::fixture::{Fixture, MAIN, problems, resolve};

/// As the command and the server give their threads.
fn with_large_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(64 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn the_most_severe_diagnostics_are_kept_and_the_others_counted() {
    let text = "concept Parent\nParant ⊑ ⊤\n".to_owned() + &"A ⊑ x:y\n".repeat(2500);
    let diagnostics = resolve(&text).diagnostics();
    assert_eq!(diagnostics.iter().filter(|it| it.code == Code::UnknownName).count(), 1000);
    assert_eq!((diagnostics.len(), &*diagnostics[0].message), (1001, "1501 more diagnostics are not shown"));
}

#[test]
fn nesting_of_five_hundred_is_reasoned_over() {
    let text = format!("A ⊑ {}⊥{}", "∃r.(B ⊓ ".repeat(500), ")".repeat(500));
    let check = move || {
        let mut session = Session::from_text(&text, &Options::default());
        (session.check(), problems(&session.snapshot))
    };
    let outcome = with_large_stack(check);
    assert_eq!(outcome, (State::Ready, vec!["unsatisfiable A".into()]));
}

#[test]
fn an_oversized_namespace_or_composition_is_refused() {
    let namespace = resolve(&format!("prefix p: <urn:{}>", "x".repeat(1024))).diagnostics();
    assert_eq!(namespace[0].message, "a namespace has at most 1024 bytes");
    let composition = resolve(&format!("A ⊑ ∃r{}.B", "∘r".repeat(16))).diagnostics();
    assert_eq!(composition[0].message, "a restriction takes at most 16 steps");
}

#[test]
fn a_long_chain_of_imports_is_followed() {
    let fixture = Fixture::with_files(&[(MAIN, "import \"0.dl\"\nr ⊑ r0"), ("300.dl", "transitive r300")]);
    (0..300).for_each(|at| fixture.write(&format!("{at}.dl"), format!("import \"{0}.dl\"\nr{at} ⊑ r{0}", at + 1)));
    let snapshot = fixture.load(MAIN).snapshot;
    assert!(snapshot.has_kind(snapshot.names().get("urn:dl:r").unwrap(), dlsp_reasoner::Kind::Role));
}

#[test]
fn an_error_is_shown_however_many_lesser_or_silenced_diagnostics_come_before_it() {
    let rule = "rule \"DLSafeRule(Body() Head())\"";
    let silenced = resolve(&(format!("{rule} # dlsp: allow unsupported\n").repeat(2500) + "A ⊑ x:y"));
    assert_eq!((problems(&silenced), silenced.diagnostics().len()), (vec!["unknown-name x:y".to_owned()], 1));
    let warned = resolve(&(format!("{rule}\n").repeat(2500) + "A ⊑ x:y"));
    assert_eq!(problems(&warned).last().unwrap(), "unknown-name x:y");
}

#[test]
fn the_last_lens_of_a_large_file_says_that_it_is_the_last() {
    let lenses = |count| resolve(&(0..count).map(|at| format!("C{at} ⊑ ⊤\n⊥ ⊑ C{at}\n")).collect::<String>()).lenses();
    assert_eq!(lenses(5000).last().unwrap().title, "1 use");
    let cut = lenses(5002);
    assert_eq!((cut.len(), &*cut[5000].title), (5001, "no more lenses: only the first 5000 names have them"));
}

#[test]
fn a_concept_with_many_parents_has_the_first_explained_and_the_others_counted() {
    let text = format!("A ⊑ {}", (0..30).map(|at| format!("B{at}")).collect::<Vec<_>>().join(" ⊓ "));
    let request = ViewRequest { kind: ViewKind::Explanation, offset: 0, question: None };
    let page = Session::from_text(&text, &Options::default()).view(&request).unwrap().page;
    let last = Text::new("Not explained here: 20 other superclasses. Ask for each by itself.");
    assert_eq!(page.0.last(), Some(&Block::Paragraph(last)));
}

#[test]
fn an_axiom_that_would_nest_too_deeply_as_dl_is_not_converted() {
    let convert = |depth: usize| {
        let concept = format!("{}<urn:B>{}", "ObjectMinCardinality(2 <urn:r> ".repeat(depth), ")".repeat(depth));
        let fixture = Fixture::with_files(&[("a.ofn", &format!("Ontology(SubClassOf(<urn:A> {concept}))"))]);
        with_large_stack(move || fixture.load("a.ofn").convert(&fixture.path("a.dl"), false).map(drop))
    };
    assert_eq!(convert(500), Ok(()));
    let refused = convert(1500);
    assert!(matches!(&refused, Err(ConvertError::Refused(error)) if error.message.contains("nest")), "{refused:?}");
}
