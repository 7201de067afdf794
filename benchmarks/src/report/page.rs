//! The HTML report: one file, with no script and nothing to fetch.

use std::collections::BTreeSet;

use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::plots::Plotter;
use super::{TALLIES, instance_table, objections, tallies, text};
use crate::record::Setup;
use crate::score::{Comparison, Share, Standing};

struct Page<'a> {
    comparison: &'a Comparison,
    plotter: Plotter<'a>,
    classes: Vec<(&'static str, Vec<Standing>)>,
}

pub(super) fn render(comparison: &Comparison) -> Result<String> {
    let page =
        Page { comparison, plotter: Plotter::new(comparison), classes: comparison.standings() };
    let sections = [
        ("scores", "Scores", page.scores()),
        ("shares", "Shares", page.shares()),
        ("cactus", "Settled over time", page.cactus()?),
        ("scatter", "Two solvers", page.scatter()?),
        ("instances", "Instances", page.instances()),
        ("objectives", "Objective over time", page.objectives()?),
        ("setup", "Setup and failures", page.setup()),
    ];
    let time_limit = comparison.all_runs().next().map_or(0.0, |run| run.record.setup.time_limit_s);
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Benchmark report" }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 { "Benchmark report" }
                (page.objections())
                p { "Time limit: " (time_limit) " s. " (text::coverage(comparison)) }
                nav { @for (id, title, _) in &sections { a href={ "#" (id) } { (title) } } }
                @for (id, title, body) in &sections { section #(id) { h2 { (title) } (body) } }
            }
        }
    };
    Ok(document.into_string())
}

impl Page<'_> {
    fn name(&self, solver: usize) -> Markup {
        let label = &self.comparison.solvers[solver].label;
        html! { span.name { (self.plotter.pens[solver].sample()) (label) } }
    }

    fn legend(&self, solvers: &[usize]) -> Markup {
        html! { div.legend { @for &solver in solvers { (self.name(solver)) } } }
    }

    /// All solvers, by class and then by rank.
    fn ranked(&self) -> Vec<usize> {
        self.classes.iter().flat_map(|(_, standings)| standings).map(|s| s.solver).collect()
    }

    fn objections(&self) -> Markup {
        let objections: Vec<_> = objections(self.comparison).collect();
        let unchecked = self.comparison.all_runs().filter(|run| run.is_unchecked()).count();
        html! {
            @if objections.is_empty() {
                p.banner.settled { "No wrong answers. Solutions left unchecked: " (unchecked) "." }
            } @else {
                div.banner.bad { @for (run, word, reason) in objections { p {
                    b { (word.to_uppercase()) ": " (run.record.solver.label) }
                    " on " (run.record.instance.name) ": " (reason) "."
                } } }
            }
        }
    }

    fn scores(&self) -> Markup {
        html! {
            p.note {
                "Points are won against the other solvers in the same table; more is better. Area \
                 is in seconds; less is better. Settled: proven optimal or unsatisfiable, or \
                 satisfied where there is no objective. Failed: crashed, overran or out of memory."
            }
            div.columns { @for (title, standings) in &self.classes { table {
                @let most = (self.comparison.rows.len() * (standings.len() - 1)).max(1) as f64;
                tr {
                    th { (title) } th { "Complete" } th { "Incomplete" } th { "Area" }
                    @for (heading, _) in TALLIES { th { (heading) } }
                }
                @for standing in standings { tr {
                    th { (self.name(standing.solver)) }
                    @for points in [standing.complete, standing.incomplete] {
                        td.bar style=(format!("--fill:{:.0}%", 100.0 * points / most)) {
                            (format!("{points:.1}"))
                        }
                    }
                    td { (format!("{:.1}", standing.area)) }
                    @for count in tallies(self.comparison, standing.solver) {
                        td.open[count == 0] { (count) }
                    }
                } }
            } } }
        }
    }

    fn shares(&self) -> Markup {
        let solvers = &self.comparison.solvers;
        let leads =
            |solver| self.classes.iter().any(|(_, standings)| standings[0].solver == solver);
        let ranked = self.ranked();
        html! {
            p.note {
                "The row's share of the complete-score points against the column, with a 95% \
                 bootstrap interval; 0.50 is a draw. A cell is coloured when its interval excludes \
                 a draw: blue where the row wins, orange where it loses."
            }
            div.scrolls { table.matrix {
                tr { th {} @for (title, standings) in &self.classes {
                    th.first colspan=(standings.len()) { (title) }
                } }
                tr { th {} @for &s in &ranked { th.first[leads(s)] { (solvers[s].label) } } }
                @for &solver in &ranked { tr.first[leads(solver)] {
                    th { (self.name(solver)) }
                    @for &rival in &ranked {
                        @let share = self.comparison.share(solver, rival);
                        td.first[leads(rival)] style=[share.and_then(shade)] {
                            @if let Some(share) = share {
                                (format!("{:.2}", share.value)) small { (share.interval()) }
                            }
                        }
                    }
                } }
            } }
        }
    }

    fn cactus(&self) -> Result<Markup> {
        Ok(html! {
            p.note { "A cactus plot: higher and further left is better." }
            div.columns { @for (title, standings) in &self.classes { figure {
                @let solvers: Vec<usize> = standings.iter().map(|s| s.solver).collect();
                figcaption { b { (title) } }
                (self.plotter.cactus(&solvers)?) (self.legend(&solvers))
            } } }
        })
    }

    /// Holds a plot for each pair of solvers; style rules show the pair that the menus choose.
    fn scatter(&self) -> Result<Markup> {
        let solvers = &self.comparison.solvers;
        let pairs = || (0..solvers.len()).flat_map(|up| (0..up).map(move |across| (across, up)));
        let ranked = self.ranked();
        Ok(html! {
            p.note {
                "Time to settle each instance. Points outside the frame were not settled by one of \
                 the two. Hover over a point for its name."
            }
            style { @for (a, b) in pairs() {
                "#scatter:has(.s" (a) ":checked):has(.s" (b) ":checked) #pair" (a) "-" (b)
                "{display:block}"
            } }
            @for (menu, word) in ["Compare ", " with "].iter().enumerate() { label {
                (word)
                select { @for (index, solver) in solvers.iter().enumerate() {
                    option.{ "s" (index) } selected[ranked.get(menu) == Some(&index)] {
                        (solver.label)
                    }
                } }
            } }
            @for (across, up) in pairs() { figure.pair #{ "pair" (across) "-" (up) } {
                div { "↑ " b { (solvers[up].label) } ", faster below the diagonal" }
                (self.plotter.scatter(across, up)?)
                div.right { b { (solvers[across].label) } ", faster above the diagonal →" }
            } }
        })
    }

    fn instances(&self) -> Markup {
        html! {
            p.note {
                span.key.settled { "settled" } span.key.settled.fastest { "settled first" }
                span.key.best { "best objective, unproven" } span.key.failed { "failed" }
                span.key.bad { "wrong or disputed" }
                "? marks an unchecked solution. Click a heading to sort; hover for details."
            }
            (instance_table::render(self.comparison))
        }
    }

    fn objectives(&self) -> Result<Markup> {
        Ok(html! {
            p.note { "Objective against seconds. A dot marks a proof of optimality." }
            (self.legend(&self.ranked()))
            div.gallery { @for row in &self.comparison.rows {
                @if let Some(plot) = self.plotter.objectives(row)? { figure {
                    @let facts = &row[0].record.instance;
                    figcaption {
                        b { (facts.name) }
                        small { (facts.goal.name()) "; known " (instance_table::known_answer(facts)) }
                    }
                    (plot)
                } }
            } }
        })
    }

    fn setup(&self) -> Markup {
        let records = || self.comparison.all_runs().map(|run| &run.record);
        let setups: BTreeSet<String> = records().map(|record| conditions(&record.setup)).collect();
        let amiss: Vec<_> = records().filter(|record| !text::remarks(record).is_empty()).collect();
        html! {
            @for setup in setups { p { (setup) } }
            table.prose {
                tr { th { "Solver" } th { "Identifier" } th { "Version" } th { "Arguments" } }
                @for (index, solver) in self.comparison.solvers.iter().enumerate() { tr {
                    th { (self.name(index)) } td { (solver.id) } td { (solver.version) }
                    td { code { (solver.arguments.join(" ")) } }
                } }
            }
            @if !amiss.is_empty() { details {
                summary { "Runs that failed or did not pass the check: " (amiss.len()) }
                ul { @for record in amiss { li { (text::describe(record)) } } }
            } }
        }
    }
}

fn shade(share: Share) -> Option<String> {
    let colour = if share.value > 0.5 { "0 114 178" } else { "230 120 0" };
    let strength = 0.08 + (share.value - 0.5).abs();
    share.is_clear().then(|| format!("background:rgb({colour}/{strength:.2})"))
}

fn conditions(setup: &Setup) -> String {
    let Setup { minizinc, checker, jobs, machine, .. } = setup;
    let memory = setup.memory_limit_mib.map_or("none".to_owned(), |limit| format!("{limit} MiB"));
    format!(
        "MiniZinc {minizinc}; checker: {checker}; jobs: {jobs}; memory limit: {memory}. \
         {}, {} cores, {} MiB, {}.",
        machine.cpu, machine.cores, machine.memory_mib, machine.os
    )
}
