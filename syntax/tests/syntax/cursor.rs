//! What completion is told at a cursor, which `‸` marks.

use dlsp_syntax::ast::Kind;
use dlsp_syntax::{Cursor, Document, Slot};

fn cursor(marked: &str) -> Option<Cursor> {
    Document::new(&marked.replace('‸', "")).cursor(marked.find('‸').unwrap(), |prefix| prefix == "obo")
}

#[test]
fn the_slot_follows_from_what_comes_before() {
    let individual = Slot::Exactly(Kind::Individual);
    for (text, slot) in [
        ("‸", Slot::Subject),
        ("A ⊑ B\n‸", Slot::Subject),
        ("A ⊑ B\nexpect Pa‸ ⊑ C", Slot::Subject),
        ("A ⊑ B ⊓\n\n  ‸", Slot::Concept),
        ("A ⊑ B ‸", Slot::Closed),
        ("a : ‸", Slot::Concept),
        ("a:‸", Slot::Concept),
        ("A ⊑ B\nr <= ‸", Slot::Like(8)),
        ("disjoint r, s, ‸", Slot::Like(9)),
        ("A ⊑ ∃ha‸.B", Slot::Property),
        ("A ⊑ ≥2 ‸", Slot::Property),
        ("domain ‸", Slot::Property),
        ("(a, b) : ‸", Slot::Property),
        ("A ⊑ ∃r.‸", Slot::FillerOf(9)),
        ("A <= r min 2 ‸", Slot::FillerOf(5)),
        ("range r : obo:‸", Slot::FillerOf(6)),
        ("r o s <= ‸", Slot::Exactly(Kind::Role)),
        ("r(a, ‸)", individual),
        ("A ⊑ {a, ‸}", individual),
        ("different ‸", individual),
        ("role r, ‸", Slot::Exactly(Kind::Role)),
        ("concept A\n  @‸", Slot::Exactly(Kind::AnnotationProperty)),
        ("d(a, \"1\"^^‸", Slot::Exactly(Kind::Datatype)),
        ("A ⊑ ⊑ ‸", Slot::Any),
    ] {
        assert_eq!(cursor(text).unwrap().slot, slot, "{text}");
    }
}

#[test]
fn the_typed_word_is_replaced() {
    for (text, replaced) in [
        ("A ⊑ Pa‸rent", "Pa"),
        ("A ⊑ obo:‸", "obo:"),
        ("A ⊑ 'cell ‸' ⊓ B", "'cell '"),
        ("A \\sq‸", "\\sq"),
        ("A ⊑‸", ""),
    ] {
        assert_eq!(&text.replace('‸', "")[cursor(text).unwrap().replaced], replaced);
    }
    for text in ["A ⊑ B # Pa‸", "d(a, \"Pa‸\")", "A ⊑ ≥2‸"] {
        assert_eq!(cursor(text), None, "{text}");
    }
}
