% Tasks on two machines. It needs MiniZinc 2.10.
include "../noise.mzn";

int: n = 13;
array [1..n] of int: d = [noise(i, 1, 9) | i in 1..n];
array [1..n] of var 0..sum(d): s;
array [1..n] of var 1..2: m;
constraint cumulatives(s, d, [noise(i, 2, 4) | i in 1..n], m, [4, 5], true);
solve :: int_search(m ++ s, input_order, indomain_min) minimize max (i in 1..n) (s[i] + d[i]);
