//! A concept with its ancestors, its children, and the concepts that its existential restrictions lead to.

use dlsp_reasoner::{Bound, Concept, Name, Order, Role, Taxonomy, vocabulary};

use crate::ontology::snapshot::Snapshot;
use crate::output::{Block, Edge, Graph, Item, Node, Page, Text, Tone, View, ViewRequest};
use crate::source::resolve::Query;

/// Of each kind of neighbour. The graph stays readable, and the page lists the rest.
const MOST_DRAWN: usize = 12;
const MOST_LISTED: usize = 500;

impl Snapshot {
    pub(super) fn neighbourhood(&mut self, request: &ViewRequest) -> Result<View, String> {
        let concept = match &request.question {
            Some(question) => match self.parse_query(question)? {
                Query::Concept(concept) => concept.as_name(),
                Query::Axiom(_) => None,
            },
            None => self.occurrence_at(request.offset).map(|occurrence| occurrence.name),
        };
        let taxonomy = self.taxonomy().ok_or("The reasoner has not classified the ontology yet.")?;
        let concept =
            concept.filter(|&name| taxonomy.contains(name)).ok_or("Put the cursor on the name of a concept.")?;
        let neighbourhood = Neighbourhood { snapshot: self, taxonomy, concept, links: self.links_from(concept) };
        let title = format!("Neighbourhood of {}", self.display(concept));
        Ok(View { title, page: neighbourhood.page(), graph: Some(neighbourhood.graph()), underlined: Vec::new() })
    }

    /// Each `r` and `B` for which the concept is stated to have an `r` in `B`.
    fn links_from(&self, concept: Name) -> Vec<(Role, Name)> {
        let mut links = Vec::new();
        for conjunct in self.stated_conjuncts(concept) {
            if let Concept::Exists(role, filler) | Concept::Count(Bound::AtLeast | Bound::Exactly, 1.., role, filler) =
                conjunct
            {
                links.extend(filler.as_name().filter(|&name| name != vocabulary::THING).map(|name| (*role, name)));
            }
        }
        links.order_by_cached_key(|&(role, filler)| (self.display(role.name), role.is_inverse, self.display(filler)));
        links.dedup();
        links
    }
}

struct Neighbourhood<'a> {
    snapshot: &'a Snapshot,
    taxonomy: &'a Taxonomy,
    concept: Name,
    links: Vec<(Role, Name)>,
}

impl Neighbourhood<'_> {
    fn children(&self) -> Vec<Name> {
        let mut children = self.taxonomy.children(self.concept).to_vec();
        children.order_by_cached_key(|&child| self.snapshot.display(child));
        children
    }

    fn page(&self) -> Page {
        let Self { snapshot, taxonomy, concept, .. } = *self;
        let mut page = Page::default();
        if let Some(caveat) = snapshot.hierarchy_caveat() {
            page.paragraph(Text::new(caveat));
        }
        if taxonomy.is_unsatisfiable(concept) {
            page.paragraph(Text::new(snapshot.link(concept)).then(" is unsatisfiable: it can have no instances."));
        }
        let entry =
            |name, is_inferred| Text::new(snapshot.link(name)).then(if is_inferred { " (inferred)" } else { "" });
        let equivalents = self.equivalents(concept).map(|name| entry(name, false));
        let inferred = snapshot.inferred_edges_from(concept);
        let parents = taxonomy.parents(concept).iter().map(|up| entry(*up, inferred.contains(up)));
        let children = self.children().into_iter().map(|down| entry(down, snapshot.is_inferred_edge(down, concept)));
        let links =
            self.links.iter().map(|&(role, to)| Text::new(snapshot.display_role(role) + " → ").then(snapshot.link(to)));
        section(&mut page, "Equivalent to", self.equivalents(concept).count(), equivalents);
        section(&mut page, "Parents", parents.len(), parents);
        section(&mut page, "Children", children.len(), children);
        section(&mut page, "Related to", links.len(), links);
        page
    }

    fn equivalents(&self, name: Name) -> impl Iterator<Item = Name> {
        let group = if self.taxonomy.is_unsatisfiable(name) { &[] } else { self.taxonomy.group(name) };
        group.iter().copied().filter(move |&other| other != name)
    }

    fn graph(&self) -> Graph {
        let mut drawing =
            Drawing { around: self, graph: Graph { upward: true, ..Graph::default() }, drawn: Vec::new() };
        let centre = drawing.node(self.concept);
        let ancestors = self.taxonomy.ancestors(self.concept).into_iter().filter(|&name| name != vocabulary::THING);
        let above: Vec<Name> = std::iter::once(self.concept).chain(ancestors.take(MOST_DRAWN)).collect();
        for &name in &above {
            for &parent in self.taxonomy.parents(name).iter().filter(|parent| above.contains(parent)) {
                drawing.inclusion(name, parent);
            }
        }
        let children = self.children();
        for &child in children.iter().take(MOST_DRAWN) {
            drawing.inclusion(child, self.concept);
        }
        for &(role, filler) in self.links.iter().take(MOST_DRAWN) {
            let to = drawing.node(filler);
            drawing.graph.edges.push(Edge { from: centre, to, label: self.snapshot.display_role(role), dashed: false });
        }
        let mut graph = drawing.graph;
        if children.len() > MOST_DRAWN {
            graph.edges.push(Edge { from: graph.nodes.len(), to: centre, ..Edge::default() });
            let title = format!("{} more", children.len() - MOST_DRAWN);
            graph.nodes.push(Node { title, tone: Tone::Muted, ..Node::default() });
        }
        graph
    }
}

fn section(page: &mut Page, heading: &str, count: usize, entries: impl Iterator<Item = Text>) {
    if count == 0 {
        return;
    }
    let rest = (count > MOST_LISTED).then(|| Text::new(format!("and {} more", count - MOST_LISTED)));
    page.push(Block::Heading(Text::new(heading)));
    page.push(Block::Bullets(entries.take(MOST_LISTED).chain(rest).map(Item::from).collect()));
}

struct Drawing<'a> {
    around: &'a Neighbourhood<'a>,
    graph: Graph,
    /// The name of each node.
    drawn: Vec<Name>,
}

impl Drawing<'_> {
    fn node(&mut self, name: Name) -> usize {
        if let Some(index) = self.drawn.iter().position(|&other| other == name) {
            return index;
        }
        let Neighbourhood { snapshot, taxonomy, concept, .. } = *self.around;
        let tone = match name {
            _ if taxonomy.is_unsatisfiable(name) => Tone::Error,
            _ if name == concept => Tone::Focus,
            _ => Tone::Plain,
        };
        let equivalents = self.around.equivalents(name).take(MOST_DRAWN);
        self.graph.nodes.push(Node {
            title: snapshot.display(name),
            details: equivalents.map(|other| format!("≡ {}", snapshot.display(other))).collect(),
            tone,
            location: snapshot.definition(name).map(|definition| definition.location),
        });
        self.drawn.push(name);
        self.drawn.len() - 1
    }

    /// Dashed when it is inferred.
    fn inclusion(&mut self, child: Name, parent: Name) {
        let dashed = self.around.snapshot.is_inferred_edge(child, parent);
        let edge = Edge { from: self.node(child), to: self.node(parent), label: String::new(), dashed };
        self.graph.edges.push(edge);
    }
}
