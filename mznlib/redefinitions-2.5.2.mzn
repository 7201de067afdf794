% FlatZinc arrays have one dimension, so both index sets travel beside the cells.
predicate rustcp_int_element2d(
  var int: idx1, var int: idx2, set of int: rows, set of int: columns,
  array [int] of var int: xs, var int: y
);
predicate rustcp_bool_element2d(
  var int: idx1, var int: idx2, set of int: rows, set of int: columns,
  array [int] of var bool: xs, var bool: y
);

predicate array_var_int_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var int: xs, var int: y
) = rustcp_int_element2d(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs), array1d(xs), y);

predicate array_var_bool_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var bool: xs, var bool: y
) = rustcp_bool_element2d(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs), array1d(xs), y);

predicate array_var_set_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var set of int: xs, var set of int: y
) =
  let {
    set of int: rows = index_set_1of2(xs);
    set of int: columns = index_set_2of2(xs);
    var int: position = (idx1 - min(rows)) * card(columns) + (idx2 - min(columns)) + 1;
  } in idx1 in rows /\ idx2 in columns /\ array_var_set_element(position, array1d(xs), y);

predicate array_var_float_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var float: xs, var float: y
) =
  let {
    set of int: rows = index_set_1of2(xs);
    set of int: columns = index_set_2of2(xs);
    var int: position = (idx1 - min(rows)) * card(columns) + (idx2 - min(columns)) + 1;
  } in idx1 in rows /\ idx2 in columns /\ array_var_float_element(position, array1d(xs), y);
