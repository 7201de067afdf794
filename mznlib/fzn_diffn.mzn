include "rustcp_natives.mzn";

predicate fzn_diffn(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx,
  array [int] of var int: dy
) =
  rustcp_no_overlap(
    [[x[i], y[i]][axis] | i in index_set(x), axis in 1..2],
    [[dx[i], dy[i]][axis] | i in index_set(x), axis in 1..2],
    [true | i in index_set(x)],
    true
  ) :: rustcp_mark();
