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
fn renaming_reaches_the_texts_by_which_obo_refers_to_a_term() {
    let obo = "format-version: 1.2\n\n[Term]\nid: Z:1\n\n[Term]\nid: Z:2\ncomment: Z:9 is old\nreplaced_by: Z:1 ! one\n\
               consider: Z:1\nconsider: Z:11\n";
    let turtle = "@prefix obo: <http://purl.obolibrary.org/obo/> .\n\
                  @prefix o: <http://www.geneontology.org/formats/oboInOwl#> .\n\
                  obo:Z_1 a <http://www.w3.org/2002/07/owl#Class> ; o:id \"Z:1\" .\nobo:Z_2 obo:IAO_0100001 \"Z:1\" .\n";
    for (name, text, old, new) in [("a.obo", obo, "Z:1", "Z:7"), ("a.ttl", turtle, "obo:Z_1", "obo:Z_7")] {
        let mut fixture = Fixture::with_files(&[(name, text)]);
        fixture.open(name);
        let groups = fixture.workspace.rename(&fixture.settled(name), text.find(old).unwrap(), new).unwrap();
        let mut edits: Vec<_> = groups.into_iter().flat_map(|(_, edits)| edits).collect();
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.location.range.start));
        edits.iter().for_each(|edit| fixture.edit(name, edit.location.range.clone(), &edit.text));
        let expected = text.replace("Z:1", "Z:7").replace("Z_1", "Z_7").replace("Z:71", "Z:11");
        assert_eq!(fixture.text(name), expected);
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
