//! Which rows run where.

use super::support::mid_size_model;
use crate::model::{Goal, Model, Restarts};
use crate::portfolio::lineup;
use crate::search::{Options, Problem};

/// The names on each thread, as `a+b c`.
fn lineup(model: &Model, options: &Options) -> String {
    let lineup = lineup::choose(&Problem::new(model, options).unwrap());
    let threads = lineup.iter().map(|rows| rows.iter().map(|row| row.name).collect::<Vec<_>>());
    threads.map(|names| names.join("+")).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_free_search_varies_its_leads_and_supports_the_odd_threads() {
    let free = |threads| Options { free: true, threads, ..Options::default() };
    let model = mid_size_model(0);
    assert_eq!(lineup(&model, &free(1)), "lcg+lns+local+core+branch_and_cut");
    assert_eq!(
        lineup(&model, &free(6)),
        "lcg lcg_focused+lns+local+core+branch_and_cut lcg_wdeg lcg_lp+lns+local+branch_and_cut lcg_stable \
         lcg_chb+lns+local+core+branch_and_cut"
    );
    let params = vec!["lns.share=0".parse().unwrap()];
    assert_eq!(lineup(&model, &Options { params, ..free(1) }), "lcg+local+core+branch_and_cut");
    assert_eq!(
        lineup(&Model { goal: Goal::Satisfy, ..model }, &free(2)),
        "lcg lcg_focused+local+branch_and_cut"
    );
}

#[test]
fn a_fixed_search_follows_the_annotations() {
    let (mut model, options) = (mid_size_model(0), Options { threads: 2, ..Options::default() });
    assert_eq!(lineup(&model, &options), "dfs dfs");
    model.plan.restarts = Restarts::Luby(10);
    assert_eq!(lineup(&model, &options), "restarts lcg+lns+local+core+branch_and_cut");
}

#[test]
fn rows_that_are_asked_for_run_where_they_can() {
    let asking = |names: &[&str], threads| {
        let subsolvers = names.iter().map(ToString::to_string).collect();
        Options { subsolvers, threads, enumerate: true, ..Options::default() }
    };
    let model = mid_size_model(0);
    assert_eq!(lineup(&model, &asking(&["core", "dfs", "core"], 1)), "core+dfs");
    assert_eq!(lineup(&model, &asking(&["core", "lns"], 3)), "core lns+lcg core");
    let listing = Model { goal: Goal::Satisfy, ..model };
    assert_eq!(lineup(&listing, &asking(&["lcg"], 2)), "dfs dfs");
}
