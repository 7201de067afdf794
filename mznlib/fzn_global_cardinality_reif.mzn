include "fzn_global_cardinality.mzn";
include "rustcp_sizes.mzn";

% The standard form also limits the sum of the counts, which is wrong if `cover` repeats a value.
predicate fzn_global_cardinality_reif(
  array [int] of var int: xs, array [int] of int: cover, array [int] of var int: count, var bool: b
) =
  if rustcp_exceeds(length(xs) * length(cover), 65536) then
    let {
      array [index_set(cover)] of var 0..length(xs): found;
    } in fzn_global_cardinality(xs, cover, found) /\
      (b <-> forall (i in index_set(cover)) (count[i] = found[i]))
  else
    b <-> forall (i in index_set(cover)) (count[i] = sum (x in xs) (x = cover[i]))
  endif;
