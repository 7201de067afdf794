include "rustcp_natives.mzn";

predicate fzn_disjunctive_opt(
  array [int] of var opt int: start, array [int] of var int: duration
) =
  rustcp_no_overlap(
    [deopt(s) | s in start], array1d(duration), [occurs(s) | s in start], false
  );
