//! Seeded properties of the steps of a release, of modules, and of labels as names.

use std::path::Path;

use dlsp_analysis::{ConvertError, Destination, Options, Query, Session, Steps};
use dlsp_reasoner::{Answer, ModuleKind};
use fastrand::Rng;

const CONCEPTS: [&str; 6] = ["A", "B", "C", "D", "E", "F"];

fn pick(rng: &mut Rng, all: &[&str]) -> String {
    all[rng.usize(..all.len())].to_owned()
}

fn concept(rng: &mut Rng, richness: u8) -> String {
    let (one, other, role) = (pick(rng, &CONCEPTS), pick(rng, &CONCEPTS), pick(rng, &["r", "s"]));
    match rng.u8(..richness) {
        0..=5 => one,
        6..=8 => format!("∃{role}.{one}"),
        9 => format!("{one} ⊓ ∃{role}.{other}"),
        10 => format!("{one} ⊓ {other}"),
        11 => format!("∀{role}.{one}"),
        12 => format!("{one} ⊔ {other}"),
        13 => format!("{one} ⊓ {}{} s.{other}", pick(rng, &["≥", "≤", "="]), rng.u8(..3)),
        14 => format!("¬{one}"),
        15 => "⊤".to_owned(),
        _ => format!("{{{}}}", pick(rng, &["a", "b", "a, b"])),
    }
}

/// So few names make cycles common.
fn ontology(rng: &mut Rng, richness: u8) -> Vec<String> {
    let axiom = |rng: &mut Rng| match rng.u8(..12) {
        0 => format!("{} ≡ {}", pick(rng, &CONCEPTS), concept(rng, richness)),
        1 | 2 => format!("{} ⊑ {}", concept(rng, richness), concept(rng, richness)),
        3 if rng.bool() => "transitive r".to_owned(),
        _ => format!("{} ⊑ {}", pick(rng, &CONCEPTS), concept(rng, richness)),
    };
    (0..rng.usize(4..14)).map(|_| axiom(rng)).collect()
}

fn session(lines: &[String]) -> Session {
    Session::from_text(&lines.join("\n"), &Options::default())
}

fn follows(session: &mut Session, axiom: &str) -> bool {
    let Ok(Query::Axiom(axiom)) = session.snapshot.parse_query(axiom) else { panic!("{axiom} is no axiom") };
    match session.reasoner.entails(&axiom, &session.budget) {
        Answer::Unknown(interrupt) => panic!("{interrupt:?}"),
        answer => answer == Answer::Yes,
    }
}

/// The logical axioms of the release, or none if the ontology is incoherent.
fn released(lines: &[String], steps: Steps) -> Option<Vec<String>> {
    let text = match session(lines).release(steps, &Destination::at(Path::new("release.dl"))) {
        Err(ConvertError::Refused(error)) if error.message.contains("`dlsp explain` says why") => return None,
        converted => converted.unwrap().text,
    };
    let is_axiom =
        |line: &&str| !line.is_empty() && !["concept ", "role ", "individual "].iter().any(|it| line.starts_with(it));
    Some(text.lines().filter(is_axiom).map(Into::into).collect())
}

#[test]
fn a_release_means_what_its_source_does() {
    let (mut dropped, mut cyclic) = (0, 0);
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let source = ontology(&mut rng, [6, 11, 17][seed as usize % 3]);
        let steps = Steps { infers: rng.bool(), relaxes: rng.bool(), reduces: true, ..Steps::default() };
        let Some(release) = released(&source, steps) else { continue };
        let (mut before, mut after) = (session(&source), session(&release));
        for (premises, claims) in [(&mut after, &source), (&mut before, &release)] {
            let lost = claims.iter().find(|claim| !follows(premises, claim));
            assert_eq!(lost, None, "seed {seed}, {steps:?}:\n{}\n\n{}", source.join("\n"), release.join("\n"));
        }
        dropped += usize::from(source.iter().any(|line| line.contains('⊑') && !release.contains(line)));
        cyclic += usize::from(CONCEPTS[1..].iter().any(|other| follows(&mut before, &format!("A ≡ {other}"))));
    }
    assert!(dropped > 200 && cyclic > 100, "{dropped} lost an inclusion, and {cyclic} had a cycle");
}

#[test]
fn reducing_an_acyclic_hierarchy_leaves_only_what_is_needed() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let pairs = (0..6).flat_map(|sub| (sub + 1..6).map(move |sup| (CONCEPTS[sub], CONCEPTS[sup])));
        let source: Vec<_> = pairs.filter(|_| rng.bool()).map(|(sub, sup)| format!("{sub} ⊑ {sup}")).collect();
        let release = released(&source, Steps { reduces: true, ..Steps::default() }).unwrap();
        for (at, axiom) in release.iter().enumerate() {
            let mut others = session(&[&release[..at], &release[at + 1..]].concat());
            assert!(!follows(&mut others, axiom), "seed {seed}: {axiom} in {release:?}");
        }
    }
}

#[test]
fn a_module_says_of_its_terms_what_the_whole_does() {
    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("terms.txt");
    std::fs::write(&list, "A\nB\nr\na\nb\n").unwrap();
    let questions = ["A ⊑ B", "B ⊑ A", "A ⊑ ⊥", "A ⊑ ∃r.B", "∃r.A ⊑ B", "A ⊑ ∀r.B", "a : A", "a = b", "a ≠ b"];
    let facts = ["a = c", "c = b", "c ≠ d", "different d, e, f", "c : C", "r(a, c)", "⊤ ⊑ ∃s.{g}", "A ⊑ {g} ⊓ ≤2 s⁻"];
    let mut smaller = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut source = ontology(&mut rng, 17);
        source.truncate(7);
        source.extend(facts.iter().filter(|_| rng.u8(..3) == 0).map(|&it| it.to_owned()));
        source.extend(["concept A, B", "role r", "individual a, b"].map(Into::into));
        let mut whole = session(&source);
        if follows(&mut whole, "⊤ ⊑ ⊥") {
            continue;
        }
        for kind in [ModuleKind::Bottom, ModuleKind::Top, ModuleKind::Star] {
            let text = whole.snapshot.extract_module(&list, kind, &Destination::at(Path::new("m.dl"))).unwrap().text;
            smaller += usize::from(source.iter().any(|line| line.contains(['⊑', '≠']) && !text.contains(line)));
            let mut module = Session::from_text(&text, &Options::default());
            for question in questions {
                let [ours, theirs] = [&mut module, &mut whole].map(|session| follows(session, question));
                assert_eq!(ours, theirs, "seed {seed}, {kind:?}, {question}:\n{}\n\n{text}", source.join("\n"));
            }
        }
    }
    assert!(smaller > 100, "only {smaller} modules left anything out");
}

#[test]
fn labels_as_names_read_back_as_the_same_axioms() {
    const PIECES: [&str; 24] = [
        "cell", "Cell", "5", " ", "  ", "'", "’", "‘", "\\\"", "\\\\", "#", "@", "\n", "\t", "é", "e\u{301}", "\u{a0}",
        "\u{200b}", ")", ", ", ".", "⊓", " and ", "sameAs",
    ];
    const AXIOMS: &str = "
        Declaration(AnnotationProperty(:n7)) SubAnnotationPropertyOf(:n8 rdfs:label) AnnotationPropertyRange(:n7 :n0)
        SubClassOf(Annotation(:n7 :n1) :n0 ObjectIntersectionOf(:n1 ObjectSomeValuesFrom(ObjectInverseOf(:n3) :n2)))
        EquivalentClasses(:n2 ObjectMinCardinality(2 :n3 ObjectOneOf(:n5 :n6))) DisjointClasses(:n0 :n1 :n2)
        ObjectPropertyAssertion(:n3 :n5 :n6) DataPropertyAssertion(:n4 :n5 \"1\"^^:n9) ClassAssertion(:n0 :n0)
        SubObjectPropertyOf(ObjectPropertyChain(:n3 :n3) :n3) HasKey(:n1 (:n3) (:n4)) DifferentIndividuals(:n5 :n6)
        AnnotationAssertion(:n7 :n1 \"note\") DatatypeDefinition(:n9 xsd:integer)
        DLSafeRule(Body(ObjectPropertyAtom(:n3 Variable(:x) :n5)) Head(ClassAtom(:n1 Variable(:x))))";
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let convert = |from: &str, to: &str, uses_labels| {
        let destination = Destination { uses_labels, ..Destination::at(&path(to)) };
        let converted =
            Session::load(&path(from), &Options::default()).unwrap().release(Steps::default(), &destination);
        converted.unwrap_or_else(|error| panic!("{error:?} for {:?}", std::fs::read_to_string(path(from)))).text
    };
    let mut labelled = 0;
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut label = |_| {
            let text: String = (0..rng.usize(..4)).map(|_| pick(&mut rng, &PIECES)).collect();
            let property = pick(&mut rng, &["rdfs:label", "rdfs:label", ":n8"]);
            let language = pick(&mut rng, &["", "@en", "@de"]);
            format!("AnnotationAssertion({property} :n{} \"{text}\"{language})\n", rng.u8(..10))
        };
        let labels: String = (0..14).map(&mut label).collect();
        std::fs::write(path("a.ofn"), format!("Prefix(:=<urn:x:>) Ontology({AXIOMS}\n{labels})")).unwrap();
        let text = convert("a.ofn", "a.dl", true);
        labelled += text.lines().filter(|line| line.starts_with('\'')).count();
        std::fs::write(path("a.dl"), &text).unwrap();
        assert_eq!(convert("a.dl", "b.ofn", false), convert("a.ofn", "b.ofn", false), "seed {seed}:\n{text}");
    }
    assert!(labelled > 300, "only {labelled} statements start with a label");
}
