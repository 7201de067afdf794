//! Groups golfers week after week, so that no two meet twice. It shows set variables.

use rustcp::{Error, IntSet, Model, Solver, ValueChoice, VariableChoice, globals};

/// The groups of each week, if there is a way.
fn schedule(weeks: usize, groups: usize, size: i64) -> Result<Option<Vec<Vec<IntSet>>>, Error> {
    let (mut model, golfers) = (Model::new(), 0..groups as i64 * size);
    let mut all = Vec::new();
    for _ in 0..weeks {
        let week: Vec<_> = (0..groups).map(|_| model.set_var(golfers.clone())).collect();
        model.post(globals::partition(&week, golfers.clone()));
        for &group in &week {
            model.post(group.size().equals(size));
            for &earlier in &all {
                model.post((group & earlier).size().at_most(1));
            }
        }
        // The order of a week's groups does not matter.
        for pair in week.windows(2) {
            model.post(pair[0].less_than(pair[1]));
        }
        all.extend(week);
    }
    model.branch_on_sets(&all, VariableChoice::InputOrder, ValueChoice::Min);
    let solution = Solver::new().free_search(true).solve(&model)?.solution;
    Ok(solution.map(|found| all.chunks(groups).map(|week| found.values(week)).collect()))
}

fn main() -> Result<(), Error> {
    for week in schedule(5, 4, 4)?.expect("sixteen golfers can play five weeks") {
        let groups: Vec<Vec<i64>> = week.iter().map(|group| group.values().collect()).collect();
        println!("{groups:?}");
    }
    Ok(())
}

#[test]
fn nine_golfers_all_meet_in_four_weeks() {
    let groups = schedule(4, 3, 3).unwrap().unwrap().concat();
    for (a, b) in (0..9).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert_eq!(groups.iter().filter(|group| group.contains(a) && group.contains(b)).count(), 1);
    }
    assert_eq!(schedule(4, 2, 2).unwrap(), None);
}
