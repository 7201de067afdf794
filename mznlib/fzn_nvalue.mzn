include "rustcp_sizes.mzn";

predicate rustcp_nvalue(var int: n, array [int] of var int: xs);

% Among a few variables with wide domains, one counts if it differs from all those before it.
predicate fzn_nvalue(var int: n, array [int] of var int: xs) =
  if forall (x in xs) (
    has_bounds(x) /\ (dom_size(x) <= 10 * length(xs) + 100 \/ rustcp_exceeds(length(xs), 256))
  ) then
    rustcp_nvalue(n, array1d(xs))
  else
    n = sum (i in index_set(xs)) (forall (j in index_set(xs) where j < i) (xs[i] != xs[j]))
  endif;
