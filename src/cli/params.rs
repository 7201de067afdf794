//! The flags that reach the portfolio's table: `--subsolvers`, `--params`, `--without` and
//! `--list-params`.

use std::fmt::Write;

use clap::Args;
use clap::builder::PossibleValuesParser;

use crate::portfolio::TABLE;
use crate::presolve::rule_names;
use crate::search::{Override, Params};

/// The names that `--without` takes beside those of the presolve rules, and what each stands for.
const PARTS: &[(&str, &str)] = &[
    ("rewriting", "presolve_effort=0"),
    ("precedence-graph", "precedence_graph=false"),
    ("shared-orders", "shared_orders=false"),
    ("theta-trees", "theta_tasks=1000000"),
    ("order-branching", "order_share=0"),
    ("predecessors", "predecessor_bounds=false"),
    ("energetic", "energetic_reasoning=false"),
    ("parts", "presolve_parts=false"),
    ("partial-sums", "split_terms=0"),
    ("eager", "lcg_eager.share=0"),
    ("tiers", "middle_lbd=0"),
    ("growth", "max_clause_limit=30000"),
    ("binary-minimisation", "binary_minimisation=false"),
    ("old-reasons", "old_reasons=false"),
    ("chronological", "max_backjump=1000000000"),
    ("inprocessing", "inprocessing_effort=0"),
    ("vivification", "vivification=false"),
    ("nogood-subsumption", "subsumption=false"),
    ("nogood-equivalences", "equivalences=false"),
    ("fixed-removal", "remove_fixed=false"),
    ("targets", "target_phases=false"),
    ("rephasing", "rephasing_unit=0"),
    ("trail-reuse", "reusing_restarts=0"),
    ("reason-bumping", "reason_bumping=false"),
    ("objective-shaving", "objective_shaving_share=0"),
    ("variable-shaving", "variable_shaving_share=0"),
    ("bounding-sums", "core_bounding_sums=false"),
    ("shared-fixings", "share_fixings=false"),
    ("probing", "probing_share=0"),
    ("annotation", "annotation_share=0"),
    ("focused", "focused_share=0"),
    ("stable", "stable_share=0"),
    ("conflict-history", "chb_share=0"),
    ("failure-count", "wdeg_share=0"),
    ("optimism", "optimistic_share=0"),
    ("guidance", "solution_guidance=false"),
    ("strides", "objective_probing=false"),
    ("neighbourhoods", "lns.share=0"),
    ("random", "lns_random=false"),
    ("graph", "lns_graph=false"),
    ("windows", "lns_windows=false"),
    ("routes", "lns_routes=false"),
    ("constraints", "lns_constraints=false"),
    ("resources", "lns_resources=false"),
    ("costs", "lns_costs=false"),
    ("arrays", "lns_arrays=false"),
    ("values", "lns_values=false"),
    ("differences", "lns_differences=false"),
    ("local-branching", "lns_local_branching=false"),
    ("excursions", "lns_excursions=false"),
    ("local-search", "local.share=0"),
    ("near-misses", "near_miss_share=0"),
    ("plateaus", "lns_plateau_chance=0"),
    ("cores", "core.share=0"),
    ("at-most-ones", "core_at_most_ones=false"),
    ("lp", "lp_level=0"),
    ("branch-and-cut", "branch_and_cut.share=0"),
    ("cuts", "cut_rounds=0"),
    ("sharing", "share_clauses=false"),
];

#[derive(Args)]
pub(super) struct PortfolioFlags {
    /// Search the model as it is written
    #[arg(long)]
    no_presolve: bool,

    /// Run these subsolvers, with commas between, in place of the usual ones
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = subsolver_or_nothing)]
    #[arg(default_value = "", hide_default_value = true)]
    subsolvers: Vec<String>,

    /// Set parameters: NAME=VALUE or SUBSOLVER.NAME=VALUE, with commas between
    #[arg(long, value_name = "SETTINGS", value_delimiter = ',', value_parser = setting)]
    #[arg(default_value = "", hide_default_value = true)]
    params: Vec<Option<Override>>,

    /// List the subsolvers and the parameters, and exit
    #[arg(long)]
    pub(super) list_params: bool,

    /// Switch off parts of the solver, to measure them
    #[arg(long, value_delimiter = ',', hide = true, value_parser = part())]
    without: Vec<String>,
}

impl PortfolioFlags {
    pub(super) fn subsolvers(&self) -> Vec<String> {
        self.subsolvers.iter().filter(|name| !name.is_empty()).cloned().collect()
    }

    pub(super) fn overrides(&self) -> Vec<Override> {
        let presolve = Override::no_presolve().into_iter().filter(|_| self.no_presolve);
        let parts = PARTS.iter().filter(|part| self.is_without(part.0));
        let parts = parts.map(|part| part.1.parse().expect("each part has a parameter"));
        presolve.chain(parts).chain(self.params.iter().flatten().cloned()).collect()
    }

    pub(super) fn skipped_rules(&self) -> Vec<&'static str> {
        rule_names().filter(|name| self.is_without(name)).collect()
    }

    fn is_without(&self, part: &str) -> bool {
        self.without.iter().any(|name| name == part)
    }
}

fn subsolver(name: &str) -> Result<String, String> {
    let names: Vec<_> = TABLE.iter().map(|row| row.name).collect();
    let unknown = || format!("there is no subsolver `{name}`; there are {}", names.join(", "));
    names.contains(&name).then(|| name.into()).ok_or_else(unknown)
}

/// MiniZinc's IDE passes an empty string for a flag that is left blank.
fn subsolver_or_nothing(name: &str) -> Result<String, String> {
    if name.trim().is_empty() { Ok(String::new()) } else { subsolver(name.trim()) }
}

fn setting(text: &str) -> Result<Option<Override>, String> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    let setting: Override = text.parse()?;
    setting.subsolver.as_deref().map(subsolver).transpose()?;
    Ok(Some(setting))
}

fn part() -> PossibleValuesParser {
    PossibleValuesParser::new(rule_names().chain(PARTS.iter().map(|part| part.0)))
}

/// Each subsolver with what sets it apart, and then each parameter with its default.
pub(super) fn list() -> String {
    let mut text = String::from("Subsolvers:\n");
    for row in TABLE {
        let settings = Params::FIELDS.iter().filter_map(|field| {
            let value = (field.get)(&row.params);
            (value != (field.get)(&Params::DEFAULT)).then(|| format!("{}={value}", field.name))
        });
        let line = format!("  {:13} {}", row.name, settings.collect::<Vec<_>>().join(","));
        let _ = writeln!(text, "{}", line.trim_end());
    }
    text += "\nParameters:\n";
    for field in Params::FIELDS {
        let setting = format!("{}={}", field.name, (field.get)(&Params::DEFAULT));
        let _ = writeln!(text, "  {setting:26}{}", field.help);
    }
    text
}
