predicate rustcp_table_wildcard(
  array [int] of var int: xs, array [int] of int: tuples, array [int] of bool: wildcards
);

predicate rustcp_table_wildcard_reif(
  array [int] of var int: xs, array [int] of int: tuples, array [int] of bool: wildcards,
  var bool: b
) =
  b <-> exists (row in 0..length(tuples) div length(xs) - 1) (
    forall (column in index_set(xs) where not wildcards[row * length(xs) + column]) (
      xs[column] = tuples[row * length(xs) + column]
    )
  );

% An absent variable matches any cell, so a stand-in that is free to do so takes its place.
function var int: rustcp_matcher(var opt int: x, array [int] of opt int: cells) =
  if is_fixed(occurs(x)) /\ fix(occurs(x)) then
    deopt(x)
  else
    let {
      var int: matcher;
      constraint occurs(x) -> matcher = deopt(x);
      constraint absent(x) -> matcher in {0} union {deopt(cell) | cell in cells where occurs(cell)};
    } in matcher
  endif;

predicate fzn_table_int_opt(array [int] of var opt int: xs, array [int, int] of opt int: tuples) =
  if length(xs) = 0 \/ length(tuples) = 0 then
    card(index_set_1of2(tuples)) > 0
  else
    rustcp_table_wildcard(
      [
        rustcp_matcher(xs[column], [tuples[row, column] | row in index_set_1of2(tuples)])
        | column in index_set(xs)
      ],
      [if occurs(cell) then deopt(cell) else 0 endif | cell in array1d(tuples)],
      [absent(cell) | cell in array1d(tuples)]
    )
  endif;
