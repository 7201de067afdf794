include "rustcp_natives.mzn";

predicate fzn_global_cardinality(
  array [int] of var int: xs, array [int] of int: cover, array [int] of var int: count
) =
  rustcp_loads(array1d(xs), [1 | i in index_set(xs)], array1d(cover), array1d(count))
    :: rustcp_mark();
