predicate rustcp_all_different_except(array [int] of var int: xs, set of int: except);

predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except) =
  rustcp_all_different_except(array1d(xs), except);
