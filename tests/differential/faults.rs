//! The faults of MiniZinc itself that a solver's library cannot avoid. Their cases are left out,
//! unless `RUSTCP_FAULTS` is set.

use std::env;

use crate::case::{Case, Context};

pub struct Fault {
    /// The names of rows in `globals/`, with spaces between.
    pub globals: &'static str,
    /// Whether 2.10 has it too, and not only 2.6.4.
    is_current: bool,
    shows_in: fn(&Case) -> bool,
    pub reason: &'static str,
}

/// A library may replace only the `fzn_` files. Most of these are in the files that call them.
pub const FAULTS: &[Fault] = &[
    Fault {
        globals: "arg_val_bool arg_val_bool_opt arg_val_int arg_val_int_opt bin_packing_opt \
            bin_packing_capa_opt bin_packing_load_opt cumulatives cumulatives_opt nvalue_opt \
            increasing_int_opt regular_enum regular_nfa_enum sliding_among var_perm_sym var_sqr_sym",
        is_current: false,
        shows_in: |_| true,
        reason: "The standard library does not have these yet",
    },
    Fault {
        globals: "disjunctive disjunctive_opt knapsack network_flow network_flow_cost",
        is_current: true,
        shows_in: has_empty_array,
        reason: "The global's own file stops with an error: it asks for an empty array's bounds",
    },
    Fault {
        globals: "bin_packing bin_packing_capa bin_packing_load",
        is_current: false,
        shows_in: has_empty_array,
        reason: "The same error",
    },
    Fault {
        globals: "global_cardinality_low_up global_cardinality_low_up_opt \
            global_cardinality_low_up_closed global_cardinality_low_up_closed_opt",
        is_current: true,
        shows_in: has_empty_array,
        reason: "The global's own file stops with an error where an empty array makes it false",
    },
    Fault {
        globals: "global_cardinality_closed_fn",
        is_current: true,
        shows_in: |case| case.context != Context::Root,
        reason: "The function promises to be total and is not, so it confines in any context",
    },
    Fault {
        globals: "lex_chain_lesseq_orbitope",
        is_current: true,
        shows_in: |case| case.call.arguments[0].dimensions[1].len == 1,
        reason: "The global's own file ignores the kind of orbitope if there is one column",
    },
    Fault {
        globals: "nvalue",
        is_current: false,
        shows_in: |case| case.call.template.contains('=') && case.context != Context::Root,
        reason: "The function has a free variable, so MiniZinc stops with an error",
    },
    Fault {
        globals: "array_opt_int_union",
        is_current: false,
        shows_in: |_| true,
        reason: "`array2set` takes an absent constant to have no bounds, and stops with an error",
    },
    Fault {
        globals: "arg_min_bool_opt",
        is_current: false,
        shows_in: |case| !case.call.template.contains("weak"),
        reason: "The global's own file finds the greatest element and not the least",
    },
    Fault {
        globals: "arg_max_bool_opt arg_max_int_opt arg_min_bool_opt arg_min_int_opt",
        is_current: true,
        shows_in: |case| case.is_all_absent(&case.call.arguments[0]),
        reason: "The global's own file stops with an error: it asks for the bounds of `[<>]`",
    },
    Fault {
        globals: "element element2d",
        is_current: true,
        shows_in: |case| {
            let (array, indices) = case.call.arguments.split_first().unwrap();
            array.dimensions.iter().zip(indices).any(|(range, index)| {
                case.constant(index.terms[0]).is_some_and(|index| range.place(index).is_none())
            })
        },
        reason: "No fault: MiniZinc rightly warns of a constant index that is out of range",
    },
];

/// What MiniZinc 2.6.4 says when its compiler breaks down. Only a run tells which cases do this.
const CRASHES: &[&str] = &[
    // If built with assertions, as Debian's is, on a `b <-> forall(...)` of one element that turns
    // out true. The standard library's reified forms have that shape too.
    "Assertion `(*al_other)[0] == vd->id()' failed",
    // On checking the domain of an array of optional enum values that are all constants.
    "internal error: missing builtin 'forall'",
];

pub fn is_crash(failure: &str) -> bool {
    env::var_os("RUSTCP_FAULTS").is_none() && CRASHES.iter().any(|text| failure.contains(text))
}

fn has_empty_array(case: &Case) -> bool {
    case.call.arguments.iter().any(|argument| argument.terms.is_empty())
}

pub fn excuse(global: &str, case: &Case, is_recent: bool) -> bool {
    let applies = |fault: &Fault| {
        (fault.is_current || !is_recent)
            && fault.globals.split(' ').any(|name| name == global)
            && (fault.shows_in)(case)
    };
    env::var_os("RUSTCP_FAULTS").is_none() && FAULTS.iter().any(applies)
}
