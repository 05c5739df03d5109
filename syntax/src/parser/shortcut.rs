//! Builds the trees of the four shapes that nearly all statements of a large ontology have, without the grammar.
//! They are the trees that the grammar gives.

use super::Lexed;
use crate::ast;
use crate::lexer::Token::*;
use crate::tree::{Node, Tag};

/// Appends the tree in pre-order, and tells whether the statement has one of the shapes.
#[inline]
pub(super) fn parse(lexed: Lexed<'_>, nodes: &mut Vec<Node>) -> bool {
    let leaf = |tag, at: usize| Node { tag, span: lexed.spans[at], size: 1 };
    // Every inner node of these shapes ends with the statement.
    let from = |tag, at: usize, size| Node { tag, span: lexed.spans[at].to(lexed.spans[lexed.spans.len() - 1]), size };
    let declaration = |size| from(Tag::Declaration(ast::Kind::of_keyword(lexed.word(0))), 0, size);
    let name = |at| leaf(Tag::Name, at);
    match lexed.tokens {
        [Word | Name | Iri, Sub | LessOrEqual, Word | Name | Iri] => {
            nodes.extend([from(Tag::Stated, 0, 4), from(Tag::Sub, 0, 3), name(0), name(2)]);
        }
        [Word | Name | Iri, Sub, Exists, Word | Name | Iri, Dot, Word | Name | Iri] => {
            nodes.extend([from(Tag::Stated, 0, 6), from(Tag::Sub, 0, 5), name(0)]);
            nodes.extend([from(Tag::Exists, 2, 3), name(3), name(5)]);
        }
        [Kind, Word | Name | Iri] => nodes.extend([declaration(2), name(1)]),
        [Kind, Word | Name | Iri, At, Word, Text] if lexed.word(3) == "label" => {
            nodes.extend([declaration(5), name(1)]);
            nodes.extend([from(Tag::Annotation, 2, 3), leaf(Tag::AnnotationWord, 3), leaf(Tag::Text, 4)]);
        }
        _ => return false,
    }
    true
}

#[cfg(test)]
mod tests {
    use crate::parser::{Batch, StatementParser};

    #[test]
    fn each_shortcut_gives_the_tree_of_the_grammar() {
        for text in ["# c\nA <= <a:b> # d", "o:A ⊑\n ∃'r s'.`B`", "role range", "concept o:A\n  @label \"a\"@en"] {
            let batch = Batch::of(text);
            let (mut quick, mut thorough) = (Vec::new(), Vec::new());
            assert!(super::parse(batch.get(0), &mut quick), "{text}");
            assert_eq!(StatementParser::new().parse_by_grammar(batch.get(0), &mut thorough), None);
            assert_eq!(quick, thorough, "{text}");
        }
    }
}
