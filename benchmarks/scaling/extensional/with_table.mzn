% Measured from n = 2000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..8: x;
array [int] of int: cells =
  [cell | a, b, c in 1..8 where noise(8 * a + b, c, 3) > 1, cell in [a, b, c]];
array [int, 1..3] of int: rows = array2d(1..length(cells) div 3, 1..3, cells);
constraint forall (i in 3..n) (table([x[i - 2], x[i - 1], x[i]], rows));
solve :: int_search(x, input_order, indomain_min) satisfy;
