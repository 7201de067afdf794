//! The subsolvers. A variant of a search is a row here, not a path through the code.

use super::row::Placement::{Lead, OnRequest, Support};
use super::row::{Row, local_row, row};
use crate::search::Params;
use crate::subsolvers::*;

const DEFAULT: Params = Params::DEFAULT;
/// For the leads after the first, which should differ from it and need not repeat its probing.
const VARIANT: Params = Params { probing_share: 0.0, shuffle_variables: true, ..DEFAULT };
/// For the leads of odd threads, which go for better solutions and leave most work to their support.
const MODEST: Params = Params { share: 0.3, share_bonus: 1.0, ..VARIANT };
/// For those that do not live on their clauses.
const WHOLE_SUMS: Params = Params { split_terms: 0, ..DEFAULT };
const FULL_LP: Params = branch_and_cut::BranchAndCut::PARAMS;

#[rustfmt::skip]
pub(crate) static TABLE: &[Row] = &[
    row::<lcg::Lcg>("lcg",         Lead, DEFAULT),
    row::<lcg::Lcg>("lcg_focused", Lead, Params { focused_share: 4.0, ..MODEST }),
    row::<lcg::Lcg>("lcg_wdeg",    Lead, Params { wdeg_share: 1.0, annotation_share: 0.0, ..VARIANT }),
    row::<lcg::Lcg>("lcg_lp",      Lead, Params { lp_level: 1, cut_rounds: 10, ..MODEST }),
    row::<lcg::Lcg>("lcg_stable",  Lead, Params { stable_share: 4.0, annotation_share: 0.0, ..MODEST }),
    row::<lcg::Lcg>("lcg_chb",     Lead, Params { chb_share: 1.0, ..VARIANT }),
    row::<lcg::Lcg>("lcg_eager",   Lead, Params { eager_width: 32, ..VARIANT }),
    row::<lcg::Lcg>("lcg_shaving", Lead, Params { objective_shaving_share: 3.0, variable_shaving_share: 1.0, ..MODEST }),

    row::<lns::Lns>("lns", Support { every: 2 }, Params { share: 0.25, share_bonus: 3.0, patience: 2_000_000, ..WHOLE_SUMS }),
    local_row("local", Support { every: 2 }, Params { share: 0.1, share_bonus: 3.0, patience: 2_000_000, ..DEFAULT }),
    row::<core_guided::CoreGuided>("core", Support { every: 4 }, Params { share: 0.15, share_bonus: 1.0, patience: 4_000_000, ..DEFAULT }),
    row::<branch_and_cut::BranchAndCut>("branch_and_cut", Support { every: 2 }, Params { share: 0.5, share_bonus: 1.0, ..FULL_LP }),

    row::<dfs::Dfs>("dfs", OnRequest, Params { lp_level: 2, lp_effort: 1.0, cut_rounds: 5, tree_cuts: false, ..WHOLE_SUMS }),
    row::<annotated_restarts::AnnotatedRestarts>("restarts", OnRequest, DEFAULT),
];
