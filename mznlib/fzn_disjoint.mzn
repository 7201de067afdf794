include "fzn_all_disjoint.mzn";

predicate fzn_disjoint(var set of int: s, var set of int: t) = fzn_all_disjoint([s, t]);
