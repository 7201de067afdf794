predicate symmetry_breaking_constraint(var bool: b) = b;
predicate redundant_constraint(var bool: b) = b;

% FlatZinc arrays count from one, so the real index set travels beside the array.
predicate rustcp_int_element(
  var int: idx, set of int: indices, array [int] of var int: xs, var int: y
);
predicate rustcp_bool_element(
  var int: idx, set of int: indices, array [int] of var bool: xs, var bool: y
);

predicate array_var_int_element_nonshifted(var int: idx, array [int] of var int: xs, var int: y) =
  rustcp_int_element(idx, index_set(xs), array1d(xs), y);

predicate array_var_bool_element_nonshifted(
  var int: idx, array [int] of var bool: xs, var bool: y
) = rustcp_bool_element(idx, index_set(xs), array1d(xs), y);

predicate array_var_set_element_nonshifted(
  var int: idx, array [int] of var set of int: xs, var set of int: y
) =
  let { var int: position = idx + 1 - min(index_set(xs)) } in
  array_var_set_element(position, array1d(xs), y);

predicate array_var_float_element_nonshifted(
  var int: idx, array [int] of var float: xs, var float: y
) =
  let { var int: position = idx + 1 - min(index_set(xs)) } in
  array_var_float_element(position, array1d(xs), y);
