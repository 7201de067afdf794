include "rustcp_natives.mzn";

predicate fzn_lex_less_int(array [int] of var int: xs, array [int] of var int: ys) =
  rustcp_lex_int(array1d(xs), array1d(ys), true);
