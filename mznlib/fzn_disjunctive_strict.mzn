include "rustcp_natives.mzn";

predicate fzn_disjunctive_strict(array [int] of var int: start, array [int] of var int: duration) =
  forall (d in duration) (d >= 0) /\
  rustcp_no_overlap(array1d(start), array1d(duration), [true | i in index_set(start)], true)
    :: rustcp_mark();
