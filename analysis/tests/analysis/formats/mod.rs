//! The editor's features in each OWL format. For a longer run, set `DLSP_LIVE_ROUNDS` to the number of seeds.

mod features;
mod imports;
mod properties;

use dlsp_analysis::{CodeAction, Options, Session};

use crate::fixture::Fixture;

const ZOO: &str = r#"ontology <http://purl.obolibrary.org/obo/z.owl>
prefix : <http://purl.obolibrary.org/obo/>
prefix oio: <http://www.geneontology.org/formats/oboInOwl#>
annotation oio:hasExactSynonym
concept Z_1 @label "animal"
concept Z_2 @label "bird" @oio:hasExactSynonym "fowl"
concept Z_3 @label "fish"
concept Z_4 @label "predator"
concept Z_5 @label "heron"
role Z_9 @label "eats"
Z_2 ⊑ Z_1
Z_3 ⊑ Z_1
disjoint Z_2, Z_3
Z_4 ≡ Z_1 ⊓ ∃Z_9.Z_1
Z_5 ⊑ Z_2
Z_5 ⊑ ∃Z_9.Z_3
"#;

const ZOO_IN_OBO: &str = r#"format-version: 1.4
ontology: z

[Term]
id: Z:1
name: animal

[Term]
id: Z:2
name: bird
synonym: "fowl" EXACT []
is_a: Z:1 ! animal
disjoint_from: Z:3 ! fish

[Term]
id: Z:3
name: fish
is_a: Z:1 ! animal

[Term]
id: Z:4
name: predator
intersection_of: Z:1 ! animal
intersection_of: Z:9 Z:1 ! animal

[Term]
id: Z:5
name: heron
is_a: Z:2 ! bird
relationship: Z:9 Z:3 ! fish

[Typedef]
id: Z:9
name: eats
"#;

/// All but OBO, which is not written.
const WRITTEN: [&str; 6] = ["z.ttl", "z.nt", "z.omn", "z.ofn", "z.rdf", "z.owx"];

fn rounds() -> u64 {
    std::env::var("DLSP_LIVE_ROUNDS").map_or(2, |rounds| rounds.parse().unwrap())
}

fn converted(text: &str, name: &str) -> String {
    Session::from_text(text, &Options::default()).convert(name.as_ref(), false).unwrap().text
}

fn opened(name: &str, text: &str) -> Fixture {
    let mut fixture = Fixture::with_files(&[(name, text)]);
    fixture.open(name);
    fixture
}

/// The zoo in each format, open.
fn zoos() -> impl Iterator<Item = (&'static str, Fixture)> {
    let texts = WRITTEN.into_iter().map(|name| (name, converted(ZOO, name))).chain([("z.obo", ZOO_IN_OBO.into())]);
    texts.map(|(name, text)| (name, opened(name, &text)))
}

impl Fixture {
    /// Within the first or the last mention of the term with a number.
    fn term(&self, name: &str, number: u8, is_last: bool) -> usize {
        let (text, id) = (self.text(name), format!("Z{}{number}", if name.ends_with("obo") { ':' } else { '_' }));
        if is_last { text.rfind(&id) } else { text.find(&id) }.unwrap() + 2
    }

    fn action_in(&self, name: &str, offset: usize, title: &str) -> CodeAction {
        let all = self.settled(name).code_actions(offset..offset);
        all.iter().find(|it| it.title.starts_with(title)).unwrap_or_else(|| panic!("{name}: {all:#?}")).clone()
    }
}
