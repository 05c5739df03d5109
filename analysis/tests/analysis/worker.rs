//! The background reasoner: order of events, cancellation, and panics.

use std::sync::mpsc::channel;

use dlsp_analysis::{Code, Event, JobError, Query, State};
use dlsp_reasoner::Cancellation;

use crate::fixture::{Fixture, MAIN, marked, problems};

fn states(events: Vec<Event>) -> Vec<State> {
    events
        .into_iter()
        .filter_map(|it| if let Event::Diagnostics { state, .. } = it { Some(state) } else { None })
        .collect()
}

#[test]
fn an_edit_to_a_comment_label_or_layout_starts_no_reasoning() {
    let mut fixture = Fixture::new("prefix p: <urn:p#>\nconcept A @label \"old\"\nA ⊑ B ⊓ ¬B\n");
    fixture.events(MAIN);
    for (old, new) in
        [("old", "new"), (" ⊓ ", "\n  and "), ("A ⊑", "# note\n'new' <="), ("prefix", "prefix q: <urn:q#>\nprefix")]
    {
        fixture.replace(MAIN, old, new);
        assert_eq!(states(fixture.events(MAIN)), [State::Ready], "{new}");
    }
    assert!(fixture.diagnostic(MAIN, "unsatisfiable").message.starts_with("'new' is unsatisfiable"));
}

#[test]
fn diagnostics_are_located_in_the_text_of_their_version() {
    let mut fixture = Fixture::new("Bad ⊑ ¬Bad\n");
    let mut texts = vec![fixture.text(MAIN)];
    for number in 0..200 {
        fixture.edit(MAIN, 0..0, &format!("C{number} ⊑ D\n"));
        texts.push(fixture.text(MAIN));
    }
    let mut last = (0, State::Reasoning);
    for event in fixture.events(MAIN) {
        let Event::Diagnostics { snapshot, diagnostics, state } = event else { continue };
        assert!(snapshot.version() > last.0 || last == (snapshot.version(), State::Reasoning));
        last = (snapshot.version(), state);
        assert_eq!(*snapshot.text(snapshot.file()).unwrap(), texts[last.0 as usize]);
        assert!(
            diagnostics
                .iter()
                .filter(|it| it.code == Code::Unsatisfiable)
                .all(|it| marked(&snapshot, &it.location) == "Bad")
        );
    }
    assert_eq!(last, (200, State::Ready));
}

#[test]
fn syntax_errors_and_hovers_do_not_wait_for_a_busy_reasoner() {
    let mut fixture = Fixture::new("A ⊑ B\nC ⊑ ¬C\n");
    let (snapshot, file) = (fixture.settled(MAIN), fixture.file(MAIN));
    let ((begun, has_begun), (release, released)) = (channel(), channel());
    std::thread::scope(|scope| {
        let workspace = &fixture.workspace;
        let job = scope.spawn(move || {
            workspace.run(&snapshot, Cancellation::default(), move |session| {
                begun.send(()).unwrap();
                released.recv().unwrap();
                session.budget.check()
            })
        });
        has_begun.recv().unwrap();
        workspace.change(&file, 1, [(0..0, "x:y ⊑ A\nB ⊑ D\n".to_owned())], |_, edit| edit);
        let busy = fixture.snapshot(MAIN);
        assert_eq!(problems(&busy), ["unknown-name x:y", "unsatisfiable C"]);
        assert!(format!("{:?}", busy.hover(8).unwrap()).contains("Still reasoning"));
        release.send(()).unwrap();
        assert_eq!(job.join().unwrap(), Ok(Err(dlsp_reasoner::Interrupt::Cancelled)));
    });
    assert_eq!(fixture.settled(MAIN).state(), State::Ready);
    let outdated = fixture.snapshot(MAIN);
    fixture.append(MAIN, "#");
    assert_eq!(fixture.workspace.run(&outdated, Cancellation::default(), |_| ()), Err(JobError::Outdated));
}

#[test]
fn a_panic_in_a_job_fails_that_job_only() {
    let fixture = Fixture::new("A ⊑ B\n");
    let snapshot = fixture.settled(MAIN);
    let failed = fixture.workspace.run(&snapshot, Cancellation::default(), |_| panic!("planted"));
    assert_eq!(failed, Err::<(), _>(JobError::Panicked("planted".into())));
    let count = fixture.workspace.run(&snapshot, Cancellation::default(), |it| it.reasoner.ontology().iter().count());
    assert_eq!(count, Ok(1));
}

#[test]
fn a_panic_in_reasoning_is_reported_and_the_next_edit_recovers() {
    let mut fixture = Fixture::new("A ⊑ B\n");
    // An axiom from no statement breaks an invariant of the worker, which panics when it turns up in a justification.
    let planted = fixture.workspace.run(&fixture.settled(MAIN), Cancellation::default(), |session| {
        let Ok(Query::Axiom(axiom)) = session.snapshot.parse_query("B ⊑ ⊥") else { unreachable!() };
        (0..10).for_each(|_| _ = session.reasoner.add(dlsp_reasoner::Axiom::UniqueNames.into()));
        session.reasoner.add(axiom.into());
    });
    assert_eq!(planted, Ok(()));
    fixture.replace(MAIN, "A ⊑ B", "A ⊑ B ⊓ ¬A");
    let events = fixture.events(MAIN);
    assert!(events.iter().any(|event| matches!(event, Event::Failure { message, .. } if message.contains("index"))));
    assert_eq!(states(events).last(), Some(&State::Undecided));
    assert_eq!(fixture.problems(MAIN), ["undecided A ⊑ B ⊓ ¬A"]);
    fixture.append(MAIN, "# again");
    assert_eq!(states(fixture.events(MAIN)).last(), Some(&State::Ready));
    assert_eq!(fixture.problems(MAIN), ["unsatisfiable A"]);
}

#[test]
fn ten_thousand_edits_do_not_pile_up_names() {
    let mut fixture = Fixture::new("Bad ⊑ ¬Bad\nN00000 ⊑ Base\n");
    let start = fixture.text(MAIN).find("00000").unwrap();
    let mut most = 0;
    for number in 1..=10_000 {
        fixture.edit(MAIN, start..start + 5, &format!("{number:05}"));
        most = most.max(fixture.snapshot(MAIN).names().count());
        if number % 1000 == 0 {
            assert_eq!(fixture.problems(MAIN), ["unsatisfiable Bad"]);
        }
    }
    assert!(most < 2000, "{most} names");
}

#[test]
fn a_long_list_never_holds_back_a_syntax_error() {
    let mut fixture = Fixture::new(&(0..40).map(|number| format!("C{number} ⊑ ⊥\n")).collect::<String>());
    for (line, errors) in [("A ⊑ B\n", 0), ("A ⊑ D\nA ⊑\n", 1)] {
        fixture.events(MAIN);
        fixture.append(MAIN, line);
        let events = fixture.events(MAIN);
        match &events[0] {
            Event::Diagnostics { diagnostics, state: State::Reasoning, .. } => {
                assert_eq!(diagnostics.len(), 40 + errors)
            }
            first => assert!(matches!(first, Event::Reasoning { .. }) && errors == 0),
        }
        assert_eq!(states(events).last(), Some(&State::Ready));
    }
}

#[test]
fn a_saved_text_that_is_too_hard_leaves_the_edited_one_decided() {
    const HOLES: usize = 20;
    let mut text = String::new();
    for pigeon in 0..=HOLES {
        let places: Vec<_> = (0..HOLES).map(|hole| format!("P{pigeon}_{hole}")).collect();
        text += &format!("Crowd ⊑ {}\n", places.join(" ⊔ "));
    }
    for hole in 0..HOLES {
        // Disjoint only one level up, or the reasoner would see the holes and count.
        text.extend((0..=HOLES).map(|pigeon| format!("P{pigeon}_{hole} ⊑ In{pigeon}_{hole}\n")));
        let pigeons: Vec<_> = (0..=HOLES).map(|pigeon| format!("In{pigeon}_{hole}")).collect();
        text += &format!("disjoint {}\n", pigeons.join(", "));
    }
    let mut fixture = Fixture::with_files(&[("dlsp.toml", "[reasoning]\ntimeout = 6"), (MAIN, &text)]);
    fixture.open(MAIN);
    fixture.replace(MAIN, &text, "A ⊑ B");
    assert_eq!(fixture.settled(MAIN).state(), State::Ready);
}
