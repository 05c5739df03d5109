//! What an ontology holds, the logic that it is written in, and the OWL 2 profiles that it fits.

use std::collections::BTreeMap;

use dlsp_reasoner::textbook::TBoxShape;
use dlsp_reasoner::{Axiom, Kind, Logic, Violation, vocabulary};
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::Citation;
use crate::output::phrases::{a_kind, counted, with_code};
use crate::output::{Block, Inline, Item, Page, StatementId, Text};
use crate::reasoning::session::Session;
use crate::source::resolve::{is_anonymous, is_reserved};

/// Every string in it is literal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    pub concepts: usize,
    pub roles: usize,
    pub attributes: usize,
    pub individuals: usize,
    /// The logical axioms, assertions included.
    pub axioms: usize,
    pub assertions: usize,
    pub logic: String,
    /// Of subsumption in that logic, with a TBox of this shape.
    pub complexity: &'static str,
    /// `empty`, `acyclic`, `cyclic` or `general`.
    pub tbox: &'static str,
    /// What keeps the TBox from being acyclic.
    tbox_reason: Option<Text>,
    pub profiles: Vec<ProfileReport>,
    /// A few words on the text and the imports that could not be read, and so were not looked at.
    pub unread: Option<String>,
}

/// Whether an ontology fits one OWL 2 profile.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProfileReport {
    /// `EL`, `QL`, `RL` or `DL`.
    pub name: &'static str,
    /// How many axioms keep the ontology out of it.
    pub violation_count: usize,
    /// The first of them, each with what it has that the profile lacks.
    pub violations: Vec<(Citation, String)>,
}

impl Session {
    /// Lists at most `most` violations of each profile. Does no reasoning.
    pub fn info(&mut self, most: usize) -> Info {
        let exclusions = self.reasoner.exclusions();
        let (snapshot, ontology) = (&self.snapshot, self.reasoner.ontology());
        let logic = Logic::of(ontology, &exclusions);
        let is_own = |name| !vocabulary::is_built_in(name) && !is_anonymous(snapshot.names().iri(name));
        let entities = |kind| snapshot.entities().filter(|entity| entity.kind == kind && is_own(entity.name)).count();
        let axioms = |test: fn(&Axiom) -> bool| {
            let (own, mut seen) =
                (ontology.iter().filter(|&(id, axiom)| test(axiom) && !self.is_salvaged(id)), FxHashSet::default());
            let graph = |statement| {
                snapshot.conventions_of(statement).filter(|it| it.is_graph)?;
                Some(snapshot.closure.key(statement)?.file)
            };
            own.filter(|&(id, axiom)| graph(self.source(id)).is_none_or(|file| seen.insert((file, axiom)))).count()
        };
        let (tbox, tbox_reason) = match logic.tbox {
            TBoxShape::Empty => ("empty", None),
            TBoxShape::Acyclic => ("acyclic", None),
            TBoxShape::Cyclic(name) => ("cyclic", Some(Text::new(snapshot.link(name)).then(" depends on itself"))),
            TBoxShape::General(axiom) => {
                let reason = |it: Citation| Text::new(it.code()).then(format!(" ({}) cannot be unfolded", it.place()));
                ("general", self.citation(axiom).map(reason))
            }
        };
        let describe = |it: &Violation| Some((self.citation(it.axiom)?, [it.construct, it.place].concat()));
        let misnamed = self.misnamed();
        let profiles = logic.profiles.iter().map(|(profile, violations)| {
            let is_own =
                |it: &&Violation| !self.is_salvaged(it.axiom) && !misnamed.contains_key(&self.source(it.axiom));
            let of_names =
                misnamed.iter().filter_map(|(&statement, what)| Some((snapshot.cite(statement)?, what.clone())));
            ProfileReport {
                name: profile.as_str(),
                violation_count: misnamed.len() + violations.iter().filter(is_own).count(),
                violations: of_names.chain(violations.iter().filter(is_own).filter_map(describe)).take(most).collect(),
            }
        });
        Info {
            concepts: entities(Kind::Concept),
            roles: entities(Kind::Role),
            attributes: entities(Kind::Attribute),
            individuals: entities(Kind::Individual),
            axioms: axioms(Axiom::is_logical),
            assertions: axioms(Axiom::is_assertion),
            profiles: profiles.collect(),
            logic: logic.name,
            complexity: logic.complexity,
            tbox,
            tbox_reason,
            unread: snapshot.left_out_in_short(),
        }
    }
}

impl Session {
    /// The statements that use a name as OWL 2 DL, and so each profile, forbids. For an illegal pun, one for each name.
    fn misnamed(&self) -> BTreeMap<StatementId, String> {
        let (snapshot, mut found) = (&self.snapshot, BTreeMap::new());
        for &name in snapshot.closure.conflicts.iter() {
            let Some([one, other]) = snapshot.closure.evidence(name).conflict() else { continue };
            let mut uses = snapshot.occurrences_of(name).into_iter().filter(|it| it.kind == Some(other));
            let what = format!("{} that is also {}", a_kind(other), a_kind(one));
            found.extend(uses.next().map(|it| (it.statement, what)));
        }
        for entity in snapshot.entities().filter(|&it| is_reserved(it, snapshot.names())) {
            let uses = snapshot.occurrences_of(entity.name).into_iter().filter(|it| it.kind == Some(entity.kind));
            let stated = uses.filter(|it| snapshot.meaning(it.statement).is_some_and(|it| !it.is_test()));
            found.extend(stated.map(|it| (it.statement, format!("reserved vocabulary as {}", a_kind(entity.kind)))));
        }
        found
    }
}

impl Info {
    /// One list of all of it.
    pub fn page(&self) -> Page {
        let line =
            |heading: &str, text: String| Text::new(Inline::Strong(format!("{heading}:"))).then(format!(" {text}"));
        let kinds = [
            (self.concepts, "concept"),
            (self.roles, "role"),
            (self.attributes, "attribute"),
            (self.individuals, "individual"),
        ];
        let mut tbox = line("TBox", self.tbox.into());
        tbox.0
            .extend(self.tbox_reason.iter().flat_map(|reason| [", since ".into()].into_iter().chain(reason.0.clone())));
        let facts = [
            line("Names", kinds.map(|(count, noun)| counted(count, noun)).join(", ")),
            line("Axioms", format!("{}, with {}", self.axioms, counted(self.assertions, "assertion"))),
            line("Logic", self.logic.clone()),
            tbox,
            line("Complexity", format!("subsumption is {}, in the worst case", self.complexity)),
        ];
        let profile = |profile: &ProfileReport| {
            let verdict = match profile.violation_count {
                0 => "yes".into(),
                count => format!("no, because of {}", counted(count, "axiom")),
            };
            let violation = |(axiom, what): &(Citation, String)| {
                let text = Text::new(axiom.code()).then(format!(" ({}) has ", axiom.place()));
                Item::from(Text([text.0, with_code(what).0].concat()))
            };
            let rest = profile.violation_count - profile.violations.len();
            let more = (rest > 0).then(|| Text::new(format!("and {rest} more")).into());
            let children = profile.violations.iter().map(violation).chain(more).collect();
            Item { text: line(&format!("OWL 2 {}", profile.name), verdict), children }
        };
        Page(vec![Block::Bullets(facts.into_iter().map(Item::from).chain(self.profiles.iter().map(profile)).collect())])
    }
}
