//! Small models of the kinds that are known for their symmetries, some with a flaw.

use fastrand::Rng;

use crate::model::{
    Constraint, Control, Counting, Goal, Graph, IntSet, Literal, Loads, MAX_VALUE, Model, Relation,
    Strength, Var,
};

pub(super) fn any(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let mut model = rng.choice([names, names, matrix, matrix, circulant]).unwrap()(rng);
    if rng.u32(..6) == 0 {
        let domain = rng.choice(&mut model.domains).unwrap();
        let lost = rng.choice(Vec::from_iter(domain.values())).filter(|_| domain.size() > 1);
        *domain = domain.values().filter(|&value| Some(value) != lost).collect();
    }
    model.shown = model.vars().filter(|_| rng.bool()).collect();
    model
}

pub(super) fn colouring(count: usize, colours: i64, edges: &[(usize, usize)]) -> Model {
    let mut model = Model::default();
    let vars = new_vars(&mut model, count, 1, colours);
    for &(one, other) in edges {
        add(&mut model, [(1, vars[one]), (-1, vars[other])], Relation::Ne, 0, Control::Always);
    }
    Model { shown: vars, ..model }
}

fn new_vars(model: &mut Model, count: usize, min: i64, size: i64) -> Vec<Var> {
    (0..count).map(|_| model.new_var(IntSet::range(min, min + (size - 1)))).collect()
}

fn add(
    model: &mut Model,
    terms: impl IntoIterator<Item = (i64, Var)>,
    relation: Relation,
    rhs: i64,
    control: Control,
) {
    let (terms, rhs, strength) = (terms.into_iter().collect(), rhs.into(), Strength::Default);
    model.constraints.push(Constraint::Linear { terms, relation, rhs, control, strength });
}

fn relation(rng: &mut Rng) -> Relation {
    rng.choice([Relation::Le, Relation::Le, Relation::Eq, Relation::Ne]).unwrap()
}

/// Colours, bins and successors, under each constraint that can rename its values.
fn names(rng: &mut Rng) -> Model {
    let mut model = Model::default();
    let (size, min) = (rng.i64(2..=4), rng.choice([0, 1, 1, -1, MAX_VALUE - 5]).unwrap());
    let count = if size == 4 { rng.usize(2..=3) } else { rng.usize(2..=4) };
    let mut vars = new_vars(&mut model, count, min, size);
    if rng.u32(..4) == 0 {
        let shifted = new_vars(&mut model, 1, min + 1, size)[0];
        add(&mut model, [(1, shifted), (-1, vars[0])], Relation::Eq, 1, Control::Always);
        vars.push(shifted);
    }
    if rng.u32(..4) == 0 {
        vars.extend(new_vars(&mut model, 1, min + rng.i64(0..=size), 1));
    }
    for _ in 0..rng.u32(1..=3) {
        if model.domains.iter().map(IntSet::size).product::<u128>() <= 100 {
            add_on_names(&mut model, &vars, min, size, rng);
        }
    }
    model
}

fn add_on_names(model: &mut Model, all: &[Var], min: i64, size: i64, rng: &mut Rng) {
    let vars: Box<[Var]> = all.iter().copied().filter(|_| rng.u32(..5) > 0).collect();
    let [x, y] = [(); 2].map(|()| all[rng.usize(..all.len())]);
    let (first, strength) = (min + i64::from(rng.u32(..5) == 0), Strength::Default);
    let constraint = match rng.u32(..10) {
        0 => {
            let except = IntSet::range(min, min + rng.i64(-1..=1));
            Constraint::Counting(Counting::AllDifferent { vars, except, strength })
        }
        1 => {
            let count = new_vars(model, 1, 1, 3)[0];
            model.goal = Goal::Minimize(count);
            Constraint::Counting(Counting::ValueCount { vars, count })
        }
        2 => {
            let weights = vars.iter().map(|_| rng.i64(1..=2)).collect();
            let values: Box<[i64]> = (first..first + size.min(3)).collect();
            let totals = new_vars(model, values.len(), rng.i64(0..=1), 3).into();
            let loads = Loads { vars, weights, values, totals, strength };
            Constraint::Counting(Counting::Loads(Box::new(loads)))
        }
        3 => Constraint::Graph(Graph::Circuit { successors: vars, first, is_partial: rng.bool() }),
        4 => {
            let back = if rng.bool() { vars.clone() } else { new_vars(model, 2, min, 3).into() };
            Constraint::Counting(Counting::Inverse { arrays: [vars, back], firsts: [min, first] })
        }
        5 => Constraint::Element { index: x, first, array: vars.into(), result: y },
        6 => {
            let array = (0..size).map(|_| new_vars(model, 1, rng.i64(0..=1), 1)[0]).collect();
            Constraint::Element { index: x, first, array, result: new_vars(model, 1, 0, 3)[0] }
        }
        7 => {
            let used = new_vars(model, size as usize, 0, 2);
            for (value, &flag) in (min..).zip(&used) {
                let control = Control::If(!Literal::from(flag));
                for &var in &vars {
                    add(model, [(1, var)], Relation::Ne, value, control);
                }
            }
            let terms = used.into_iter().map(|flag| (1, flag));
            return add(model, terms, Relation::Le, rng.i64(1..=2), Control::Always);
        }
        8 => {
            let control = Control::Iff(new_vars(model, 1, 0, 2)[0].into());
            if rng.bool() {
                return add(model, [(2, x), (-2, y)], relation(rng), 0, control);
            }
            Constraint::Member { var: x, set: IntSet::range(first, first + 1), control }
        }
        _ => {
            for pair in vars.windows(2) {
                add(model, [(1, pair[0]), (-1, pair[1])], Relation::Ne, 0, Control::Always);
            }
            return;
        }
    };
    model.constraints.push(constraint);
}

/// Sums over the rows and the columns. Some cells are moved or, if Boolean, negated.
fn matrix(rng: &mut Rng) -> Model {
    let mut model = Model::default();
    let shapes = [(2, 4, 2), (4, 2, 2), (3, 3, 2), (2, 3, 2), (2, 3, 3), (3, 2, 3), (1, 4, 4)];
    let (rows, columns, size) = rng.choice(shapes).unwrap();
    let is_disguised = rng.u32(..3) == 0;
    // Each is `sign * (var - origin)`.
    let cells = Vec::from_iter((0..rows * columns).map(|_| {
        let min = if is_disguised { rng.i64(-1..=1) } else { 0 };
        let var = new_vars(&mut model, 1, min, size)[0];
        if is_disguised && size == 2 && rng.bool() { (-1, var, min + 1) } else { (1, var, min) }
    }));
    let weights: Vec<i64> = (0..rows).map(|_| rng.choice([1, 1, 1, 2]).unwrap()).collect();
    let mut sum = |terms: Vec<(i64, (i64, Var, i64))>, (relation, rhs): (Relation, i64)| {
        let shift: i64 = terms.iter().map(|(weight, cell)| weight * cell.0 * cell.2).sum();
        let terms = terms.iter().map(|(weight, cell)| (weight * cell.0, cell.1));
        add(&mut model, terms, relation, rhs + shift, Control::Always);
    };
    let [across, down] = [2, 3].map(|most| (relation(rng), rng.i64(1..=most)));
    for row in cells.chunks(columns) {
        sum(row.iter().map(|&cell| (1, cell)).collect(), across);
    }
    for column in 0..columns {
        let cells = cells.iter().copied().skip(column).step_by(columns);
        sum(weights.iter().copied().zip(cells).collect(), down);
    }
    model
}

/// The same constraints at each place of a ring, whose rotations swap no pairs.
fn circulant(rng: &mut Rng) -> Model {
    let mut model = Model::default();
    let size = rng.i64(2..=3);
    let count = if size == 2 { rng.usize(3..=8) } else { rng.usize(3..=5) };
    let vars = new_vars(&mut model, count, 0, size);
    let at = |place: usize| vars[place % count];
    for _ in 0..rng.u32(1..=2) {
        let [near, far] = [(); 2].map(|()| rng.usize(1..count));
        let (relation, rhs, factor, kind) =
            (relation(rng), rng.i64(1..=3), rng.i64(-1..=2), rng.u32(..4));
        for place in 0..count {
            let [x, y, z] = [place, place + near, place + far].map(at);
            match kind {
                0 => add(&mut model, [(1, x), (-1, y)], Relation::Ne, 0, Control::Always),
                1 if size == 2 => {
                    let literals = [x, y].map(|var| Literal { var, positive: factor > 0 }).into();
                    model
                        .constraints
                        .push(Constraint::Clause { literals, control: Control::Always });
                }
                _ => add(&mut model, [(1, x), (2, y), (factor, z)], relation, rhs, Control::Always),
            }
        }
    }
    model
}
