use super::assert_near;
use super::case::Case;
use super::exact::{self, Answer};
use crate::lp::{Limits, Status};

/// Shows the seed of a case that fails.
fn for_seeds(count: u64, mut test: impl FnMut(u64)) {
    for seed in 0..count {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(seed)));
        assert!(outcome.is_ok(), "seed {seed}");
    }
}

#[track_caller]
fn assert_answers(status: Status, objective: f64, answer: Answer) {
    match (status, answer) {
        (Status::Optimal, Answer::Optimal(optimum)) => assert_near(objective, optimum),
        (Status::Infeasible, Answer::Infeasible) | (Status::Unbounded, Answer::Unbounded) => {}
        _ => panic!("{status:?} for {answer:?}"),
    }
}

fn solve_and_compare(case: &mut Case) -> Status {
    let status = case.simplex.solve(Limits::NONE);
    assert_answers(status, case.objective(), exact::solve(&case.model));
    case.check(status);
    status
}

#[test]
fn cold_solves_agree_with_the_exact_simplex() {
    let mut statuses = Vec::new();
    for_seeds(600, |seed| statuses.push(solve_and_compare(&mut Case::new(seed, 8, 8))));
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.iter().filter(|&&other| other == status).count() > 40, "{status:?}");
    }
}

#[test]
fn warm_solves_agree_with_the_exact_simplex() {
    for_seeds(100, |seed| {
        let mut case = Case::new(seed, 7, 6);
        for _ in 0..15 {
            case.change();
            if case.rng.u8(..4) == 0 {
                case.simplex.solve(Limits { iterations: case.rng.u64(..3), ..Limits::NONE });
            } else {
                solve_and_compare(&mut case);
            }
        }
    });
}

#[test]
fn larger_programmes_come_with_proofs() {
    let mut optimal = 0;
    for_seeds(30, |seed| {
        let mut case = Case::new(seed, 150, 150);
        for _ in 0..8 {
            let status = case.simplex.solve(Limits::NONE);
            if case.rng.bool() {
                case.simplex.refine();
            }
            case.check(status);
            optimal += usize::from(status == Status::Optimal);
            (0..5).for_each(|_| case.change());
        }
    });
    assert!(optimal > 40);
}

#[test]
fn a_solve_that_is_stopped_often_gets_as_far() {
    for_seeds(150, |seed| {
        let mut case = Case::new(seed, 50, 40);
        for limits in
            [Limits { iterations: 1, ..Limits::NONE }, Limits { steps: 0, ..Limits::NONE }]
        {
            let mut whole = case.simplex.clone();
            let expected = whole.solve(Limits::NONE);
            loop {
                let before = case.simplex.iterations();
                let status = case.simplex.solve(limits);
                assert!(case.simplex.iterations() <= before + 1);
                assert!(before <= 2 * whole.iterations() + 20);
                if status != Status::Limit {
                    assert_eq!(status, expected);
                    break;
                }
            }
            if expected == Status::Optimal {
                assert_near(case.objective(), whole.objective() / case.objective_unit);
            }
            (0..5).for_each(|_| case.change());
        }
    });
}

#[test]
fn the_duals_prove_a_cut_off() {
    let mut cut_off = 0;
    for_seeds(300, |seed| {
        let mut case = Case::new(seed, 30, 20);
        for _ in 0..3 {
            let mut whole = case.simplex.clone();
            if whole.solve(Limits::NONE) == Status::Optimal {
                let optimum = whole.objective() / case.objective_unit;
                let cutoff = optimum + [-3.0, -0.01, 1e-5][case.rng.usize(..3)];
                let limits = Limits { cutoff: cutoff * case.objective_unit, ..Limits::NONE };
                if case.simplex.solve(limits) == Status::CutOff {
                    assert!(cutoff < optimum && case.dual_bound() > cutoff - 1e-6);
                    cut_off += 1;
                } else {
                    assert_near(case.objective(), optimum);
                }
            }
            case.change();
        }
    });
    assert!(cut_off > 100);
}

#[test]
fn a_probe_answers_like_a_solve_and_leaves_no_trace() {
    for_seeds(200, |seed| {
        let mut case = Case::new(seed, 40, 30);
        if case.simplex.solve(Limits::NONE) != Status::Optimal {
            return;
        }
        let (values, iterations) = (case.simplex.values().to_vec(), case.simplex.iterations());
        let mut probing = 0;
        for (column, &unit) in case.column_units.clone().iter().enumerate().take(8) {
            let (lower, upper) = case.column_bounds(column);
            let mut other = case.simplex.clone();
            other.set_bounds(column, lower * unit, upper * unit);
            let before = case.simplex.iterations();
            let (status, objective) =
                case.simplex.probe(column, lower * unit, upper * unit, Limits::NONE);
            probing += case.simplex.iterations() - before;
            assert_eq!(status, other.solve(Limits::NONE));
            if status == Status::Optimal {
                assert_near(
                    objective / case.objective_unit,
                    other.objective() / case.objective_unit,
                );
            }
        }
        assert_eq!(case.simplex.values(), values);
        assert_eq!(case.simplex.solve(Limits::NONE), Status::Optimal);
        assert_eq!(case.simplex.iterations(), iterations + probing);
        case.check(Status::Optimal);
        case.change();
        let status = case.simplex.solve(Limits::NONE);
        case.check(status);
    });
}

#[test]
fn huge_bounds_do_no_harm() {
    for_seeds(300, |seed| {
        let mut case = Case::new(seed, 25, 20);
        let mut plain = case.simplex.clone();
        let expected = plain.solve(Limits::NONE);
        let huge = [1e12, 1e15, 1e18][case.rng.usize(..3)];
        for column in 0..plain.column_count() {
            let (lower, upper) = plain.bounds(column);
            case.simplex.set_bounds(column, lower.max(-huge), upper.min(huge));
        }
        let status = case.simplex.solve(Limits::NONE);
        match expected {
            Status::Optimal => {
                let optimum = plain.objective() / case.objective_unit;
                assert_answers(status, case.objective(), Answer::Optimal(optimum));
            }
            Status::Unbounded => {
                assert!(status == Status::Optimal && case.objective() < -1e4, "{status:?}")
            }
            _ => assert_eq!(status, expected),
        }
    });
}
