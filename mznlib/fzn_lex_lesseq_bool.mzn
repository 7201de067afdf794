include "rustcp_natives.mzn";

predicate fzn_lex_lesseq_bool(array [int] of var bool: xs, array [int] of var bool: ys) =
  rustcp_lex_bool(array1d(xs), array1d(ys), false);
