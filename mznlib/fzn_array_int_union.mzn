include "rustcp_sets.mzn";

predicate fzn_array_int_union(array [int] of var int: x, var set of int: y) =
  rustcp_values_make(array1d(x), [true | i in index_set(x)], y);
