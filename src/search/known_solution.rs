//! Gives the known solution to an engine, and says who is to blame if it is cut off.

use super::dictionary::Dictionary;
use super::halt::{Halt, SolveError};
use super::problem::Problem;
use super::space::{self, Space};
use crate::encode::Encoding;
use crate::engine::{Cause, Culprit, Engine, Entry, Snapshot};

/// The known solution on all of an engine's variables, those that decompositions add too.
///
/// It uses up `engine`, a twin of the worker's, so that the search is the same as without it.
pub(super) fn extend(
    problem: &Problem<'_>,
    values: &[i64],
    encoding: Encoding,
    mut engine: Engine,
) -> Result<Snapshot, Halt> {
    engine.keep_journal();
    let blame_encoding = |cause| blame_constraint(problem, cause, "the encoding");
    let bindings = space::post(problem, encoding, &mut engine).map_err(|halt| match halt {
        Halt::Exhausted => blame_encoding(engine.author()).into(),
        halt => halt,
    })?;
    let mut space = Space::new(problem, engine, bindings, 0);
    let partial = Dictionary::new(&space).snapshot(values, &space);
    for entry in space.engine.take_entries() {
        if let Entry::Narrowed { change, cause } = entry
            && change.iter().any(|&atom| partial.truth(atom, &space.engine.store) == Some(false))
        {
            return Err(blame_encoding(cause).into());
        }
    }
    for var in problem.model.vars() {
        let atom = space.operand(var).equals(values[var.index()]);
        space.engine.require(atom).map_err(|_| blame_encoding(Cause::Several))?;
    }
    space.engine.set_known_solution(Some(partial));
    let _ = space.engine.propagate();
    match space.engine.culprit() {
        Some(culprit) => Err(blame(problem, culprit).into()),
        None => Ok(space.engine.snapshot()),
    }
}

pub(super) fn blame(problem: &Problem<'_>, culprit: Culprit) -> SolveError {
    match culprit {
        Culprit::Inference(cause) => blame_constraint(problem, cause, "an inference"),
        Culprit::Conflict(cause) => blame_constraint(problem, cause, "a conflict"),
        Culprit::LearntClause => SolveError::lost_solution(None, "a learnt clause"),
    }
}

fn blame_constraint(problem: &Problem<'_>, cause: Cause, step: &str) -> SolveError {
    let (constraint, author) = match cause {
        Cause::Constraint(index) => (Some(problem.postsolve.origin(index)), "this constraint"),
        Cause::Several => (None, "several constraints together"),
        Cause::LearntClause => (None, "a learnt or imported clause"),
        Cause::Search => (None, "a subsolver"),
    };
    SolveError::lost_solution(constraint, &format!("{step} of {author}"))
}
