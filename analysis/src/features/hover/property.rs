//! The hover on a role, an attribute or a datatype: hierarchy, domain, range and characteristics.

use dlsp_reasoner::{Axiom, Kind, Name, Role, RoleProperty, vocabulary};

use super::{Facts, LISTED, equivalents, members};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{noun, shorten};
use crate::output::print::property_keyword;
use crate::output::{Inline, Text};

/// What the axioms say of one role or attribute.
#[derive(Default)]
struct Stated {
    above: Vec<Name>,
    inverses: Vec<Name>,
    domains: Vec<Inline>,
    ranges: Vec<Inline>,
    characteristics: Vec<RoleProperty>,
    definitions: Vec<Inline>,
}

/// The domains or the ranges.
type Side = fn(&Stated) -> &[Inline];

impl Snapshot {
    pub(super) fn property_facts(&self, name: Name, kind: Kind) -> Facts {
        let (mut facts, own) = (Facts::default(), self.stated(name));
        let (taxonomy, noun) = (self.taxonomy_of(kind), format!("{}s", noun(kind)));
        let mut inherited = Vec::new();
        match taxonomy.filter(|taxonomy| taxonomy.contains(name)) {
            Some(taxonomy) if taxonomy.is_unsatisfiable(name) => {
                facts.text("Unsatisfiable", Text::new("it relates nothing"))
            }
            Some(taxonomy) => {
                let mut parents = members(taxonomy, taxonomy.parents(name));
                parents.retain(|&parent| !vocabulary::is_built_in(parent));
                facts.names(self, "Equivalent to", equivalents(taxonomy, name), |it| own.above.contains(&it));
                facts.names(self, &format!("Super{noun}"), parents, |it| own.above.contains(&it));
                facts.names(self, &format!("Sub{noun}"), members(taxonomy, taxonomy.children(name)), |_| true);
                let above = equivalents(taxonomy, name).into_iter().chain(members(taxonomy, &taxonomy.ancestors(name)));
                inherited.extend(above.take(LISTED).map(|other| (other, self.stated(other))));
            }
            None => facts.names(self, &format!("Stated super{noun}"), own.above.clone(), |_| true),
        }
        facts.names(self, "Inverse of", own.inverses.clone(), |_| true);

        // A domain or range holds for every role below, and an inverse has the two exchanged.
        let exchange = |it: Stated| Stated { domains: it.ranges, ranges: it.domains, ..Stated::default() };
        inherited.extend(own.inverses.iter().take(LISTED).map(|&inverse| (inverse, exchange(self.stated(inverse)))));
        let sides: [(_, Side); 2] = [("Domain", |it| &it.domains), ("Range", |it| &it.ranges)];
        for (title, side) in sides {
            let text = self.with_inherited(&own, &inherited, side);
            if !text.0.is_empty() {
                facts.text(title, text);
            }
        }
        let keywords = own.characteristics.iter().map(|&it| property_keyword(it).into());
        facts.inlines("Characteristics", keywords.collect());
        facts.inlines("Defined by", own.definitions);
        facts
    }

    /// A role's own domains or ranges, and then the others, each with the role that it comes from.
    fn with_inherited(&self, own: &Stated, inherited: &[(Name, Stated)], side: Side) -> Text {
        let mut text = Text::default().then_all(side(own).iter().cloned(), ", ");
        for (source, stated) in inherited {
            for concept in side(stated) {
                if text.0.iter().all(|shown| shown.as_str() != concept.as_str()) {
                    text = if text.0.is_empty() { text } else { text.then(", ") };
                    text = text.then(concept.clone()).then(" (from ").then(self.link(*source)).then(")");
                }
            }
        }
        text
    }

    fn stated(&self, name: Name) -> Stated {
        let (mut stated, own) = (Stated::default(), Role::named(name));
        let concept = |concept: &dlsp_reasoner::Concept| match concept.as_name() {
            Some(name) => self.link(name),
            None => Inline::code(shorten(self.display_concept(concept))),
        };
        let whole = |axiom| Inline::code(shorten(self.display_axiom(axiom)));
        for axiom in self.axioms_about(name) {
            match axiom {
                Axiom::SubRole(sub, sup) if *sub == own && !sup.is_inverse => stated.above.push(sup.name),
                Axiom::SubAttribute(sub, sup) if *sub == name => stated.above.push(*sup),
                Axiom::EquivalentAttributes(names) => stated.above.extend(names.iter().filter(|&&it| it != name)),
                Axiom::EquivalentRoles(roles) => {
                    let is_inverse = roles.contains(&own.inverse());
                    for other in roles.iter().filter(|other| other.name != name) {
                        if other.is_inverse == is_inverse { &mut stated.above } else { &mut stated.inverses }
                            .push(other.name);
                    }
                }
                Axiom::InverseRoles(first, second) if first.is_inverse == second.is_inverse => {
                    stated.inverses.push(if first.name == name { second.name } else { first.name });
                }
                Axiom::RoleDomain(role, it) if *role == own => stated.domains.push(concept(it)),
                Axiom::RoleRange(role, it) if *role == own.inverse() => stated.domains.push(concept(it)),
                Axiom::RoleRange(role, it) | Axiom::RoleDomain(role, it) if role.name == name => {
                    stated.ranges.push(concept(it))
                }
                Axiom::AttributeDomain(attribute, it) if *attribute == name => stated.domains.push(concept(it)),
                Axiom::AttributeRange(attribute, range) if *attribute == name => {
                    stated.ranges.push(Inline::code(shorten(self.display_range(range))));
                }
                Axiom::RoleProperty(property, role) => stated.characteristics.push(match (property, role.is_inverse) {
                    (RoleProperty::Functional, true) => RoleProperty::InverseFunctional,
                    (RoleProperty::InverseFunctional, true) => RoleProperty::Functional,
                    _ => *property,
                }),
                Axiom::FunctionalAttribute(_) => stated.characteristics.push(RoleProperty::Functional),
                Axiom::SubRoleChain(_, sup) if sup.name == name => stated.definitions.push(whole(axiom)),
                Axiom::DatatypeDefinition(defined, _) if *defined == name => stated.definitions.push(whole(axiom)),
                _ => {}
            }
        }
        stated.characteristics.sort_unstable();
        stated.characteristics.dedup();
        [&mut stated.domains, &mut stated.ranges, &mut stated.definitions]
            .into_iter()
            .for_each(|it| it.truncate(LISTED));
        stated
    }
}
