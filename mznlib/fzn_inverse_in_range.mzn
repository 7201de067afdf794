include "rustcp_natives.mzn";

predicate fzn_inverse_in_range(array [int] of var int: xs, array [int] of var int: ys) =
  rustcp_inverse(
    array1d(xs), rustcp_first(index_set(xs)), array1d(ys), rustcp_first(index_set(ys))
  );
