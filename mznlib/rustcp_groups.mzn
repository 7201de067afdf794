% For each value of a range, the indices of `keys` that have it. One sort finds them all, where a
% comprehension for each value would take quadratic time to compile.
function array [int] of set of int: rustcp_groups(array [int] of int: keys, set of int: values) =
  if length(keys) = 0 \/ card(values) = 0 then
    array1d(values, [{} | value in values])
  else
    let {
      int: width = length(keys) + 1;
      int: shift = min(index_set(keys)) - 1;
      int: least = min(values);
      % A multiple of the width comes before each group, and after the last.
      array [int] of int: codes = sort(
        [(keys[i] - least) * width + i - shift | i in index_set(keys) where keys[i] in values] ++
        [group * width | group in 0..card(values)]
      );
      array [int] of int: starts = [k | k in index_set(codes) where codes[k] mod width = 0];
    } in array1d(values, [
      {codes[k] mod width + shift | k in starts[group] + 1..starts[group + 1] - 1}
      | group in 1..card(values)
    ])
  endif;
