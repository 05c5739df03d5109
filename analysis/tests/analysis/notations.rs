//! Goes through `notations.txt`, and compares what each text means, once read or fixed, with its plain spelling.

use dlsp_analysis::{Code, CodeAction, Level, Meaning, Query, Snapshot};
use dlsp_syntax::{FormatOptions, Style};

use crate::fixture::{Fixture, MAIN, axioms, problems, resolve};

/// Runs a check on each case of a section, and fails with all that it found.
fn each(section: &str, check: impl Fn(&str, &str) -> Result<(), String>) {
    let table = include_str!("notations.txt");
    let lines =
        table.lines().skip_while(|line| *line != format!("[{section}]")).skip(1).take_while(|it| !it.is_empty());
    let cases: Vec<_> = lines.map(|line| line.split_once("  ▷").unwrap()).collect();
    assert!(!cases.is_empty());
    let run = |(written, plain): &(&str, &str)| {
        check(&written.replace('⏎', "\n"), &plain.trim().replace('⏎', "\n"))
            .err()
            .map(|it| format!("{written}  ▷  {it}"))
    };
    let wrong: Vec<_> = cases.iter().filter_map(run).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// The axioms, the tests and the problems.
fn meaning(text: &str) -> Vec<String> {
    let snapshot = resolve(text);
    let shown = |axiom| dlsp_owl::axiom_to_functional(axiom, snapshot.names());
    let tests = snapshot.statements().filter_map(|(_, meaning)| match meaning {
        Meaning::Expect(axiom) => Some(format!("expect {}", shown(axiom))),
        Meaning::Forbid(axiom) => Some(format!("forbid {}", shown(axiom))),
        Meaning::Ask(query) => Some(if let Query::Axiom(axiom) = &**query { shown(axiom) } else { "concept".into() }),
        _ => None,
    });
    let tests: Vec<_> = tests.collect();
    [axioms(&snapshot), tests, problems(&snapshot)].concat()
}

fn means(text: &str, plain: &str) -> Result<(), String> {
    let is_same = meaning(text) == meaning(plain) && problems(&resolve(text)).is_empty();
    is_same.then_some(()).ok_or_else(|| format!("{text:?} means {:?}, not {:?}", meaning(text), meaning(plain)))
}

fn applied(text: &str, action: &CodeAction) -> String {
    let mut text = text.to_owned();
    action.edits.iter().rev().for_each(|edit| text.replace_range(edit.location.range.clone(), &edit.text));
    text
}

fn all_fixed(text: &str) -> String {
    resolve(text).fix_all().map_or(text.into(), |action| all_fixed(&applied(text, &action)))
}

fn first_problem(snapshot: &Snapshot) -> Result<dlsp_analysis::Diagnostic, String> {
    snapshot.diagnostics().into_iter().find(|it| it.level <= Level::Warning).ok_or("nothing is reported".into())
}

fn is_left_by_fix_all(text: &str) -> Result<(), String> {
    (all_fixed(text) == text).then_some(()).ok_or_else(|| format!("is fixed unseen into {:?}", all_fixed(text)))
}

#[test]
fn notation_with_one_meaning_is_read_and_formatted() {
    each("read", |written, plain| {
        let formatted = |style| dlsp_syntax::format(written, &FormatOptions { style, width: 100 });
        means(written, plain)?;
        [Style::Preserve, Style::Unicode, Style::Ascii].into_iter().try_for_each(|it| means(&formatted(it), plain))
    });
}

#[test]
fn a_slip_with_one_meaning_is_fixed_with_all_others() {
    each("safely fixed", |written, plain| {
        first_problem(&resolve(written))?;
        let fixed = all_fixed(written);
        assert!(!fixed.contains('`') && fixed.matches('#').count() >= written.matches('#').count(), "{fixed}");
        means(&fixed, plain)?;
        // The same under a margin, after another statement, and with CRLF.
        let placed =
            |text: &str| format!("  P ⊑ Q\n{}\n", text.lines().map(|it| format!("  {it}\n")).collect::<String>());
        let fixed = all_fixed(&placed(written).replace('\n', "\r\n"));
        assert_eq!(fixed.matches('\n').count(), fixed.matches("\r\n").count(), "{fixed:?}");
        means(&fixed, &placed(plain))
    });
}

#[test]
fn a_slip_with_several_meanings_is_fixed_only_on_request() {
    each("offered a fix", |written, plain| {
        is_left_by_fix_all(written)?;
        let problem = first_problem(&resolve(written))?;
        means(&applied(written, problem.fixes.first().ok_or(problem.message)?), plain)
    });
}

#[test]
fn where_no_fix_is_right_there_is_none() {
    each("refused", |written, words| {
        is_left_by_fix_all(written)?;
        let problem = first_problem(&resolve(written))?;
        let is_right = problem.level == Level::Error && problem.fixes.is_empty() && problem.message.contains(words);
        is_right.then_some(()).ok_or_else(|| format!("{} {:?}", problem.message, problem.fixes))
    });
}

#[test]
fn a_line_that_means_something_else_keeps_its_meaning_and_gets_a_warning() {
    each("warned of", |written, plain| {
        is_left_by_fix_all(written)?;
        let problem = first_problem(&resolve(written))?;
        assert_eq!((problem.code, problem.level), (Code::MisleadingNotation, Level::Warning), "{written}");
        assert_ne!(axioms(&resolve(written)), axioms(&resolve(plain)), "{written}");
        means(&applied(written, problem.fixes.last().ok_or("no fix")?), plain)
    });
}

#[test]
fn an_honest_use_gets_no_warning() {
    each("honest", means);
}

#[test]
fn one_action_mends_a_file_and_respects_allow_comments() {
    let mut fixture = Fixture::new("A ⊑ -B\nA \\sqsubseteq C\nA ⊑ B u C\nA ⊑ ~D # dlsp: allow syntax\nTrans(r)\n");
    fixture.apply(&fixture.action("-B", "Fix all 2 slips in this file"));
    assert_eq!(fixture.text(MAIN), "A ⊑ ¬B\nA ⊑ C\nA ⊑ B u C\nA ⊑ ~D # dlsp: allow syntax\nTrans(r)\n");
}

#[test]
fn a_warning_follows_edits_to_other_lines() {
    let mut fixture = Fixture::new("Shirt ⊑ Top\n");
    assert_eq!(fixture.problems(MAIN), ["misleading-notation Top"]);
    fixture.append(MAIN, "concept Top\n");
    assert_eq!(fixture.problems(MAIN), [""; 0]);
}
