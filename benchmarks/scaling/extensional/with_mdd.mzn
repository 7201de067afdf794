% Measured from n = 2000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..2: x;
% Two nodes to a level after the root, which remember the last letter.
array [int] of int: level = [1] ++ [i | i in 2..n, letter in 1..2];
array [int] of int: from = [node | node in index_set(level), letter in 1..2];
array [int] of set of int: label = [{letter} | node in index_set(level), letter in 1..2];
array [int] of int: to =
  [if l = n then 0 else 2 * l + letter - 1 endif | l in level, letter in 1..2];
constraint mdd(x, length(level), level, length(from), from, label, to);
solve :: int_search(x, input_order, indomain_min) satisfy;
