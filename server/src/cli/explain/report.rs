//! What the search for the justifications of one claim came to, and its JSON.

use dlsp_analysis::{Completeness, Explanation, Premise, Snapshot, Step};
use dlsp_reasoner::Interrupt;
use serde_json::{Value, json};

use crate::cli::json;

pub(super) enum Report {
    Entailed {
        explanation: Explanation,
        /// None if no proof was asked for.
        proof: Result<Option<Vec<Step>>, Interrupt>,
    },
    NotEntailed,
    Undecided(Interrupt),
}

impl Report {
    /// What cut any part of it short.
    pub(super) fn interrupt(&self) -> Option<Interrupt> {
        match self {
            Self::Entailed { explanation, proof } => match explanation.completeness {
                Completeness::Interrupted(interrupt) => Some(interrupt),
                _ => proof.as_ref().err().copied(),
            },
            Self::NotEntailed => None,
            Self::Undecided(interrupt) => Some(*interrupt),
        }
    }

    pub(super) fn to_json(&self, snapshot: &Snapshot) -> Value {
        let (explanation, proof) = match self {
            Self::Entailed { explanation, proof } => (explanation, proof),
            Self::NotEntailed => return json!({ "entailed": false, "complete": true, "justifications": [] }),
            Self::Undecided(_) => return json!({ "entailed": null, "complete": false, "justifications": [] }),
        };
        let mut report = json!({
            "entailed": true,
            "complete": explanation.completeness == Completeness::Complete,
            "justifications": justifications_json(explanation, snapshot),
        });
        if let Ok(Some(steps)) = proof {
            report["proof"] = steps.iter().map(|step| step_json(step, snapshot)).collect();
        }
        report
    }
}

fn justifications_json(explanation: &Explanation, snapshot: &Snapshot) -> Value {
    let frequencies = explanation.frequencies();
    let premise = |premise: &Premise| {
        let mut object = json::stated_axiom(&premise.axiom, &premise.citation, snapshot);
        object["frequency"] = json!(frequencies[&premise.citation.statement]);
        if let Some(laconic) = &premise.laconic {
            object["laconic"] = laconic.parts().map(|part| json::axiom(part, snapshot)).collect();
        }
        object
    };
    explanation.justifications.iter().map(|premises| premises.iter().map(premise).collect::<Value>()).collect()
}

fn step_json(step: &Step, snapshot: &Snapshot) -> Value {
    let mut object = match &step.citation {
        Some(citation) => json::stated_axiom(&step.conclusion, citation, snapshot),
        None => json::axiom(&step.conclusion, snapshot),
    };
    object["rule"] = json!(step.rule);
    object["premises"] = json!(step.premises);
    object
}
