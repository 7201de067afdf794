//! The feasibility pump (Fischetti, Glover and Lodi, 2005), for a first solution. It rounds the
//! point, with propagation (Fischetti and Salvagnin, 2009), and then finds the point of the
//! relaxation that is nearest to that, until the two meet. The true costs fade out as it goes
//! (Achterberg and Berthold, 2007).

use super::tools::{Tools, end_of_run};
use crate::propagators::lp::{Column, Effort, Lp, Verdict};
use crate::search::{Halt, Outcome, Space, Worker};

const MAX_ROUNDS: i32 = 40;
const COST_FADING: f64 = 0.7;
const PROJECTION_STEPS: u64 = 4_000_000;
/// The failures after which a rounding is given up.
const ROUNDING_FAILURES: u64 = 3;

/// Says whether it found a solution. Call it at the root.
pub(super) fn pump(tools: &mut Tools, worker: &mut Worker<'_>) -> Result<bool, Halt> {
    let lp = worker.space.lp.clone().filter(|_| worker.space.lp_verdict() == Verdict::Optimal);
    let Some(lp) = lp else { return Ok(false) };
    let end = end_of_run(worker);
    worker.space.set_effort(Effort::Asleep);
    for round in 1..=MAX_ROUNDS {
        let mut targets: Vec<Column> =
            lp.borrow().columns().filter(|column| column.source.is_discrete()).collect();
        // A random threshold keeps it from going round in circles.
        targets.iter_mut().for_each(|column| column.value += 0.6 * (worker.space.rng.f64() - 0.5));
        if round_and_propagate(&mut targets, tools, worker)? {
            return Ok(true);
        }
        worker.space.engine.return_to_root();
        worker.settle()?;
        let lp = &mut *lp.borrow_mut();
        let costs = distances(&targets, COST_FADING.powi(round), lp, &worker.space);
        let has_moved = lp.minimise(&costs, PROJECTION_STEPS);
        worker.space.engine.charge_steps(lp.take_steps() + 4 * costs.len());
        if !has_moved || worker.space.engine.work() > end {
            break;
        }
    }
    Ok(false)
}

/// Fixes the columns near their values, and says whether that gave a solution. If not, it leaves
/// each target at the value that it got, or was to get.
fn round_and_propagate(
    targets: &mut [Column],
    tools: &mut Tools,
    worker: &mut Worker<'_>,
) -> Result<bool, Halt> {
    tools.rounding.plan(targets.iter().copied(), &mut worker.space);
    let outcome = worker.run(&[], ROUNDING_FAILURES, |space| {
        tools.rounding.follow(space).or_else(|| tools.default.decide_near_point(space))
    })?;
    if outcome == Outcome::Solved {
        worker.report_solution("pump")?;
    }
    for Column { source, value, .. } in targets {
        let [min, max] = source.bounds(&worker.space.engine.store).unwrap_or([*value; 2]);
        *value = value.round().max(min).min(max);
    }
    Ok(outcome == Outcome::Solved)
}

/// By column: costs that draw the point to the `targets`, with this `part` of the true costs.
fn distances(targets: &[Column], part: f64, lp: &Lp, space: &Space<'_>) -> Vec<f64> {
    let norm = lp.columns().map(|column| lp.cost_of(column).powi(2)).sum::<f64>().sqrt();
    let weight = part * (targets.len() as f64).sqrt() / norm.max(1e-9);
    let mut costs = vec![0.0; lp.column_count()];
    lp.columns().for_each(|column| costs[column.id] = weight * lp.cost_of(column));
    for &Column { id, source, value, .. } in targets {
        let [min, max] = source.bounds(&space.engine.store).unwrap_or([value; 2]);
        // A target between the bounds would need a column of its own for the distance.
        costs[id] += (1.0 - part) * (f64::from(value <= min) - f64::from(value >= max));
    }
    costs
}
