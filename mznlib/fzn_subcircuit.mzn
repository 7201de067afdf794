include "rustcp_natives.mzn";

predicate rustcp_subcircuit(array [int] of var int: xs, int: first);

predicate fzn_subcircuit(array [int] of var int: xs) =
  rustcp_subcircuit(array1d(xs), rustcp_first(index_set(xs)));
