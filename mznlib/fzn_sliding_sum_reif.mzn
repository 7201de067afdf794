% The standard library's running totals have no bounds here, which would rule out a proof.
predicate fzn_sliding_sum_reif(
  int: low, int: up, int: window_size, array [int] of var int: xs, var bool: b
) =
  b <-> forall (i in 0..length(xs) - window_size) (
    sum (k in 1..window_size) (array1d(xs)[i + k]) in low..up
  );
