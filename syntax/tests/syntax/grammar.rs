//! What each construct is read as, in each of its spellings.

use dlsp_syntax::{Document, MAX_NESTING, spell};

use crate::meaning::meaning;

/// Ways to write one thing, and what they mean.
pub(crate) const CASES: &[(&[&str], &str)] = &[
    (&["A ⊑ B ⊔ C ⊓ ¬D", "A <= B or C and not D", "A⊆B∪C∩¬D"], "sub A or(B and(C not(D)))"),
    (&["A ≡ B ≐ C", "A == B == C", "equivalent A, B, C"], "equivalent A B C"),
    (&["∃r.A ⊓ B ⊑ ⊥", "r some A and B <= Nothing"], "sub and(some(r A) B) bottom"),
    (&["∃r ⊑ ∀r⁻.⊤", "∃r <= inverse r only Thing", "∃(r) ⊑ ∀inverse(r).⊤"], "sub some(r -) all(inverse(r) top)"),
    (&["≥2 r.C ⊑ ≤1 r", "r min 2 C <= r max 1", ">=2 r.C <= <=1 r"], "sub AtLeast(2 r C) AtMost(1 r -)"),
    (&["=3 r.¬C ⊑ ∃r.Self", "r exactly 3 not C <= r Self"], "sub Exactly(3 r not(C)) self(r)"),
    (&["r max 1 <= A"], "sub AtMost(1 r -) A"),
    (&["∃r.{a} ⊑ ∃d.{1}", "r value a <= d value 1"], "sub value(r a) value(d Integer=1)"),
    (&["∃r.({a}) ⊑ ∃r.{a, b}", "r some {a} <= r some {a,b}"], "sub some(r one(a)) some(r one(a b))"),
    (&["ask (A ⊓ B) ⊓ (⊔ C) ⊓ (⊓) ⊓ {}"], "about and(and(A B) or(C) and() one())"),
    (&["ask ∀r∘s⁻.C", "ask r o inverse s only C"], "about all(chain(r inverse(s)) C)"),
    (&["ask ¬∃r.∀s.A", "ask not r some s only A"], "about not(some(r all(s A)))"),
    (
        &["ask ∃d.x:int[≥ 18, < 65]", "ask d some x:int[>=18,<65]"],
        "about some(d x/int[MinInclusive 18 MaxExclusive 65])",
    ),
    (
        &["ask x:s[pattern \"\\d+\", x:f 1, <= -1, > −2]"],
        "about x/s[Pattern \\d+ x/f 1 MaxInclusive -1 MinExclusive -2]",
    ),
    (&["ask {-1.5, true, 1e3}"], "about one(Decimal=-1.5 Boolean=true Double=1e3)"),
    (&["ask {\"a\\\"#\", \"T\"@de-AT, \"1\"^^x:int}"], "about one(String=a\"# de-AT=T x/int=1)"),
    (&["d(a, \"x y\")", "d(a,\u{A0}“x y”)"], "relation d a String=x y"),
    (&["a : C", "C(a)", "a: C", "(C)(a)"], "instance a C"),
    (&["(C ⊓ D)(a)", "a : C and D"], "instance a and(C D)"),
    (&["(a, b) : r", "r(a, b)"], "relation r a b"),
    (&["¬r⁻(a, b)", "not inverse r(a, b)", "(a, b) : ¬r⁻"], "no-relation inverse(r) a b"),
    (&["a = b = c", "same a, b, c"], "same a b c"),
    (&["a ≠ b", "a != b", "a =\u{338} b", "different a, b"], "different a b"),
    (&["r ∘ s ⊑ t", "r o s <= t"], "sub chain(r s) t"),
    (&["(∘ r) ⊑ t"], "sub chain(r) t"),
    (&["role r ⊑ s"], "Role! sub r s"),
    (&["expect attribute functional d"], "expect Attribute! Functional d"),
    (&["inverse-functional r", "inverse-functional(r)"], "InverseFunctional r"),
    (&["inverses r⁻, s"], "inverses inverse(r) s"),
    (&["forbid disjoint (A ⊔ B), C"], "forbid disjoint or(A B) C"),
    (&["partition A : B, C"], "partition A B C"),
    (&["domain r : C\nannotation range p : C"], "domain r C; AnnotationProperty! range p C"),
    (&["key C : r⁻, d"], "key C inverse(r) d"),
    (&["datatype D ≡ x:int"], "Datatype! equivalent D x/int"),
    (&["ask (a, b) : r"], "ask relation r a b"),
    (&["unique names"], "UniqueNames"),
    (&["ontology"], "Ontology { iri: None, version: None }"),
    (
        &["ontology <a:b> version <a:c> @label 1"],
        "Ontology { iri: Some(\"a:b\"), version: Some(\"a:c\") } @(Label Integer=1)",
    ),
    (&["prefix : <a:b#>", "prefix:<a:b#>"], "Prefix { prefix: \"\", iri: \"a:b#\" }"),
    (&["prefix or: <a:b>"], "Prefix { prefix: \"or\", iri: \"a:b\" }"),
    (&["import \"p.dl\"\nimport <a:b>"], "Path(\"p.dl\"); Iri(\"a:b\")"),
    (&["rule \"R(\\n)\""], "Rule(\"R(\\n)\")"),
    (
        &["concept A, B [@comment a]\n  @`label` b [@p c [@q _:d] @r <a:b>]"],
        "Concept @(Comment a) A B @(label b @(p c @(q anonymous/d)) @(r iri/a:b))",
    ),
    (&["annotate _:x @p \"a\" @q value"], "annotate anonymous/x @(p String=a) @(q value)"),
    (&["A ⊑ B @comment \"c\"", "A ⊑ B\n@comment \"c\""], "sub A B @(Comment String=c)"),
    // Names.
    (
        &["concept has-child, Größe, 人, `4.0`, `some`", "concept has-child, Gro\u{308}ße, 人, `4.0`, `some`"],
        "Concept has-child Größe 人 4.0 some",
    ),
    (&["∃o:r.o:0005 ⊑ o:`a.b`"], "sub some(o/r o/0005) o/a.b"),
    (&["'a b' ⊑ ∃'part of'.'c'", "‘a b’ ⊑ ∃‘part of’.‘c’"], "sub label/a b some(label/part of label/c)"),
    (
        &["disjoint 'Crohn's, acute', '5' end', '2',3'-cyclic', '3\\''"],
        "disjoint label/Crohn's, acute label/5' end label/2',3'-cyclic label/3'",
    ),
    (&["annotate 'a' @'see also' b # dogs' life"], "annotate label/a @(label/see also b)"),
    (&["role ⊑ Thing"], "sub role top"),
    (&["ask ∃range.⊤ ⊓ key"], "about and(some(range top) key)"),
    (
        &["range(a, b)\nprefix : Word\nrole domain, range"],
        "relation range a b; instance prefix Word; Role domain range",
    ),
    (&["A ⊑ B\nmax : value value o\no(a, b)"], "sub A B; instance max value(value o); relation o a b"),
    (&["domain some A <= expect"], "sub some(domain A) expect"),
    // Lines.
    (
        &["A ⊑ B ⊓\n  C", "A ⊑ B\n⊓ C", "A\r\n<= B\r\n\r\n# note\r\nand C\r\n", "\u{FEFF}A ⊑\r\tB ⊓\r\u{A0}C"],
        "sub A and(B C)",
    ),
    (&["A ⊑ (\n  B\n)\n=1 r ⊑ C", "  A ⊑ B\n  =1 r ⊑ C", "\tA ⊑ B\n=1 r ⊑ C"], "sub A B; sub Exactly(1 r -) C"),
    (&["A ⊑ (B ⊓\nC ⊑ D", "d(a, \"x\nC ⊑ D", "A ⊑ 'b\nC ⊑ D"], "broken; sub C D"),
    (&["", "\n \n# only a comment"], ""),
];

#[test]
fn every_construct_is_read_in_all_its_spellings() {
    let texts = CASES.iter().flat_map(|(texts, expected)| texts.iter().map(move |text| (text, expected)));
    let wrong: Vec<_> =
        texts.map(|(text, expected)| (text, meaning(text), expected)).filter(|it| it.1 != *it.2).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn spelled_text_reads_back() {
    let odd = [
        "",
        "some",
        "role",
        "a.b",
        "1st",
        "-a",
        "a-",
        "a b",
        "x'",
        "it's",
        "'",
        "a`\\",
        "\"#\n\r\t\u{1b}",
        "<a>",
        "=",
        "é",
        "\\u0041",
        "5' end",
        "’a",
    ];
    for text in odd {
        assert_eq!(meaning(&format!("ask {}", spell::local(text).unwrap())), format!("about {text}"));
        assert_eq!(meaning(&format!("ask {}", spell::prefixed("p", text).unwrap())), format!("about p/{text}"));
        assert_eq!(meaning(&format!("ask {}", spell::iri(text))), format!("about iri/{text}"));
        assert_eq!(meaning(&format!("ask {} ⊓ 'b'", spell::label(text))), format!("about and(label/{text} label/b)"));
        assert_eq!(meaning(&format!("ask {}", spell::anonymous(text))), format!("about anonymous/{text}"));
        assert_eq!(meaning(&format!("ask {{{}}}", spell::string(text))), format!("about one(String={text})"));
    }
    assert_eq!(spell::local("e\u{301}"), None);
    assert_eq!([spell::bare_datatype("-1"), spell::bare_datatype("1.")], [Some("integer"), None]);
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_past_it() {
    for (open, close) in [("(", ")"), ("¬", ""), ("∃r.", ""), ("r some ", ""), ("inverse ", "")] {
        let error = |depth: usize| {
            let document = Document::new(&format!("A ⊑ {}B{}", open.repeat(depth), close.repeat(depth)));
            document.statements().next().unwrap().error().map(|error| error.message.clone())
        };
        assert_eq!(error(MAX_NESTING), None, "{open}");
        for depth in [MAX_NESTING + 2, 50 * MAX_NESTING] {
            assert!(error(depth).unwrap().contains("2000 levels"), "{open}");
        }
    }
}

#[test]
fn comments_document_and_allow() {
    let text = "## Detached.\n\n#####\n## A parent.\n##\n# dlsp: allow one, two\n## More.\nconcept A # dlsp: allow three\n\
                d(a, \"# dlsp: allow one\")";
    let document = Document::new(text);
    let [first, second] = document.statements().collect::<Vec<_>>()[..] else { panic!("two statements") };
    assert_eq!(first.documentation().unwrap(), "A parent.\n\nMore.");
    assert_eq!(["one", "two", "three", "on"].map(|code| first.allows(code)), [true, true, true, false]);
    assert_eq!((second.documentation(), second.allows("one")), (None, false));
}
