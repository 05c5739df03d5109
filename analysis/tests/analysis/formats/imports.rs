//! Files of several formats in one ontology.

use crate::fixture::{Fixture, axioms};

const DATA: &str = "@prefix : <urn:x:> .\n<urn:data> a owl:Ontology ; owl:imports <urn:schema> .\n:a :p :b .\n";

#[test]
fn an_importer_follows_the_declarations_of_its_imports() {
    for (schema, header, declaration) in [
        ("schema.dl", "ontology <urn:schema>\nprefix : <urn:x:>\n", "role p"),
        ("schema.omn", "Prefix: : <urn:x:>\nOntology: <urn:schema>\n", "ObjectProperty: p"),
        ("schema.obo", "ontology: urn:schema\nidspace: x urn:x:\n", "[Typedef]\nid: x:p"),
    ] {
        let mut fixture = Fixture::with_files(&[("data.ttl", DATA), (schema, header)]);
        fixture.open("data.ttl");
        fixture.open(schema);
        let assertion = ["ObjectPropertyAssertion(urn:x:p urn:x:a urn:x:b)"];
        fixture.append(schema, declaration);
        assert_eq!(axioms(&fixture.settled("data.ttl")), assertion, "{schema}");
        fixture.replace("data.ttl", "urn:schema", "urn:other");
        assert_eq!(axioms(&fixture.settled("data.ttl")), [""; 0], "{schema}");
        fixture.replace("data.ttl", "urn:other", "urn:schema");
        fixture.replace(schema, "urn:x:", "urn:y:");
        assert_eq!(axioms(&fixture.settled("data.ttl")), [""; 0], "{schema}");

        fixture.workspace.close(&fixture.file(schema));
        fixture.write(schema, [header, declaration].concat());
        fixture.workspace.changed_on_disk(&[fixture.file(schema)]);
        assert_eq!(axioms(&fixture.settled("data.ttl")), assertion, "{schema}");
    }
}

#[test]
fn references_and_renaming_reach_importers_in_other_formats() {
    let schema = "Prefix(:=<urn:x:>) Ontology(<urn:schema> Declaration(ObjectProperty(:p)))";
    let mut fixture = Fixture::with_files(&[("data.ttl", DATA), ("schema.ofn", schema)]);
    fixture.open("schema.ofn");
    let groups = fixture.workspace.rename(&fixture.settled("schema.ofn"), schema.find(":p").unwrap(), ":q").unwrap();
    let edits =
        groups.iter().flat_map(|(_, edits)| edits).map(|it| format!("{} {}", it.location.file.short_name(), it.text));
    assert_eq!(edits.collect::<Vec<_>>(), ["data.ttl :q", "schema.ofn :q"]);
}
