//! Editing RDF/XML.

use dlsp_reasoner::{Kind, vocabulary};

use super::{inclusion, object_kinds, words};
use crate::Statement;
use crate::editing::{ANY, Cursor, Editor, Form, Group, PROPERTIES, Proposal, Site, Writing};
use crate::prefixes::{Prefixes, STANDARD};
use crate::rdf::write::{Fragment, split_for_element};
use crate::span::Span;
use crate::xml::editing::{self as xml, Node, Spot, elements, local};
use crate::xml::tokens::{self, Token};

pub(crate) struct Editing;

/// The IRI that the name of an element stands for.
fn iri(site: &Site, name: &str) -> String {
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    [site.scope.namespace(prefix).unwrap_or_default(), local].concat()
}

/// Gives the outermost elements of a text the namespaces that they need and the root does not declare.
fn with_namespaces(site: &Site, written: &str, bindings: &[(String, &str)]) -> Option<String> {
    let (mut text, mut end) = (String::new(), 0);
    for node in elements(written, (0..written.len()).into()).0.iter().filter(|node| node.parent.is_none()) {
        text.push_str(&written[end..node.open.name.end()]);
        end = node.open.name.end();
        let is_used =
            |prefix: &str| ['<', ' '].iter().any(|it| node.span().of(written).contains(&format!("{it}{prefix}:")));
        for (prefix, namespace) in bindings.iter().filter(|(prefix, _)| !prefix.is_empty() && is_used(prefix)) {
            if site.scope.xml.namespaces.get(prefix).is_none_or(|own| own != namespace) {
                crate::xml::attribute(&format!("xmlns:{prefix}"), namespace, &mut text).ok()?;
            }
        }
    }
    Some(text + &written[end..])
}

/// The file's prefixes, and the standard ones that it lacks.
fn prefixes<'s>(site: &'s Site) -> Prefixes<'s> {
    let own = &site.scope.xml.namespaces;
    let is_lacking = |&(prefix, iri): &(&str, &str)| {
        !own.contains_key(prefix) && (prefix == "rdf" || own.iter().all(|(other, it)| other.is_empty() || it != iri))
    };
    Prefixes::of_file(
        own.iter().map(|(prefix, iri)| (&**prefix, &**iri)).chain(STANDARD.into_iter().filter(is_lacking)),
    )
}

/// Moves the descriptions of named nodes out of an element that is cut, to the end of the unit.
fn hoisted(site: &Site, nodes: &[Node], cut: Span, is_wanted: impl Fn(&Node) -> bool) -> (Span, String) {
    let (text, mut moved, mut end) = (&*site.text, String::new(), cut.start + 1);
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    for node in nodes.iter().filter(|node| cut.covers(node.span()) && is_wanted(node)) {
        let is_named = node.attribute(text, "about").or(node.attribute(text, "ID")).is_some();
        let says_something = node.local_name(text) != "Description" || !node.children.is_empty();
        if node.span().start >= end && is_named && says_something {
            moved.extend([line_end, site.margin(), node.span().of(text)]);
            end = node.span().end;
        }
    }
    site.insert(site.end_of_code(site.unit.end()), moved)
}

impl Editor for Editing {
    fn cuts(&self, site: &Site, statement: Span) -> Vec<Proposal> {
        let (text, (nodes, _)) = (&*site.text, elements(&site.text, site.unit));
        let description = self.spell(site, &[vocabulary::RDF, "Description"].concat(), Form::Qualified);
        let typed = nodes.iter().find(|node| node.open.span == statement && node.attribute(text, "resource").is_none());
        let untyped = typed.zip(description).map(|(node, description)| node.renamed(&description));
        // A statement that has the whole unit for its place may be any of the properties there.
        let properties = nodes.first().filter(|_| statement == site.unit).map_or(&[][..], |node| &node.children);
        let cuts = std::iter::once(&statement).chain(properties).flat_map(|&span| {
            let kept: [fn(&Node) -> bool; 3] = [|_| false, |node| !node.children.is_empty(), |_| true];
            let mut cuts = Vec::from(kept.map(|is_kept| vec![site.cut(span), hoisted(site, &nodes, span, is_kept)]));
            cuts.iter_mut().for_each(|cut| cut.retain(|(span, text)| span.start < span.end || !text.is_empty()));
            cuts.dedup();
            cuts
        });
        untyped.into_iter().chain(cuts).collect()
    }

    fn groups(&self, site: &Site, statement: Span) -> Vec<Group> {
        let (nodes, _) = elements(&site.text, statement);
        let lists = nodes.iter().filter(|node| node.attribute(&site.text, "parseType").is_some());
        let whole = |list: &Node| list.parent.map_or(list.span(), |parent| nodes[parent].span());
        lists.map(|list| Group { whole: Some(whole(list)), members: list.children.clone() }).collect()
    }

    fn as_inclusion(&self, site: &Site, statement: Span) -> Option<Proposal> {
        let property = elements(&site.text, statement).0.into_iter().next()?;
        Some(property.renamed(&self.spell(site, inclusion(property.local_name(&site.text))?, Form::Qualified)?))
    }

    fn has_comment(&self, site: &Site, statement: Span) -> bool {
        xml::has_comment(&site.text, statement)
    }

    fn clause(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<Proposal> {
        let (text, (nodes, _)) = (&*site.text, elements(&site.text, site.unit));
        let (node, margin) = (nodes.first()?, site.margin());
        let (own, others, bindings) = Fragment::new(statement, writing).xml_properties(&prefixes(site))?;
        let step = writing.step(margin);
        let indentation = node.children.iter().find_map(|child| site.indentation(child.start()));
        let indentation = indentation.map_or([margin, step].concat(), str::to_owned);
        let own = xml::relaid(&with_namespaces(site, &own, &bindings)?, 2, &indentation, step, writing);
        let name = tokens::token(own.trim_start(), 0)?.name.of(own.trim_start());
        let same = nodes.iter().rfind(|it| it.parent == Some(0) && it.open.name.of(text) == name).map(Node::span);
        let (end, tag) = ([writing.line_end, margin].concat(), node.open.span);
        let mut edits = vec![match (same.or(node.children.last().copied()), node.close) {
            (Some(last), _) => site.insert(site.end_of_code(last.end()), own),
            (None, Some(close)) => ((tag.end()..close.span.start()).into(), own + &end),
            (None, None) => {
                let mark = text[..tag.end() - "/>".len()].trim_end().len()..tag.end();
                (mark.into(), format!(">{own}{end}</{}>", node.open.name.of(text)))
            }
        }];
        let others = xml::relaid(&with_namespaces(site, &others, &bindings)?, 1, margin, step, writing);
        edits.extend((!others.is_empty()).then(|| site.after_unit(&others, writing)));
        Some(edits)
    }

    fn unit(&self, site: &Site, statement: &Statement, writing: &Writing) -> Option<String> {
        let ((written, bindings), margin) =
            (Fragment::new(statement, writing).xml(&prefixes(site))?, xml::margin(site, writing));
        Some(xml::relaid(&with_namespaces(site, &written, &bindings)?, 1, &margin, writing.step(&margin), writing))
    }

    fn has_closing(&self) -> bool {
        true
    }

    fn cursor(&self, site: &Site, offset: usize) -> Option<Cursor> {
        let text = &*site.text;
        let kinds_under = |tag: Token| object_kinds(&iri(site, tag.name.of(text)));
        let spelled = |are_types, form| words(are_types).filter_map(move |iri| self.spell(site, &iri, form));
        let (span, form, kinds, keywords): (_, _, &[Kind], Vec<String>) = match xml::spot(site, offset)? {
            Spot::Name { span, .. } if text[..span.start()].ends_with('/') => return None,
            Spot::Name { span, depth, parent } => {
                let is_resource = |tag: Token| tag.span.of(text).contains("parseType=\"Resource\"");
                let is_node = depth % 2 == 0 && !parent.is_some_and(is_resource);
                let kinds: &[Kind] = if is_node { &[Kind::Concept] } else { PROPERTIES };
                (span, Form::Qualified, kinds, spelled(is_node, Form::Qualified).collect())
            }
            Spot::Value { span, attribute, tag, parent } => match local(attribute.of(text)) {
                "resource" if local(tag.name.of(text)) == "type" => {
                    (span, Form::Reference, kinds_under(tag), spelled(true, Form::Reference).collect())
                }
                "resource" => (span, Form::Reference, kinds_under(tag), Vec::new()),
                "about" => (span, Form::Reference, parent.map_or(ANY, kinds_under), Vec::new()),
                "datatype" => (span, Form::Reference, &[Kind::Datatype], Vec::new()),
                _ => return None,
            },
            Spot::AttributeName | Spot::Text(..) => return None,
        };
        Some(Cursor { typed: span.start()..offset, replaced: span.range(), kinds, form, keywords, comment_mark: None })
    }

    fn form(&self, site: &Site, mention: Span) -> Form {
        match xml::spot(site, mention.start()) {
            Some(Spot::Value { attribute, .. }) if local(attribute.of(&site.text)) == "ID" => Form::Fragment,
            Some(Spot::Name { .. } | Spot::AttributeName) => Form::Qualified,
            _ => Form::Reference,
        }
    }

    fn spell(&self, site: &Site, iri: &str, form: Form) -> Option<String> {
        match form {
            Form::Qualified => {
                let spellings = site.scope.xml.namespaces.iter().filter_map(|(prefix, namespace)| {
                    let local = iri.strip_prefix(namespace).filter(|local| is_xml_name(local))?;
                    Some(if prefix.is_empty() { local.to_owned() } else { format!("{prefix}:{local}") })
                });
                // An attribute needs a prefix.
                spellings.min_by_key(|it| (!it.contains(':'), it.len(), it.clone()))
            }
            Form::Fragment => {
                xml::reference(site, iri, "#")?.strip_prefix('#').filter(|it| is_xml_name(it)).map(Into::into)
            }
            _ => xml::reference(site, iri, xml::usual_reference(site)),
        }
    }

    fn respell(&self, site: &Site, mention: Span, iri: &str) -> Result<Proposal, String> {
        let (text, form) = (&*site.text, self.form(site, mention));
        let full = || xml::reference(site, iri, mention.of(text)).ok_or_else(|| format!("XML cannot hold <{iri}>"));
        // An element has its name in two tags.
        let in_both_tags = |name: String| {
            let has_it = |node: &Node| [Some(node.open), node.close].iter().flatten().any(|tag| tag.name == mention);
            let element = elements(text, site.unit).0.into_iter().find(has_it);
            element.map_or_else(|| vec![(mention, name.clone())], |element| element.renamed(&name))
        };
        Ok(match (form, self.spell(site, iri, form), xml::spot(site, mention.start())) {
            (Form::Reference, ..) => vec![(mention, full()?)],
            (_, Some(name), Some(Spot::AttributeName)) if !name.contains(':') => return Err(needs_prefix(iri)),
            // One of the default namespace stays so.
            (Form::Qualified, Some(_), _)
                if !mention.of(text).contains(':')
                    && let Some(local) = site.scope.namespace("").and_then(|it| iri.strip_prefix(it))
                    && is_xml_name(local) =>
            {
                in_both_tags(local.to_owned())
            }
            (_, Some(name), _) => in_both_tags(name),
            (Form::Fragment, None, Some(Spot::Value { attribute, .. })) => {
                vec![(attribute, attribute.of(text).replace("ID", "about")), (mention, full()?)]
            }
            _ => return Err(needs_prefix(iri)),
        })
    }
}

fn needs_prefix(iri: &str) -> String {
    format!("it is the name of an element, and the root element has no namespace that makes <{iri}> one")
}

fn is_xml_name(local: &str) -> bool {
    split_for_element(&format!("#{local}")).is_some_and(|(_, own)| own == local)
}
