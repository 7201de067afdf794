use fastrand::Rng;

use super::{INFINITY, assert_near};
use crate::lp::{Limits, Place, Simplex, Status};

#[test]
fn nothing_at_all_is_optimal() {
    let mut simplex = Simplex::default();
    assert_eq!((simplex.solve(Limits::NONE), simplex.objective()), (Status::Optimal, 0.0));
    simplex.add_row(&[], 1.0, 2.0);
    assert_eq!(simplex.solve(Limits::NONE), Status::Infeasible);
    assert_eq!(simplex.ray(), [(0, 1.0)]);
}

#[test]
fn the_manuals_example_holds() {
    let mut simplex = Simplex::default();
    let [x, y] = [-3.0, -2.0].map(|cost| simplex.add_column(cost, 0.0, 1.0));
    simplex.add_row(&[(x, 2.0), (y, 2.0)], -INFINITY, 3.0);
    assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
    assert_eq!((simplex.values(), simplex.duals()), (&[1.0, 0.5][..], &[-1.0][..]));
    simplex.set_bounds(y, 1.0, 1.0);
    assert_eq!(simplex.solve(Limits { cutoff: -3.8, ..Limits::NONE }), Status::CutOff);
    assert_near(simplex.objective(), -3.5);
}

#[test]
fn a_perturbed_cost_makes_nothing_unbounded() {
    let mut simplex = Simplex::default();
    simplex.add_column(0.0, 0.0, INFINITY);
    simplex.add_row(&[(0, 1.0)], 1.0, INFINITY);
    assert_eq!(simplex.solve(Limits { iterations: 0, ..Limits::NONE }), Status::Limit);
    simplex.set_bounds(0, -INFINITY, 5.0);
    simplex.set_row_bounds(0, -INFINITY, INFINITY);
    assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
}

#[test]
fn thousands_of_violations_are_all_mended_and_not_scanned_each_time() {
    let steps = |rows: usize| {
        let (mut simplex, mut rng) = (Simplex::default(), Rng::with_seed(0));
        let mut optimum = 0.0;
        for _ in 0..rows {
            let demand = f64::from(rng.u8(1..));
            let terms = [1.0, 2.0].map(|cost| (simplex.add_column(cost, 0.0, 200.0), 1.0));
            simplex.add_row(&terms, demand, INFINITY);
            optimum += demand + (demand - 200.0).max(0.0);
        }
        assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
        assert_near(simplex.objective(), optimum);
        simplex.steps()
    };
    assert!(steps(16_000) < 30 * steps(2000));
}

#[test]
fn beales_example_does_not_cycle() {
    let mut simplex = Simplex::default();
    (0..4).for_each(|_| _ = simplex.add_column(0.0, 0.0, INFINITY));
    simplex.add_row(&[(0, 0.25), (1, -60.0), (2, -0.04), (3, 9.0)], -INFINITY, 0.0);
    simplex.add_row(&[(0, 0.5), (1, -90.0), (2, -0.02), (3, 3.0)], -INFINITY, 0.0);
    simplex.add_row(&[(2, 1.0)], -INFINITY, 1.0);
    // New costs on a feasible basis go to the primal method.
    simplex.solve(Limits::NONE);
    [-0.75, 150.0, -0.02, 6.0].iter().enumerate().for_each(|(j, &cost)| simplex.set_cost(j, cost));
    assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
    assert_near(simplex.objective(), -0.05);
}

#[test]
fn a_knapsack_takes_one_iteration_even_behind_an_objective_row() {
    let mut simplex = Simplex::default();
    let items: Vec<_> =
        (1..=100).map(|i| (simplex.add_column(0.0, 0.0, 1.0), f64::from(i))).collect();
    let objective = simplex.add_column(-1.0, 0.0, 5050.0);
    simplex.add_row(&[&items[..], &[(objective, -1.0)]].concat(), 0.0, 0.0);
    simplex.add_row(&items.iter().map(|&(j, _)| (j, 2.0)).collect::<Vec<_>>(), -INFINITY, 5.0);
    assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
    assert_near(simplex.objective(), -(100.0 + 99.0 + 49.0));
    assert_eq!((simplex.iterations(), simplex.column_place(97)), (1, Place::Basic));
}

#[test]
fn a_degenerate_assignment_is_solved_by_both_methods() {
    const SIZE: usize = 40;
    let mut simplex = Simplex::default();
    (0..SIZE * SIZE).for_each(|_| _ = simplex.add_column(0.0, 0.0, INFINITY));
    for line in 0..SIZE {
        simplex.add_row(&(0..SIZE).map(|i| (line * SIZE + i, 1.0)).collect::<Vec<_>>(), 1.0, 1.0);
        simplex.add_row(&(0..SIZE).map(|i| (i * SIZE + line, 1.0)).collect::<Vec<_>>(), 1.0, 1.0);
    }
    assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
    (0..SIZE * SIZE).for_each(|j| simplex.set_cost(j, ((j / SIZE) * (j % SIZE)) as f64));
    assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
    // The rearrangement inequality.
    assert_near(simplex.objective(), (0..SIZE).map(|i| (i * (SIZE - 1 - i)) as f64).sum());
}

#[test]
fn refinement_recovers_the_digits_that_a_hilbert_matrix_loses() {
    let mut simplex = Simplex::default();
    let coefficient = |i: usize, j: usize| 360_360.0 / (i + j + 1) as f64;
    let sum = |i: usize| (0..6).map(|j| coefficient(i, j)).sum::<f64>();
    (0..6).for_each(|j| _ = simplex.add_column(sum(j), -INFINITY, INFINITY));
    for i in 0..6 {
        simplex.add_row(
            &(0..6).map(|j| (j, coefficient(i, j))).collect::<Vec<_>>(),
            sum(i),
            sum(i),
        );
    }
    assert_eq!(simplex.solve(Limits::NONE), Status::Optimal);
    assert_ne!(simplex.values(), [1.0; 6]);
    simplex.refine();
    assert_eq!((simplex.values(), simplex.duals()), (&[1.0; 6][..], &[1.0; 6][..]));
}

#[test]
fn absurd_numbers_end_in_a_status_and_leave_the_simplex_usable() {
    const SIZES: [f64; 10] = [0.0, 1.0, 1.0, 3.0, 1e-9, 1e9, 1e18, 1e-300, 1e300, f64::MAX];
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut number = || SIZES[rng.usize(..SIZES.len())] * if rng.bool() { 1.0 } else { -1.0 };
        let mut simplex = Simplex::default();
        for _ in 0..5 {
            let (a, b) = (number(), number());
            simplex.add_column(number(), a.min(b), a.max(b));
        }
        for _ in 0..5 {
            let (a, b) = (number(), number());
            simplex.add_row(&[0, 1, 2, 3, 4].map(|column| (column, number())), a.min(b), a.max(b));
            assert_ne!(simplex.solve(Limits { cutoff: number(), ..Limits::NONE }), Status::Limit);
            simplex.probe(0, 0.0, 1.0, Limits::NONE);
            simplex.refine();
        }
        simplex.retain_rows(&[false; 5]);
        for column in 0..5 {
            simplex.set_bounds(column, 1.0, 1.0);
            simplex.set_cost(column, 2.0);
        }
        assert_eq!(
            (simplex.solve(Limits::NONE), simplex.objective()),
            (Status::Optimal, 10.0),
            "{seed}"
        );
    }
}
