predicate rustcp_table_bool(array [int] of var bool: xs, array [int] of bool: tuples);

% Rows without columns cannot be counted once they are laid end to end.
predicate fzn_table_bool(array [int] of var bool: xs, array [int, int] of bool: tuples) =
  if length(xs) = 0 then
    card(index_set_1of2(tuples)) > 0
  else
    rustcp_table_bool(xs, array1d(tuples))
  endif;
