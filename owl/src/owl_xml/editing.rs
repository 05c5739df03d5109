//! Editing OWL/XML.

use dlsp_reasoner::Kind;

use super::writer::term_text;
use crate::Statement;
use crate::editing::only;
use crate::editing::{ANY, Cursor, Editor, Form, Group, Proposal, Site, Writing};
use crate::prefixes::Prefixes;
use crate::span::Span;
use crate::term::{KINDS, Keyword as K, kind_of_word, lower};
use crate::xml::editing::{self as xml, Spot, elements, local};
use crate::xml::tokens::{self, Markup};

pub(crate) struct Editing;

/// That of the elements, with its colon.
fn element_prefix<'s>(site: &'s Site) -> &'s str {
    let root = &site.scope.xml.name;
    &root[..root.len() - local(root).len()]
}

/// Names of the default namespace are written as relative IRIs.
fn prefixes<'s>(site: &'s Site) -> Prefixes<'s> {
    Prefixes::of_file(site.scope.prefixes.iter().filter(|(prefix, _)| !prefix.is_empty()))
}

fn has_own_base(site: &Site) -> bool {
    site.scope.base != site.setup.base && !site.scope.base.contains('#')
}

impl Editor for Editing {
    fn groups(&self, site: &Site, statement: Span) -> Vec<Group> {
        let groups = elements(&site.text, statement).0.into_iter().map(|node| {
            let name = |child: &Span| child.of(&site.text)[1..].split(['>', ' ']).next().unwrap_or_default();
            let is_operand = |child: &Span| local(name(child)) != "Annotation";
            Group { whole: Some(node.span()), members: node.children.into_iter().filter(is_operand).collect() }
        });
        groups.collect()
    }

    fn as_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal> {
        let axiom = elements(&site.text, statement).0.into_iter().next()?;
        let keyword = K::parse(axiom.local_name(&site.text))?.as_inclusion()?;
        Some(axiom.renamed(&[element_prefix(site), keyword.word()].concat()))
    }

    fn has_comment(&self, site: &Site, statement: Span) -> bool {
        xml::has_comment(&site.text, statement)
    }

    fn unit(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<String> {
        let written = term_text(&lower::statement(statement), writing.names, prefixes(site)).ok()?;
        let pieces = tokens::tokens(&written, 0).map(|token| {
            let (start, rest) = token.span.of(&written).split_at(token.name.start() - token.span.start());
            let base = &site.scope.base;
            match token.markup {
                Markup::Text => rest.to_owned(),
                _ if has_own_base(site) => {
                    [start, element_prefix(site), &rest.replace(&format!(" IRI=\"{base}#"), " IRI=\"#")].concat()
                }
                _ => [start, element_prefix(site), rest].concat(),
            }
        });
        let margin = xml::margin(site, writing);
        Some(xml::relaid(&pieces.collect::<String>(), 1, &margin, writing.step(&margin), writing))
    }

    fn lists_declarations(&self) -> bool {
        true
    }

    fn has_closing(&self) -> bool {
        true
    }

    fn cursor(&self, site: &Site, offset: usize) -> Option<Cursor> {
        let (text, spot) = (&*site.text, xml::spot(site, offset)?);
        let (span, kinds, keywords): (Span, &[Kind], Vec<&str>) = match spot {
            Spot::Name { span, depth: 0, .. } => {
                (span, &[], K::ALL.iter().filter(|it| it.is_outermost()).map(|it| it.word()).collect())
            }
            Spot::Name { span, .. } => {
                let constructors = ANY.iter().flat_map(|&kind| K::constructors(kind)).map(K::word);
                let others = ["Annotation", "Literal", "IRI", "AbbreviatedIRI"];
                (span, &[], KINDS.map(|(_, word)| word).into_iter().chain(constructors).chain(others).collect())
            }
            Spot::Value { span, attribute, tag, .. } => match attribute.of(text) {
                "datatypeIRI" => (span, &[Kind::Datatype], Vec::new()),
                "IRI" | "abbreviatedIRI" => (span, only(kind_of_word(local(tag.name.of(text)))?), Vec::new()),
                _ => return None,
            },
            Spot::Text(span, tag) if matches!(local(tag.name.of(text)), "IRI" | "AbbreviatedIRI") => {
                (span, ANY, Vec::new())
            }
            _ => return None,
        };
        let (start, form) = (span.start().min(offset), self.form(site, (offset..offset).into()));
        let keywords = keywords.into_iter().map(|word| [element_prefix(site), word].concat()).collect();
        Some(Cursor {
            typed: start..offset,
            replaced: start..span.end().max(offset),
            kinds,
            form,
            keywords,
            comment_mark: None,
        })
    }

    fn form(&self, site: &Site, mention: Span) -> Form {
        let name = match xml::spot(site, mention.start()) {
            Some(Spot::Value { attribute, .. }) => attribute,
            Some(Spot::Text(_, tag)) => tag.name,
            _ => return Form::Reference,
        };
        if local(name.of(&site.text)).eq_ignore_ascii_case("abbreviatedIRI") {
            Form::Qualified
        } else {
            Form::Reference
        }
    }

    fn spell(&self, site: &Site, iri: &str, form: Form) -> Option<String> {
        if form == Form::Qualified {
            return Prefixes::of_file(&site.scope.prefixes)
                .split(iri)
                .map(|(prefix, local)| format!("{prefix}:{local}"));
        }
        xml::reference(site, iri, if has_own_base(site) { "#" } else { "" })
    }

    fn respell(&self, site: &Site, mention: Span, iri: &str) -> Result<Proposal, String> {
        let refusal = || format!("XML cannot hold <{iri}>");
        let full = (mention, xml::reference(site, iri, mention.of(&site.text)).ok_or_else(refusal)?);
        if self.form(site, mention) == Form::Reference {
            return Ok(vec![full]);
        }
        Ok(match (self.spell(site, iri, Form::Qualified), xml::spot(site, mention.start())) {
            (Some(abbreviated), _) => vec![(mention, abbreviated)],
            (None, Some(Spot::Value { attribute, .. })) => vec![(attribute, "IRI".to_owned()), full],
            (None, _) => {
                let around = elements(&site.text, site.unit).0.into_iter().rfind(|node| node.span().covers(mention));
                let mut edits = around.ok_or_else(refusal)?.renamed(&[element_prefix(site), "IRI"].concat());
                edits.insert(1, full);
                edits
            }
        })
    }
}
