//! Random edits against a fresh parse. They are unit tests because those cut blocks after a line or two.

use rustc_hash::FxHashMap;

use super::*;

const FRAGMENTS: &[&str] = &[
    "A ⊑ B\n",
    "C ≡ ∃r.(A ⊓ B)\r\n",
    "concept A\n  @label \"a\"\n",
    "r(a, b)\r",
    "## doc\n",
    "# note",
    "\n",
    "\n",
    "\r",
    "\r\n",
    " ",
    "  ",
    "\t",
    "⊓ C",
    "and ",
    "(",
    ")",
    "\"",
    "'",
    "=",
    "3 r",
    "𝔸",
    "o",
    " x",
    "prefix p: <a:b>\n",
    "",
    "",
];

fn random_text(random: &mut fastrand::Rng, fragments: usize) -> String {
    (0..fragments).map(|_| FRAGMENTS[random.usize(..FRAGMENTS.len())]).collect()
}

fn statements(document: &Document) -> Vec<impl PartialEq + std::fmt::Debug> {
    document.statements().map(|it| (it.range(), it.text(), it.tree.nodes, it.error)).collect()
}

#[test]
fn any_edits_give_the_tree_of_a_fresh_parse_and_an_exact_difference() {
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut text = random_text(random, 60);
        let mut document = Document::new(&text);
        for _ in 0..30 {
            let old = document.clone();
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let longest = if random.u8(..10) == 0 { 200 } else { 6 };
            let range = start..text.floor_char_boundary(start + random.usize(..longest));
            let count = random.usize(..longest / 2);
            let replacement = random_text(random, count.min(20));
            text.replace_range(range.clone(), &replacement);
            if random.bool() {
                document.edit(range, &replacement)
            } else {
                document.set_text(&text)
            }

            let fresh = Document::new(&text);
            assert_eq!(statements(&document), statements(&fresh), "seed {seed}");
            assert_eq!((document.text(), document.rope().to_string()), (text.clone(), text.clone()));
            assert_eq!(document.headers().count(), fresh.statements().filter(|it| it.is_header()).count());
            assert_eq!(document.broken().count(), fresh.statements().filter(|it| it.error.is_some()).count());
            assert_difference_is_exact(&old, &document);
        }
    }
}

fn assert_difference_is_exact(old: &Document, new: &Document) {
    let mut texts: FxHashMap<_, _> = old.statements().map(|it| (it.id(), it.text())).collect();
    let changes = new.changes_since(old);
    for removed in changes.removed {
        assert!(texts.remove(&removed.id()).is_some() && new.statement(removed.id()).is_none());
    }
    for added in changes.added {
        assert!(texts.insert(added.id(), added.text()).is_none() && old.statement(added.id()).is_none());
    }
    assert_eq!(texts.len(), new.statements().count());
    for statement in new.statements() {
        assert_eq!(texts[&statement.id()], statement.text());
        assert_eq!(new.statement(statement.id()).unwrap().range(), statement.range());
        assert_eq!(new.statement_at(statement.range().end).unwrap().id(), statement.id());
    }
}

#[test]
fn an_edit_changes_only_the_statement_that_it_touches() {
    let old = Document::new(&(0..500).map(|n| format!("C{n} ⊑ D\n")).collect::<String>());
    let mut new = old.clone();
    let start = old.statements().nth(250).unwrap().range().start;
    new.edit(start..start + 1, "\n\nE");
    let changes = new.changes_since(&old);
    assert_eq!(changes.removed.iter().map(|it| it.text()).collect::<Vec<_>>(), ["C250 ⊑ D"]);
    assert_eq!(changes.added.iter().map(|it| it.text()).collect::<Vec<_>>(), ["E250 ⊑ D"]);
    assert!(new.statements_not_shared_with(&old).len() < 20);
}
