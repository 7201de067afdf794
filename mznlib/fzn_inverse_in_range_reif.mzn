include "rustcp_sizes.mzn";
include "rustcp_stand_ins.mzn";

% Whether each of `xs` that points into `ys` is pointed at in return.
predicate rustcp_points_back(array [int] of var int: xs, array [int] of var int: ys) =
  forall (i in index_set(xs)) (
    xs[i] in index_set(ys) -> ys[rustcp_clamp(xs[i], index_set(ys))] = i
  );

predicate fzn_inverse_in_range_reif(
  array [int] of var int: xs, array [int] of var int: ys, var bool: b
) =
  if rustcp_exceeds(length(xs) * length(ys), 65536) then
    b <-> rustcp_points_back(xs, ys) /\ rustcp_points_back(ys, xs)
  else
    b <-> forall (i in index_set(xs), j in index_set(ys)) (xs[i] = j <-> ys[j] = i)
  endif;
