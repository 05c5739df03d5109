//! What a statement of any format says: the names that it mentions, and its meaning.

use dlsp_owl::{Content, Value};
use dlsp_reasoner::{Axiom, Name, Names};
use dlsp_syntax::StatementKind;
use dlsp_syntax::ast::{self, AxiomKind, NameForm};
use smallvec::{SmallVec, smallvec};

use super::Written;
use super::resolve::{
    Kinds, Meaning, Mention, Resolver, Scope, Usage, is_question, meaning_of_rule, note_usages, obo_iri,
};

pub(crate) type Mentions = SmallVec<[Mention; 3]>;

impl Written<'_> {
    /// The first step to its mentions: interns the names that its reader has not. `quoted` is given each label that
    /// stands for a name. `buffer` is scratch space.
    pub(crate) fn intern_names(
        self,
        scope: &Scope,
        names: &mut Names,
        buffer: &mut String,
        mut quoted: impl FnMut(&str),
    ) -> Mentions {
        let mut mentions = Mentions::new();
        let Self::Dl(statement) = self else { return mentions };
        for form in statement.names().map(|name| name.form()) {
            if let NameForm::Label(text) = &form {
                quoted(text);
            }
            let name = scope.expand(&form, buffer).map(|iri| names.intern(iri));
            let as_obo_id = || obo_iri(&form).filter(|_| is_question(statement));
            mentions.push(Mention::new(name.or_else(|| as_obo_id().map(|iri| names.intern(&iri)))));
        }
        // The names in the string of a rule have no place of their own, and come last.
        if let (StatementKind::Rule(text), None) = (statement.kind(), statement.clause())
            && let Ok(rule) = dlsp_owl::rule_from_functional(&text, names)
        {
            mentions.extend(owl_mentions(&Content::Rule(rule.into()), names));
        }
        mentions
    }

    /// The second step, which many statements can take at once: gives each mention its usage.
    pub(crate) fn complete_mentions(self, mentions: &mut Mentions, names: &Names) {
        match self {
            Self::Dl(statement) => note_usages(statement, mentions, names),
            Self::Owl(statement) => *mentions = owl_mentions(&statement.statement.content, names),
        }
    }

    /// Has each label that stands for a name mention what `resolve` gives for it.
    pub(crate) fn resolve_labels(self, mentions: &mut Mentions, names: &Names, resolve: impl Fn(&str) -> Option<Name>) {
        let Self::Dl(statement) = self else { return };
        for (name, mention) in statement.names().zip(mentions.iter_mut()) {
            *mention = Mention::new(match is_label(name).then(|| name.form()) {
                Some(NameForm::Label(text)) => resolve(&text),
                _ => mention.resolved(),
            });
        }
        note_usages(statement, mentions, names);
    }

    /// The meaning, and whether there is something to report.
    pub(crate) fn meaning(self, mentions: &[Mention], names: &Names, kinds: &Kinds) -> (Meaning, bool) {
        match self {
            Self::Owl(statement) => match &statement.statement.content {
                Content::Axiom(axiom) => (Meaning::Axioms(smallvec![axiom.clone()]), false),
                Content::Rule(rule) => meaning_of_rule(rule, &statement.statement.annotations, names)
                    .map_or((Meaning::Nothing, true), |meaning| (meaning, false)),
                _ => (Meaning::Nothing, false),
            },
            Self::Dl(statement) if statement.error().is_some() => (Meaning::Nothing, false),
            Self::Dl(statement) => match Resolver::new(statement, mentions, names, kinds).meaning() {
                Ok(meaning) => (meaning, mentions.iter().any(|it| it.usage == Usage::Unresolved)),
                Err(_) => (Meaning::Nothing, true),
            },
        }
    }

    /// Whether it would add nothing to the ontology, whatever it means.
    pub(crate) fn is_question(self) -> bool {
        self.syntax().is_some_and(is_question)
    }

    /// Whether it puts one annotation property under another, if that is what its two names are. One that has a label
    /// for a name does not count, so that labels have no cycles.
    pub(crate) fn may_include_annotation_property(self) -> bool {
        match self {
            Self::Owl(statement) => matches!(statement.statement.content, Content::SubAnnotationProperty(..)),
            Self::Dl(statement) => {
                matches!(statement.kind(), StatementKind::Axiom(axiom) if matches!(axiom.kind(), AxiomKind::Sub(..)))
                    && !statement.names().any(is_label)
            }
        }
    }
}

/// Whether it is written as a quoted label.
pub(super) fn is_label(name: ast::Name<'_>) -> bool {
    name.text().starts_with(['\'', '‘', '’'])
}

/// In OWL every name has its kind beside it.
fn owl_mentions(content: &Content, names: &Names) -> Mentions {
    let mut mentions = Mentions::new();
    match content {
        Content::Axiom(axiom) => {
            let usage = if matches!(**axiom, Axiom::Declaration(_)) { Usage::Declared } else { Usage::Used };
            axiom
                .for_each_entity(&mut |entity| mentions.push(Mention { name: entity.name, usage: usage(entity.kind) }));
        }
        Content::Rule(rule) => Axiom::from(&rule.to_implication(names)).for_each_entity(&mut |entity| {
            mentions.push(Mention { name: entity.name, usage: Usage::Used(entity.kind) })
        }),
        &Content::Annotation { subject, property, ref value } => {
            mentions.extend([Mention { name: subject, usage: Usage::Annotated }, Mention::new(Some(property))]);
            mentions.extend(if let &Value::Name(name) = value { Some(Mention::new(Some(name))) } else { None });
        }
        &(Content::SubAnnotationProperty(sub, sup)
        | Content::AnnotationDomain(sub, sup)
        | Content::AnnotationRange(sub, sup)) => mentions.extend([sub, sup].map(|it| Mention::new(Some(it)))),
    }
    mentions
}
