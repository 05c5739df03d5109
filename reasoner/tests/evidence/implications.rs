//! SWRL rules and conjunctive queries agree with their grounding over the named individuals.
//!
//! An atom is written as an assertion, in which `:f`, `:g` and `:h` are variables for individuals, and `U` and `V` for
//! values. Only 0, 1 and 2 occur as values, so an instance of a rule is an axiom of OWL.

use std::collections::BTreeSet;
use std::sync::Arc;

use dlsp_reasoner::{
    Argument, Atom, Axiom, BUILT_IN_NAMESPACE, Budget, Concept, Implication, Individual, Interrupt, Literal,
    ModelChecker, Optimisations, Reasoner, Role, vocabulary,
};

use crate::case::{Case, Problem};
use crate::generator::Logic;
use crate::harness::{Outcome, Trial, check_logics, require};
use crate::random::Random;
use crate::reader::Reader;
use crate::term::Term;

const LOGICS: [Logic; 5] = [Logic::Horn, Logic::Alc, Logic::Shiq, Logic::Shoiq, Logic::Sroiq];
const NAMED: [&str; 3] = [":a", ":b", ":c"];
const VALUES: [&str; 3] = ["0", "1", "2"];
const VARIABLES: [(&str, [&str; 3]); 5] = [(":f", NAMED), (":g", NAMED), (":h", NAMED), ("U", VALUES), ("V", VALUES)];

/// `$C` is a concept, `$r` a role, `$p` an attribute, `$i` an individual and `$n` a value.
const FACTS: &[&str] = &[
    "ClassAssertion($C $i)",
    "ClassAssertion(ObjectUnionOf($C $C) $i)",
    "ObjectPropertyAssertion($r $i $i)",
    "ObjectPropertyAssertion($r $i $i)",
    "DataPropertyAssertion($p $i $n)",
    "ClassAssertion(DataSomeValuesFrom($p DataOneOf($n $n)) $i)",
    "SubClassOf($C DataMaxCardinality(1 $p rdfs:Literal))",
    "SubClassOf(DataHasValue($p $n) $C)",
];
const ATOMS: &[&str] = &[
    "ClassAssertion($C $i)",
    "ClassAssertion($C $i)",
    "ClassAssertion($C $i)",
    "ObjectPropertyAssertion($r $i $i)",
    "ObjectPropertyAssertion($r $i $i)",
    "ObjectPropertyAssertion($r $i $i)",
    "DataPropertyAssertion($p $i $n)",
    "DataPropertyAssertion($p $i $n)",
    "SameIndividual($i $i)",
    "DifferentIndividuals($i $i)",
];
const TESTS: &[&str] = &["lessThan($n $n)", "notEqual($n $n)", "mod(V U 2)"];
const CONCEPTS: &[&str] = &[
    ":A",
    ":A",
    ":A",
    ":B",
    ":B",
    ":B",
    ":C",
    ":C",
    "ObjectComplementOf($C)",
    "ObjectUnionOf($C $C)",
    "ObjectSomeValuesFrom($r $C)",
    "ObjectAllValuesFrom($r $C)",
];

fn expand(random: &mut Random, choices: &[&str], has_variables: bool) -> String {
    let mut pieces = choices[random.below(choices.len())].split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let choices: &[&str] = match (&piece[..1], has_variables) {
            ("C", _) => CONCEPTS,
            ("r", _) => &[":r", ":r", ":s", ":t", "ObjectInverseOf(:r)"],
            ("p", _) => &[":p", ":p", ":q"],
            ("i", true) => &[":f", ":f", ":f", ":g", ":g", ":h", ":a"],
            ("i", false) => &NAMED,
            (_, true) => &["U", "U", "V", "1"],
            (_, false) => &VALUES,
        };
        text += &(expand(random, choices, has_variables) + &piece[1..]);
    }
    text
}

fn parse(text: &str) -> Term {
    Term::parse_all(text).remove(0)
}

fn body(random: &mut Random) -> Vec<Term> {
    let mut atoms: Vec<String> = (0..random.between(1, 3)).map(|_| expand(random, ATOMS, true)).collect();
    if atoms.iter().any(|atom| atom.contains("U)")) && random.below(2) == 0 {
        atoms.push(expand(random, TESTS, true));
    }
    atoms.iter().map(|atom| parse(atom)).collect()
}

fn substitute(term: &Term, with: &[(&str, &str)]) -> Term {
    let head = with.iter().find(|(variable, _)| *variable == term.head).map_or(&*term.head, |(_, value)| value);
    let arguments = term.arguments.as_ref().map(|all| all.iter().map(|it| substitute(it, with)).collect());
    Term { head: head.into(), arguments }
}

fn axiom(reader: &mut Reader, term: &Term) -> Axiom {
    let literals = VALUES.map(|value| format!("\"{value}\"^^xsd:integer"));
    let with: Vec<_> = VALUES.into_iter().zip(literals.iter().map(String::as_str)).collect();
    let mut term = substitute(term, &with);
    if term.to_string().contains("DataMaxCardinality") {
        term = parse(&term.to_string().replace(&literals[1], "1"));
    }
    reader.axiom(&term).unwrap_or_else(|| panic!("cannot read {term}"))
}

fn argument(reader: &mut Reader, word: &str) -> Argument {
    match word {
        _ if VARIABLES.iter().any(|(variable, _)| *variable == word) => Argument::Variable(word.into()),
        _ if VALUES.contains(&word) => Argument::Literal(Literal::typed(word, vocabulary::INTEGER)),
        _ => Argument::Individual(Individual::Named(reader.intern(word))),
    }
}

fn is_test(term: &Term) -> bool {
    term.head.starts_with(char::is_lowercase)
}

fn atom(reader: &mut Reader, term: &Term) -> Atom {
    let skipped = usize::from(term.head.ends_with("Assertion"));
    let all: Vec<_> = term.children()[skipped..].iter().map(|it| argument(reader, &it.head)).collect();
    if is_test(term) {
        return Atom::BuiltIn([BUILT_IN_NAMESPACE, &term.head].concat().into(), all);
    }
    let (first, last) = (all[0].clone(), all[all.len() - 1].clone());
    match axiom(reader, &substitute(term, &[("U", "0"), ("V", "0")])) {
        Axiom::ConceptAssertion(concept, _) => Atom::Concept(concept, first),
        Axiom::RoleAssertion(role, ..) => Atom::Role(role, first, last),
        Axiom::AttributeAssertion(name, ..) => Atom::Attribute(name, first, last),
        Axiom::SameIndividuals(_) => Atom::Same(first, last),
        _ => Atom::Different(first, last),
    }
}

/// The assignments that pass the built-ins.
fn assignments(atoms: &[Term]) -> Vec<Vec<(&'static str, &'static str)>> {
    let mut all = vec![Vec::new()];
    for (variable, values) in VARIABLES.into_iter().filter(|(it, _)| atoms.iter().any(|atom| atom.heads().contains(it)))
    {
        all = all.iter().flat_map(|so_far| values.map(|value| [&so_far[..], &[(variable, value)]].concat())).collect();
    }
    let passes = |test: Term| {
        let numbers: Vec<u8> = test.children().iter().map(|it| it.head.parse().unwrap()).collect();
        match &*test.head {
            "lessThan" => numbers[0] < numbers[1],
            "notEqual" => numbers[0] != numbers[1],
            _ => numbers[0] == numbers[1] % numbers[2],
        }
    };
    all.retain(|with| atoms.iter().filter(|it| is_test(it)).all(|test| passes(substitute(test, with))));
    all
}

fn instances(reader: &mut Reader, atoms: &[Term], with: &[(&str, &str)]) -> Vec<Axiom> {
    atoms.iter().filter(|it| !is_test(it)).map(|it| axiom(reader, &substitute(it, with))).collect()
}

/// `⋁ assertions`, each with its sign, as an assertion about an outsider that a new role links to anyone.
fn clause(reader: &mut Reader, assertions: Vec<(Axiom, bool)>) -> Axiom {
    let link = Role::named(reader.intern("link"));
    let disjuncts = assertions.into_iter().map(|(assertion, is_positive)| {
        let (subject, concept) = match assertion {
            Axiom::ConceptAssertion(concept, subject) => (subject, concept),
            Axiom::RoleAssertion(role, subject, object) => (subject, Concept::HasValue(role, object)),
            Axiom::AttributeAssertion(name, subject, value) => (subject, Concept::DataHasValue(name, value)),
            Axiom::SameIndividuals(pair) => (pair[0], Concept::OneOf(pair[1..].into())),
            Axiom::DifferentIndividuals(pair) => (pair[0], Concept::OneOf(pair[1..].into()).negated()),
            other => unreachable!("{other:?}"),
        };
        let concept = if is_positive { concept } else { concept.negated() };
        Concept::exists(link, Concept::and([Concept::OneOf([subject].into()), concept]))
    });
    Axiom::ConceptAssertion(Concept::or(disjuncts), Individual::Anonymous(reader.intern("_:outsider")))
}

/// A generated ontology with more facts, and with rules.
struct Program {
    problem: Problem,
    rules: Vec<Arc<Axiom>>,
    /// For each rule, its instances.
    grounding: Vec<Vec<Arc<Axiom>>>,
    text: String,
    random: Random,
}

impl Program {
    fn of(case: &Case) -> Self {
        let (mut problem, mut random, mut text) = (case.read().unwrap(), Random(!case.seed), String::new());
        // Half of the generated axioms, since all of them with these facts would seldom be consistent.
        problem.axioms.truncate(problem.axioms.len().div_ceil(2));
        let declarations = NAMED.map(|name| format!("Declaration(NamedIndividual({name}))"));
        for fact in (0..random.between(3, 8)).map(|_| expand(&mut random, FACTS, false)).chain(declarations) {
            text += &format!("    {fact}\n");
            problem.axioms.push((fact.clone(), axiom(&mut problem.reader, &parse(&fact)).into()));
        }
        let (reader, mut rules, mut grounding) = (&mut problem.reader, Vec::new(), Vec::new());
        while rules.len() < 4 {
            let (body, head) = (body(&mut random), [parse(&expand(&mut random, ATOMS, true))]);
            let rule = Implication::new(body.iter().map(|it| atom(reader, it)).collect(), vec![atom(reader, &head[0])]);
            if rule.flaw().is_none() {
                text += &format!(
                    "    {} -> {}\n",
                    body.iter().map(Term::to_string).collect::<Vec<_>>().join(", "),
                    head[0]
                );
                rules.push(Arc::new(Axiom::from(&rule)));
                let instance = |with: Vec<_>| {
                    let conditions = instances(reader, &body, &with).into_iter().map(|it| (it, false));
                    let signed = conditions.chain([(instances(reader, &head, &with).remove(0), true)]).collect();
                    Arc::new(clause(reader, signed))
                };
                grounding.push(assignments(&body).into_iter().map(instance).collect());
            }
        }
        Self { problem, rules, grounding, text, random }
    }

    fn reasoner(&self, optimisations: Optimisations) -> Reasoner {
        let mut reasoner = self.problem.reasoner_with(optimisations);
        self.rules.iter().for_each(|rule| _ = reasoner.add(rule.clone()));
        reasoner
    }

    /// With the instances of the rules from this one on.
    fn grounded(&self, first: usize) -> Reasoner {
        let mut reasoner = self.problem.reasoner();
        self.grounding[first..].iter().flatten().for_each(|instance| _ = reasoner.add(instance.clone()));
        reasoner
    }

    fn questions(&mut self) -> Vec<(String, Arc<Axiom>)> {
        let mut questions = self.problem.all_questions();
        questions.retain(|(_, question)| !matches!(**question, Axiom::Key(..)));
        for fact in (0..12).map(|_| expand(&mut self.random, ATOMS, false)) {
            questions.push((fact.clone(), axiom(&mut self.problem.reader, &parse(&fact)).into()));
        }
        questions
    }
}

#[test]
fn rules_agree_with_their_grounding() {
    check_logics(&LOGICS, 60, entailment);
}

fn entailment(case: &Case, trial: &mut Trial) -> Outcome {
    let (mut program, budget) = (Program::of(case), &trial.budget.clone());
    let is_plain = case.seed % 4 == 3;
    let mut optimisations = Optimisations::default();
    (optimisations.semantic_branching, optimisations.saturation) = (!is_plain, !is_plain);
    let mut reasoner = program.reasoner(optimisations);
    let (mut grounded, mut without) = (program.grounded(0), program.problem.reasoner());
    let (questions, rules) = (program.questions(), &program.text);
    for (text, question) in &questions {
        let follows = reasoner.entails(question, budget).decided()?;
        let wanted = grounded.entails(question, budget).decided()?;
        require!(follows == wanted, "the grounding disagrees", "{rules}{text}: {follows}");
        if follows && !without.entails(question, budget).decided()? {
            trial.count("follows only with the rules");
            let justification = reasoner.justify(question, budget)?.unwrap();
            let axioms: Vec<_> = justification.iter().map(|&id| reasoner.ontology().get(id).unwrap()).collect();
            require!(axioms.iter().any(|it| it.is_rule()), "a justification lacks its rule", "{rules}{text}");
            let proof = reasoner.prove(question, &justification, budget);
            require!(proof != Err(Interrupt::Unsupported), "there is no proof", "{rules}{text}\n{axioms:?}");
        } else if let Some(model) = reasoner.refute(question, budget)? {
            let checker = ModelChecker::new(&model, program.problem.axioms());
            for rule in &program.rules {
                require!(
                    checker.holds(rule) != Some(false) || is_folded(case),
                    "a model breaks a rule",
                    "{rules}{text}"
                );
                trial.count(if checker.holds(rule).is_some() { "rule checked in a model" } else { "rule unchecked" });
            }
        }
    }
    let [ours, theirs] = [&mut reasoner, &mut grounded].map(|it| it.realise(budget));
    ours.interrupt.or(theirs.interrupt).map_or(Ok(()), Err)?;
    let taxonomy = grounded.classify(budget).taxonomy;
    for individual in ours.individuals() {
        let all = |types: &[_]| {
            types
                .iter()
                .flat_map(|&it| [taxonomy.ancestors(it), vec![taxonomy.leader(it)]].concat())
                .collect::<BTreeSet<_>>()
        };
        require!(all(ours.types(individual)) == all(theirs.types(individual)), "the types differ", "{rules}");
    }
    let first = reasoner.ontology().iter().find(|(_, axiom)| axiom.is_rule()).unwrap().0;
    reasoner.remove(first);
    let mut grounded = program.grounded(1);
    for (text, question) in &questions {
        let follows = reasoner.entails(question, budget).decided()?;
        require!(follows == grounded.entails(question, budget).decided()?, "an edit is missed", "{rules}{text}");
    }
    Ok(())
}

/// Whether folding the tableau may give something that is no model.
fn is_folded(case: &Case) -> bool {
    case.mentions(&["Cardinality", "Functional"])
}

#[test]
fn queries_agree_with_their_grounding() {
    check_logics(&LOGICS, 60, answers);
}

fn answers(case: &Case, trial: &mut Trial) -> Outcome {
    let (mut program, budget) = (Program::of(case), &trial.budget.clone());
    let (mut reasoner, mut grounded) = (program.reasoner(Optimisations::default()), program.grounded(0));
    if !grounded.is_consistent(budget).decided()? {
        return Ok(());
    }
    for _ in 0..8 {
        let (reader, terms) = (&mut program.problem.reader, body(&mut program.random));
        let query: Vec<Atom> = terms.iter().map(|it| atom(reader, it)).collect();
        if dlsp_reasoner::Flaw::of_query(&query).is_some() {
            continue;
        }
        let answers = reasoner.answers(&query, budget);
        answers.interrupt.map_or(Ok(()), Err)?;
        let mut wanted = BTreeSet::new();
        for with in assignments(&terms) {
            let assertions: Vec<_> = instances(reader, &terms, &with).into_iter().map(Arc::new).collect();
            if grounded.entails_all(&assertions, budget).decided()? {
                let value = |variable: &str| with.iter().find(|(it, _)| *it == variable).unwrap().1;
                wanted.insert(answers.variables.iter().map(|it| argument(reader, value(it))).collect::<Vec<_>>());
                trial.count("answer");
            }
        }
        let query = terms.iter().map(Term::to_string).collect::<Vec<_>>().join(", ");
        let found = BTreeSet::from_iter(answers.rows);
        require!(found == wanted, "the answers differ", "{}? {query}\n{found:?}\n{wanted:?}", program.text);
    }
    Ok(())
}

fn counting(limit: Option<&str>) -> (Reasoner, Axiom) {
    let mut reader = Reader::default();
    let mut body = vec!["DataPropertyAssertion(:p :f U)".to_owned(), "add(V U 1)".to_owned()];
    body.extend(limit.map(|_| "lessThan(U 1)".to_owned()));
    let mut body: Vec<Atom> = body.iter().map(|it| atom(&mut reader, &parse(it))).collect();
    if let (Some(limit), Some(Atom::BuiltIn(_, arguments))) = (limit, body.last_mut()) {
        arguments[1] = Argument::Literal(Literal::typed(limit, vocabulary::INTEGER));
    }
    let rule = Implication::new(body, vec![atom(&mut reader, &parse("DataPropertyAssertion(:p :f V)"))]);
    let axioms = [Axiom::from(&rule), axiom(&mut reader, &parse("DataPropertyAssertion(:p :a 0)"))];
    let question = reader.axiom(&parse("DataPropertyAssertion(:p :a \"300\"^^xsd:integer)")).unwrap();
    (axioms.into_iter().map(Arc::new).collect(), question)
}

#[test]
fn a_rule_that_counts_stops_at_its_limit_or_is_undecided() {
    for (limit, wanted) in [(Some("300"), Ok(true)), (Some("299"), Ok(false)), (None, Err(Interrupt::Memory))] {
        let (mut reasoner, question) = counting(limit);
        assert_eq!(reasoner.entails(&question, &Budget::default()).decided(), wanted, "{limit:?}");
    }
}
