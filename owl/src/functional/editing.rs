//! Editing the functional syntax.

use dlsp_reasoner::Kind;

use super::tokens::{self, Token};
use super::writer::term_text;
use crate::Statement;
use crate::editing::{ANY, Cursor, Editor, Group, Proposal, Site, Writing, brackets, only, typed_name};
use crate::prefixes::Prefixes;
use crate::span::Span;
use crate::term::{KINDS, Keyword as K, kind_of_word, lower};

pub(crate) struct Editing;

fn tokens(text: &str, within: Span) -> Vec<Span> {
    let all =
        std::iter::successors(Some(tokens::next(text, within.start())), |last| Some(tokens::next(text, last.1.end())));
    all.take_while(|&(token, span, _)| token != Token::End && span.start < within.end)
        .map(|(_, span, _)| span)
        .collect()
}

/// Each with its keyword and its parentheses, or its language or datatype. Annotations are left out.
fn operands(text: &str, items: &[Span]) -> Vec<Span> {
    let belong_together = |one: &Span, next: &Span| {
        let (one, next) = (one.of(text), next.of(text));
        next.starts_with('(') && one.bytes().all(|it| it.is_ascii_alphabetic())
            || next.starts_with(['@', '^'])
            || one == "^^"
    };
    let runs = items.chunk_by(belong_together).filter(|run| run[0].of(text) != "Annotation");
    runs.map(|run| run[0].to(run[run.len() - 1])).collect()
}

/// The token before an opening parenthesis.
fn keyword_of(tokens: &[Span], bracket: Span) -> Option<Span> {
    tokens[..tokens.partition_point(|token| token.start < bracket.start)].last().copied()
}

impl Editor for Editing {
    fn groups(&self, site: &Site, statement: Span) -> Vec<Group> {
        let tokens = tokens(&site.text, statement);
        let groups = brackets(&site.text, &tokens).into_iter().filter_map(|bracket| {
            let whole = keyword_of(&tokens, bracket.span)?.to(bracket.span);
            Some(Group { whole: Some(whole), members: operands(&site.text, &bracket.items) })
        });
        groups.collect()
    }

    fn as_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal> {
        let (_, keyword, _) = tokens::next(&site.text, statement.start());
        Some(vec![(keyword, K::parse(keyword.of(&site.text))?.as_inclusion()?.word().to_owned())])
    }

    fn has_comment(&self, site: &Site, statement: Span) -> bool {
        tokens(&site.text, statement).windows(2).any(|pair| site.text[pair[0].end()..pair[1].start()].contains('#'))
    }

    fn unit(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<String> {
        let text = term_text(&lower::statement(statement), writing.names, Prefixes::of_file(&site.scope.prefixes));
        Some([writing.line_end, site.margin(), &text].concat())
    }

    fn lists_declarations(&self) -> bool {
        true
    }

    fn has_closing(&self) -> bool {
        true
    }

    fn cursor(&self, site: &Site, offset: usize) -> Option<Cursor> {
        let text = &*site.text;
        let tokens = tokens(text, (site.unit.start()..offset).into());
        let (cursor, before) = typed_name(text, &tokens, offset, |word| !word.starts_with(['(', ')', '=', '^', '<']))?;
        let open = brackets(text, before).into_iter().find(|bracket| !bracket.is_closed);
        let place =
            open.and_then(|open| Some((keyword_of(before, open.span)?.of(text), operands(text, &open.items).len())));
        let (kinds, keywords): (&[Kind], Vec<&str>) = match place {
            _ if before.last().is_some_and(|last| last.of(text) == "^^") => (&[Kind::Datatype], Vec::new()),
            Some(("Declaration", _)) => (&[], KINDS.map(|(_, word)| word).into()),
            Some((word, _)) if let Some(kind) = kind_of_word(word) => (only(kind), Vec::new()),
            Some((word, index)) if let Some(keyword) = K::parse(word) => {
                let kinds = operand_kinds(keyword, index);
                (kinds, kinds.first().map_or(Vec::new(), |&kind| K::constructors(kind).map(K::word).collect()))
            }
            Some(("Prefix", _)) => return None,
            Some(("Ontology", _)) | None => {
                (&[], K::ALL.iter().filter(|it| it.is_outermost()).map(|it| it.word()).collect())
            }
            Some(_) => (ANY, Vec::new()),
        };
        Some(Cursor { kinds, keywords: keywords.into_iter().map(Into::into).collect(), ..cursor })
    }
}

/// What the operand at a position can be, annotations aside.
fn operand_kinds(keyword: K, index: usize) -> &'static [Kind] {
    use Kind::{AnnotationProperty, Attribute, Concept, Datatype, Individual, Role};
    let word = keyword.word();
    let (property, filler) = if word.contains("Data") { (Attribute, Datatype) } else { (Role, Concept) };
    only(match (keyword, index) {
        (K::Annotation | K::AnnotationAssertion | K::AnnotationPropertyDomain | K::AnnotationPropertyRange, 0) => {
            AnnotationProperty
        }
        (K::SubAnnotationPropertyOf, _) => AnnotationProperty,
        _ if word.starts_with("Annotation") => return ANY,
        (K::Import | K::DataOneOf, _) | (K::DataHasValue, 1) => return &[],
        (_, 0) if word.ends_with("Cardinality") => return &[],
        (_, 1) if word.ends_with("Cardinality") => property,
        (_, 0) if word.contains("Value") || word.contains("Property") || keyword == K::ObjectHasSelf => property,
        (K::ClassAssertion | K::ClassAtom, 0) | (K::DataPropertyDomain, _) => Concept,
        (K::ObjectHasValue | K::ObjectOneOf | K::SameIndividual | K::DifferentIndividuals, _) => Individual,
        _ if word.ends_with("Assertion") || word.ends_with("Atom") => Individual,
        (K::ObjectInverseOf | K::ObjectPropertyChain, _) => Role,
        _ if word.ends_with("Properties") || word.ends_with("PropertyOf") => property,
        _ => filler,
    })
}
