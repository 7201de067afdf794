include "rustcp_sets.mzn";

test rustcp_may_hold(var bool: b) = if is_fixed(b) then fix(b) else true endif;

predicate fzn_array_opt_int_union(array [int] of var opt int: x, var set of int: y) =
  let {
    array [int] of int: places = [i | i in index_set(x) where rustcp_may_hold(occurs(x[i]))];
  } in rustcp_values_make([deopt(x[i]) | i in places], [occurs(x[i]) | i in places], y);
