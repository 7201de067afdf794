include "rustcp_natives.mzn";

predicate fzn_global_cardinality_low_up(
  array [int] of var int: xs, array [int] of int: cover, array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  let {
    array [index_set(cover)] of var 0..length(xs): count;
  } in forall (i in index_set(cover)) (count[i] in lower_bound[i]..upper_bound[i]) /\
    rustcp_loads(array1d(xs), [1 | i in index_set(xs)], array1d(cover), array1d(count));
