include "rustcp_natives.mzn";

predicate rustcp_circuit(array [int] of var int: xs, int: first);

predicate fzn_circuit(array [int] of var int: xs) =
  rustcp_circuit(array1d(xs), rustcp_first(index_set(xs)));
