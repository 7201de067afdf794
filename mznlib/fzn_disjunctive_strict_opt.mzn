include "rustcp_natives.mzn";

predicate fzn_disjunctive_strict_opt(
  array [int] of var opt int: start, array [int] of var int: duration
) =
  forall (d in duration) (d >= 0) /\
  rustcp_no_overlap(
    [deopt(s) | s in start], array1d(duration), [occurs(s) | s in start], true
  );
