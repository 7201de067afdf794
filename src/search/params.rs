//! The settings that steer a search. Each subsolver has its own, and none can change an answer.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::encode::Encoding;
use crate::tuning::engine::Settings;

const ENGINE: Settings = Settings::DEFAULT;
const ENCODING: Encoding = Encoding::DEFAULT;
const SHARES: RangeInclusive<f64> = 0.0..=1e6;
const CHANCES: RangeInclusive<f64> = 0.0..=1.0;
const COUNTS: RangeInclusive<u64> = 1..=1_000_000_000;
const CLAUSES: RangeInclusive<usize> = 0..=100_000_000;

/// Declares each field once, for the struct, its defaults, `--params` and `--list-params`.
macro_rules! params {
    ($($(#[doc = $doc:literal])+ $name:ident: $type:ty = $default:expr $(, in $range:expr)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) struct Params {
            $($(#[doc = $doc])+ pub(crate) $name: $type,)*
        }

        impl Params {
            pub(crate) const DEFAULT: Self = Self { $($name: $default,)* };

            pub(crate) const FIELDS: &[Field] = &[$(Field {
                name: stringify!($name),
                help: concat!($($doc),+),
                get: |params| params.$name.to_string(),
                set: |params, text| {
                    params.$name = parse(text, None$(.or(Some($range)))?)?;
                    Ok(())
                },
            },)*];
        }
    };
}

params! {
    /// A subsolver's part of its thread's work, relative to the others there. Zero leaves it out
    share: f64 = 1.0, in SHARES;
    /// What it gets on top if all the recent improvements are its own
    share_bonus: f64 = 0.0, in SHARES;
    /// The work without an improvement after which its share fades. Zero is never
    patience: u64 = 0;
    /// The least work for which it keeps its thread, so that caches stay warm
    turn_work: u64 = 100_000, in COUNTS;
    /// The work between two exchanges with the other workers: a millisecond or two
    exchange_work: u64 = 20_000, in COUNTS;
    /// Whether it passes learnt clauses on to the other workers
    share_clauses: bool = true;
    /// Whether it passes on the bounds and values that it has ruled out for good
    share_fixings: bool = ENGINE.share_fixings;
    /// The greatest LBD of a clause that is passed on
    shared_lbd: u32 = ENGINE.shared_lbd;
    /// The greatest length of a clause that is passed on
    shared_length: usize = ENGINE.shared_length;

    /// Whether presolve turns equations between two variables into views
    presolve_aliases: bool = true;
    /// Whether presolve removes linear constraints that repeat others
    presolve_duplicates: bool = true;
    /// Whether presolve fixes the variables that every constraint pushes one way
    presolve_dominance: bool = true;
    /// A factor on the steps that the other rules of presolve may take. Zero leaves them out
    presolve_effort: f64 = 1.0, in SHARES;
    /// Whether the independent parts of a model are solved apart
    presolve_parts: bool = true;

    /// Whether all precedences, the conditional ones too, are propagated as one graph
    precedence_graph: bool = ENCODING.precedence_graph;
    /// Whether resources and constraints share one literal for each order of two tasks
    shared_orders: bool = ENCODING.shared_orders;
    /// From this many tasks on, a unary resource is filtered with Θ-trees
    theta_tasks: usize = ENCODING.theta_tasks;
    /// Whether a task starts after the work of all its known predecessors on a resource
    predecessor_bounds: bool = ENCODING.predecessor_bounds;
    /// Whether `cumulative` gets energetic reasoning, for as long as that prunes
    energetic_reasoning: bool = ENCODING.energetic_reasoning;
    /// A sum of this many terms is split into partial sums, which clauses can speak of. Zero is never
    split_terms: usize = ENCODING.split_terms;
    /// The same for the sum that is the cost
    split_cost_terms: usize = ENCODING.split_cost_terms;
    /// Comparisons and sums whose parts have at most this many values become clauses, as in a SAT solver
    eager_width: u64 = ENCODING.eager_width, in 0..=1_000;

    /// The factor by which VSIDS scores fade at each conflict
    vsids_decay: f64 = ENGINE.vsids_decay, in 0.5..=1.0;
    /// The same in the stable mode
    stable_decay: f64 = ENGINE.stable_decay, in 0.5..=1.0;
    /// Whether the stable mode also bumps the literals in the reasons of a learnt clause
    reason_bumping: bool = ENGINE.reason_bumping;
    /// The factor by which the activity of clauses fades at each conflict
    clause_decay: f32 = ENGINE.clause_decay, in 0.5..=1.0;
    /// The number of learnt clauses at which half of them are first forgotten
    first_clause_limit: usize = ENGINE.first_clause_limit, in CLAUSES;
    /// What each such reduction adds to the limit
    clause_limit_step: usize = ENGINE.clause_limit_step, in CLAUSES;
    /// Where the limit stops growing
    max_clause_limit: usize = ENGINE.max_clause_limit, in 1_000..=*CLAUSES.end();
    /// Clauses with at most this LBD are the last to be forgotten
    core_lbd: u32 = ENGINE.core_lbd;
    /// Clauses with at most this LBD are kept while they are used
    middle_lbd: u32 = ENGINE.middle_lbd;
    /// Whether binary clauses shorten learnt ones
    binary_minimisation: bool = ENGINE.binary_minimisation;
    /// Whether a sum's explanation leaves out its latest changes first, and not its smallest
    old_reasons: bool = ENGINE.old_reasons;
    /// A backjump over more levels than this undoes only one (chronological backtracking)
    max_backjump: u32 = ENGINE.max_backjump;

    /// The work for simplifying the learnt clauses, relative to the search's
    inprocessing_effort: f64 = ENGINE.inprocessing_effort, in 0.0..=10.0;
    /// The least number of conflicts between two rounds of that
    inprocessing_period: u64 = ENGINE.inprocessing_period, in COUNTS;
    /// Whether a round shortens clauses by propagation
    vivification: bool = ENGINE.vivification;
    /// Whether that begins with the clauses of low LBD, and not the most active
    vivify_tiers_first: bool = ENGINE.vivify_tiers_first;
    /// Whether a round removes and shortens the clauses that others subsume
    subsumption: bool = ENGINE.subsumption;
    /// Whether it replaces the literals that probing has found to be equivalent
    equivalences: bool = ENGINE.equivalences;
    /// Whether it takes what is fixed at the root out of the model's clauses
    remove_fixed: bool = ENGINE.remove_fixed;

    /// The failures in the shortest run of Luby restarts
    luby_unit: u64 = 100, in COUNTS;
    /// Whether values are chosen as in the incumbent (solution-based phase saving)
    solution_guidance: bool = true;
    /// Whether a run of improvements asks for twice the last gain
    objective_probing: bool = true;
    /// A variable is bisected once this many neighbouring values have been tried in a row
    bisect_after: u32 = 16;

    /// The part of `lcg` that follows the model's search annotation
    annotation_share: f64 = 0.7, in SHARES;
    /// The part of `lcg` with VSIDS, phase saving and restarts by LBD
    focused_share: f64 = 1.0, in SHARES;
    /// That part grows to this many times its size while the incumbent stands, since it proves best
    proof_focus: f64 = 5.0, in 1.0..=100.0;
    /// The part of `lcg` with VSIDS, the incumbent's values and Luby restarts
    stable_share: f64 = 1.0, in SHARES;
    /// The part of `lcg` that does the same, but takes the cheap side of each term of the cost
    optimistic_share: f64 = 0.5, in SHARES;
    /// The part of `lcg` that branches on the model's variables by conflict history (CHB)
    chb_share: f64 = 0.25, in SHARES;
    /// The part of `lcg` that branches on the model's variables by dom/wdeg
    wdeg_share: f64 = 0.25, in SHARES;
    /// The part of `lcg` that branches on the order of two tasks
    order_share: f64 = 0.3, in SHARES;
    /// The part of `lcg` that takes its values from local search, until there is a solution
    near_miss_share: f64 = 0.4, in SHARES;
    /// The part of `lcg` that probes for failed literals
    probing_share: f64 = 0.1, in SHARES;
    /// The part of `lcg` that tries to refute the best values of the objective
    objective_shaving_share: f64 = 0.1, in SHARES;
    /// The part of `lcg` that tries to refute the ends of the variables' domains
    variable_shaving_share: f64 = 0.05, in SHARES;
    /// The failures allowed for one such end
    shaving_failures: u64 = 20, in COUNTS;
    /// Whether the stable mode follows the longest trail without a conflict, until there is a solution
    target_phases: bool = true;
    /// The conflicts before the saved phases are first reset, until there is a solution. Zero is never
    rephasing_unit: u64 = 1_000, in 0..=*COUNTS.end();
    /// The restarts in a focused run that keep the decisions which would be made again
    reusing_restarts: u32 = 8, in 0..=1_000;
    /// Whether CHB and dom/wdeg break their ties in a random order
    shuffle_variables: bool = false;
    /// A focused run compares the mean LBD of this many clauses with that of all
    lbd_window: u64 = 30, in COUNTS;
    /// It restarts if theirs is this many times as high
    lbd_margin: f64 = 1.0, in 0.5..=100.0;

    /// The linear relaxation: 0 for none, 1 for sums and globals, and 2 for the logic too
    lp_level: u32 = 0, in 0..=2;
    /// The most that the relaxation takes while it prunes, relative to all other propagation
    lp_effort: f64 = 2.0, in SHARES;
    /// The most rounds of cuts at the root. Zero means no cuts at all
    cut_rounds: u32 = 60;
    /// Whether cuts are also looked for in the tree
    tree_cuts: bool = true;
    /// With a relaxation, the part of `lcg` with VSIDS and the relaxation's values
    lp_phases_share: f64 = 1.0, in SHARES;
    /// With a relaxation, the part of `lcg` that branches by pseudo-costs
    pseudo_cost_share: f64 = 0.5, in SHARES;
    /// With a relaxation, the part of `lcg` that branches by reduced costs
    reduced_cost_share: f64 = 0.5, in SHARES;
    /// A column gets strong branching until it has been branched on this often each way
    reliability: u32 = 4;

    /// The part of `branch_and_cut` for its best-bound tree
    tree_share: f64 = 1.0, in SHARES;
    /// The part of `branch_and_cut` that searches as `lcg` does
    learning_share: f64 = 0.2, in SHARES;
    /// The part of `branch_and_cut` for diving
    dive_share: f64 = 0.06, in SHARES;
    /// The part of `branch_and_cut` for the feasibility pump, until there is a solution
    pump_share: f64 = 0.1, in SHARES;
    /// The part of `branch_and_cut` for RINS and RENS
    rins_share: f64 = 0.15, in SHARES;
    /// A plunge goes on while its bound is within this part of the gap
    plunge_reach: f64 = 0.4, in CHANCES;

    /// Whether `lns` frees random variables
    lns_random: bool = true;
    /// Whether `lns` frees neighbours in the constraint graph
    lns_graph: bool = true;
    /// Whether `lns` frees variables with close values, such as a window of time
    lns_windows: bool = true;
    /// Whether `lns` frees stretches of a circuit
    lns_routes: bool = true;
    /// Whether `lns` frees the variables behind some constraints
    lns_constraints: bool = true;
    /// Whether `lns` frees the tasks of some resources
    lns_resources: bool = true;
    /// Whether `lns` frees the variables behind the worst terms of the cost
    lns_costs: bool = true;
    /// Whether `lns` frees rows and columns of arrays
    lns_arrays: bool = true;
    /// Whether `lns` frees all the variables that take some values
    lns_values: bool = true;
    /// Whether `lns` frees the variables in which two good solutions differ
    lns_differences: bool = true;
    /// Whether `lns` frees many variables, of which only a few may change
    lns_local_branching: bool = true;
    /// Whether `lns` leaves the variables free that follow from the others
    lns_free_totals: bool = true;
    /// Whether `lns` goes by way of worse solutions once it has stalled
    lns_excursions: bool = true;
    /// The least work without a better solution after which it has
    lns_patience: u64 = 10_000_000;
    /// The part of `lns` that searches within its own engine
    lns_scope_share: f64 = 1.0, in SHARES;
    /// The part of `lns` that solves neighbourhoods as models, by clause learning
    lns_model_share: f64 = 0.3, in SHARES;
    /// The part of `lns` that solves them by branch and cut
    lns_lp_share: f64 = 0.15, in SHARES;
    /// The part of `lns` in which tasks keep their order, and not their times
    lns_order_share: f64 = 0.4, in SHARES;
    /// The least work for a neighbourhood that is solved as a model
    lns_work: u64 = 80_000, in COUNTS;
    /// The failures allowed in a neighbourhood within the engine
    lns_failures: u64 = 50, in COUNTS;
    /// The part of the variables that a neighbourhood frees at first
    lns_first_fraction: f64 = 0.15, in CHANCES;
    /// The factor by which that part grows when a neighbourhood is exhausted, and shrinks when not
    lns_fraction_step: f64 = 1.1, in 1.0..=10.0;
    /// The chance that a neighbourhood looks for a different solution that is merely as good
    lns_plateau_chance: f64 = 0.3, in CHANCES;

    /// Whether `local` has runs of single jumps under constraint weights
    local_jumps: bool = true;
    /// Whether `local` has runs of jumps with repairs under constraint weights
    local_compound: bool = true;
    /// Whether `local` has runs of simulated annealing
    local_annealing: bool = true;
    /// Whether `local` leaves out the constraints that are redundant or break symmetries
    local_leaving_out: bool = true;

    /// The failures in the shortest search for a core
    core_failures: u64 = 300, in COUNTS;
    /// The failures for each try at minimising or exhausting a core
    core_refining_failures: u64 = 10, in COUNTS;
    /// The size of the largest core that is minimised
    core_max_minimised: usize = 30;
    /// Whether `core` also takes a sum that only bounds the objective, as under a maximum
    core_bounding_sums: bool = true;
    /// Whether `core` begins by finding the terms that exclude each other
    core_at_most_ones: bool = true;

    /// The failures after which `dfs` gives up a warm start
    warm_start_failures: u64 = 1_000, in COUNTS;
    /// With `--learning auto`, how many times as long as its trial a pause in `dfs` is
    learning_pause: u64 = 30, in 1..=1_000_000;
    /// With `relax_and_reconstruct`, one run in this many is free, so that a proof is possible
    free_run_period: u64 = 16, in COUNTS;
}

impl Params {
    pub(super) fn engine_settings(&self) -> Settings {
        Settings {
            vsids_decay: self.vsids_decay,
            stable_decay: self.stable_decay,
            reason_bumping: self.reason_bumping,
            clause_decay: self.clause_decay,
            first_clause_limit: self.first_clause_limit,
            clause_limit_step: self.clause_limit_step,
            max_clause_limit: self.max_clause_limit,
            core_lbd: self.core_lbd,
            middle_lbd: self.middle_lbd,
            binary_minimisation: self.binary_minimisation,
            old_reasons: self.old_reasons,
            max_backjump: self.max_backjump,
            inprocessing_effort: self.inprocessing_effort,
            inprocessing_period: self.inprocessing_period,
            vivification: self.vivification,
            vivify_tiers_first: self.vivify_tiers_first,
            subsumption: self.subsumption,
            equivalences: self.equivalences,
            remove_fixed: self.remove_fixed,
            share_fixings: self.share_fixings,
            shared_lbd: self.shared_lbd,
            shared_length: self.shared_length,
        }
    }

    pub(super) fn encoding(&self) -> Encoding {
        Encoding {
            precedence_graph: self.precedence_graph,
            shared_orders: self.shared_orders,
            theta_tasks: self.theta_tasks,
            predecessor_bounds: self.predecessor_bounds,
            energetic_reasoning: self.energetic_reasoning,
            split_terms: self.split_terms,
            split_cost_terms: self.split_cost_terms,
            eager_width: self.eager_width,
        }
    }

    /// The rules of presolve that are switched off here.
    pub(super) fn skipped_rules(&self) -> impl Iterator<Item = &'static str> + use<> {
        let switches = [
            ("integer-rows", self.presolve_aliases),
            ("aliases", self.presolve_aliases),
            ("duplicates", self.presolve_duplicates),
            ("dominance", self.presolve_dominance),
        ];
        switches.into_iter().filter_map(|(name, is_on)| (!is_on).then_some(name))
    }

    /// These, with the overrides that are for all subsolvers or for the one with this `name`.
    pub(crate) fn overridden(mut self, name: Option<&str>, overrides: &[Override]) -> Self {
        for Override { subsolver, field, value } in overrides {
            if subsolver.is_none() || subsolver.as_deref() == name {
                (field.set)(&mut self, value).expect("an override is checked when it is made");
            }
        }
        self
    }
}

/// One of the [`Params`], as text.
#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    pub(crate) get: fn(&Params) -> String,
    set: fn(&mut Params, &str) -> Result<(), String>,
}

fn parse<T: FromStr + PartialOrd + Display>(
    text: &str,
    range: Option<RangeInclusive<T>>,
) -> Result<T, String> {
    let is_allowed = |value: &T| range.as_ref().is_none_or(|range| range.contains(value));
    text.parse().ok().filter(is_allowed).ok_or_else(|| {
        let kind = match std::any::type_name::<T>() {
            "bool" => "true or false",
            "f32" | "f64" => "a number",
            _ => "a whole number",
        };
        let range = range.map(|range| format!(" from {} to {}", range.start(), range.end()));
        format!("{kind}{}", range.unwrap_or_default())
    })
}

/// `name=value`, or `subsolver.name=value`.
#[derive(Clone, Debug)]
pub(crate) struct Override {
    pub(crate) subsolver: Option<String>,
    field: &'static Field,
    value: String,
}

impl Override {
    /// Those that leave the model as it is written.
    pub(crate) fn no_presolve() -> Vec<Self> {
        let settings = [
            "presolve_aliases=false",
            "presolve_duplicates=false",
            "presolve_dominance=false",
            "presolve_effort=0",
            "probing_share=0",
            "core_at_most_ones=false",
        ];
        settings.iter().map(|text| text.parse().expect("these are parameters")).collect()
    }
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (path, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
        let (subsolver, name) = match path.trim().split_once('.') {
            Some((subsolver, name)) => (Some(subsolver.into()), name),
            None => (None, path.trim()),
        };
        let fields = Params::FIELDS.iter();
        let field = fields.min_by_key(|field| strsim::levenshtein(field.name, name));
        let field = field.expect("there are fields");
        if field.name != name {
            return Err(format!(
                "there is no parameter `{name}`; the nearest is `{}`, and --list-params has all",
                field.name
            ));
        }
        if subsolver.is_some() && name.starts_with("presolve_") {
            return Err(format!("`{name}` is the same for all subsolvers"));
        }
        let (value, mut scratch) = (value.trim(), Params::DEFAULT);
        (field.set)(&mut scratch, value)
            .map_err(|expected| format!("`{name}` takes {expected}"))?;
        Ok(Self { subsolver, field, value: value.into() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_default_is_allowed_and_reads_back() {
        for field in Params::FIELDS {
            let text = format!("{}={}", field.name, (field.get)(&Params::DEFAULT));
            assert_eq!(Params::DEFAULT.overridden(None, &[text.parse().unwrap()]), Params::DEFAULT);
        }
    }

    #[test]
    fn an_override_is_for_all_subsolvers_or_for_one() {
        let overrides = ["luby_unit=7", "lns.luby_unit = 9"].map(|text| text.parse().unwrap());
        let unit = |name| Params::DEFAULT.overridden(Some(name), &overrides).luby_unit;
        assert_eq!([unit("lcg"), unit("lns")], [7, 9]);
    }

    #[test]
    fn a_wrong_override_says_what_was_expected() {
        for (text, expected) in [
            ("luby_unit", "NAME=VALUE"),
            ("lubyunit=3", "nearest is `luby_unit`"),
            ("luby_unit=0", "a whole number from 1 to"),
            ("share=NaN", "a number from 0 to"),
            ("lns_graph=1", "true or false"),
            ("lns.presolve_aliases=false", "all subsolvers"),
        ] {
            assert!(text.parse::<Override>().unwrap_err().contains(expected), "{text}");
        }
    }
}
