//! A wrong argument is an error with its place and cause, and never a panic.

use rustcp::globals::*;
use rustcp::{
    Automaton, BoolExpr, BoolVar, ErrorKind, IntVar, Model, Solver, ValueChoice, VariableChoice,
};

#[test]
fn the_first_mistake_is_reported_with_its_line() {
    let mut model = Model::new();
    let x = model.int_var(0..3);
    let line = line!() + 1;
    model.post(table([x], &[[1, 2]]));
    model.int_var([i64::MAX]);
    let error = Solver::new().solve(&model).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Model);
    assert!(error.to_string().starts_with(&format!("{}:{line}:", file!())), "{error}");
}

#[test]
fn each_kind_of_mistake() {
    type Case = (fn(&mut Model, IntVar), &'static str);
    fn foreign() -> IntVar {
        Model::new().int_var(0..2)
    }
    let cases: [Case; 17] = [
        (|model, x| model.post(x.equals(foreign())), "another model"),
        (
            |model, _| model.branch([foreign()], VariableChoice::InputOrder, ValueChoice::Min),
            "another model",
        ),
        (|model, _| model.post(Model::new().set_var(0..2).contains(1)), "another model"),
        (|model, x| model.post((x * i64::MAX * 2).equals(0)), "64 bits"),
        (|model, x| model.minimize(x + i64::MAX + 1), "64 bits"),
        (|model, x| model.post(x.to_float().equals(f64::NAN)), "not finite"),
        (|model, _| _ = model.float_var(f64::NAN..), "not a number"),
        (|model, _| _ = model.int_vars(2, [i64::MAX]), "out of range"),
        (|model, _| _ = model.set_var(..), "possible elements"),
        (
            |model, x| {
                model.post((0..100_000).fold(BoolExpr::from(false), |any, v| any | x.equals(v)))
            },
            "nested",
        ),
        (|model, x| model.post(cumulative(&[Task::new(x, 1)], [1, 2], 3)), "differ in number"),
        (|model, x| model.post(sort([x], [x, x])), "1 items"),
        (|model, x| model.post(knapsack(&[], [x], x, x)), "1 amounts"),
        (
            |model, _| model.post(path(&Subgraph::new([true], &[(0, 1)], [true]), 0, 0)),
            "the arc (0, 1)",
        ),
        (
            |model, _| model.post(tree(&Subgraph::new([true], &[], [true]))),
            "1 conditions for 0 arcs",
        ),
        (|model, x| model.post(regular([x], &Automaton::new(0, [], []))), "the state 0"),
        (
            |model, x| {
                model.post(cost_regular([x], &Automaton::new(1, [], [(1, 0, 1), (1, 0, 2)]), x))
            },
            "leave state 1",
        ),
    ];
    for (make, cause) in cases {
        let mut model = Model::new();
        let x = model.int_var(0..3);
        make(&mut model, x);
        let error = model.check().expect_err(cause).to_string();
        assert!(error.starts_with(file!()) && error.contains(cause), "{error}");
    }
}

#[test]
fn nesting_within_the_limit_is_solved() {
    let mut model = Model::new();
    let x = model.int_var(0..1_000);
    model.post((0..200).fold(BoolExpr::from(false), |any, value| any | x.equals(value)));
    model.maximize(x);
    assert_eq!(Solver::new().solve(&model).unwrap().solution.unwrap().value(x), 199);
}

#[test]
fn bad_flatzinc_and_wrong_names() {
    let error = Model::from_flatzinc("var 1..3: x;\nsolve minimize y;".as_bytes()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().starts_with("<input>:2:16: `y` is not declared"), "{error}");
    let error = Model::from_flatzinc_file("absent.fzn").unwrap_err();
    assert!(error.to_string().starts_with("absent.fzn: "), "{error}");

    let mut model = Model::from_flatzinc("var 1..3: x; solve satisfy;".as_bytes()).unwrap();
    assert!(model.variable::<IntVar>("y").unwrap_err().to_string().contains("not declared"));
    assert!(model.variable::<BoolVar>("x").unwrap_err().to_string().contains("expected a Boolean"));
    assert!(model.array::<IntVar>("x").unwrap_err().to_string().contains("not an array"));
}
