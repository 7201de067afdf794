//! Judging the answers to one instance: by the model, by each other, and by the known answer.

use crate::record::{Check, Facts, Goal, KnownAnswer, Record, Status};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// Nothing contradicts the answer.
    Stands,
    /// Something contradicts it, but the evidence does not show that this run is at fault.
    Disputed(String),
    Wrong(String),
}

/// What a run or the known answer says about an instance.
#[derive(Clone, Copy)]
struct Claim {
    status: Status,
    objective: Option<f64>,
}

impl Claim {
    fn of(record: &Record) -> Self {
        Self { status: record.result.status, objective: record.result.objective() }
    }

    fn known(facts: &Facts) -> Self {
        let status = match facts.answer {
            KnownAnswer::Optimal => Status::Optimal,
            KnownAnswer::Satisfiable => Status::Satisfied,
            KnownAnswer::Unsatisfiable => Status::Unsatisfiable,
            KnownAnswer::Open => Status::Unknown,
        };
        Self { status, objective: facts.best }
    }

    /// Whether this claim's solution is one that `proof` says cannot exist.
    fn refutes(self, proof: Claim, goal: Goal) -> bool {
        let better = self.objective.zip(proof.objective).is_some_and(|(a, b)| goal.improves(a, b));
        self.status.has_solution()
            && (proof.status == Status::Unsatisfiable || proof.status == Status::Optimal && better)
    }

    fn conflicts(self, other: Claim, goal: Goal) -> bool {
        self.refutes(other, goal) || other.refutes(self, goal)
    }

    fn against(self, source: &str, other: Claim) -> String {
        format!("it says {self}, but {source} says {other}")
    }
}

impl std::fmt::Display for Claim {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.status.name())?;
        self.objective.map_or(Ok(()), |objective| write!(f, " at {objective}"))
    }
}

/// A verdict for each of `runs`, which are all on one instance.
pub(super) fn judge(runs: &[Record]) -> Vec<Verdict> {
    let faults: Vec<_> = runs.iter().map(|run| fault(run, runs)).collect();
    let standing: Vec<_> = runs
        .iter()
        .zip(&faults)
        .filter_map(|(run, fault)| fault.is_none().then_some(run))
        .collect();
    let verdict = |(run, fault): (_, Option<String>)| match fault {
        Some(reason) => Verdict::Wrong(reason),
        None => dispute(run, &standing).map_or(Verdict::Stands, Verdict::Disputed),
    };
    runs.iter().zip(faults).map(verdict).collect()
}

/// A solution that the model accepted outranks the known answer, which outranks all else.
fn fault(run: &Record, runs: &[Record]) -> Option<String> {
    let (claim, known, goal) = (Claim::of(run), Claim::known(&run.instance), run.instance.goal);
    if matches!(run.check, Some(Check::Invalid { .. })) {
        return Some("the model rejects its last solution or that solution's objective".to_owned());
    }
    if claim.status == Status::Unsatisfiable && run.check.is_some() {
        return Some("it says unsatisfiable after giving a solution".to_owned());
    }
    let solution = |&(_, value): &_| Claim { status: Status::Satisfied, objective: Some(value) };
    if let Some(own) = run.result.objectives.iter().map(solution).find(|s| s.refutes(claim, goal)) {
        return Some(claim.against("its own earlier solution", own));
    }
    let witness = |proof: Claim| {
        let mut accepted = runs.iter().filter(|other| other.check == Some(Check::Valid));
        accepted.find(|other| Claim::of(other).refutes(proof, goal))
    };
    if let Some(other) = witness(claim) {
        let source = format!("the checked solution of {}", other.solver.label);
        return Some(claim.against(&source, Claim::of(other)));
    }
    let contradicted =
        known.refutes(claim, goal) || claim.refutes(known, goal) && witness(known).is_none();
    contradicted.then(|| claim.against("the known answer", known))
}

fn dispute(run: &Record, standing: &[&Record]) -> Option<String> {
    let claim = Claim::of(run);
    let others = standing.iter().map(|other| (other.solver.label.as_str(), Claim::of(other)));
    (others.chain([("the known answer", Claim::known(&run.instance))]))
        .find(|&(_, other)| claim.conflicts(other, run.instance.goal))
        .map(|(source, other)| claim.against(source, other))
}
