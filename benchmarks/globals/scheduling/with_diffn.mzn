% The lowest strip that holds the rectangles.
include "../noise.mzn";

int: n = 12;
array [1..n] of int: d = [noise(i, 1, 9) | i in 1..n];
array [1..n] of int: h = [noise(i, 2, 9) | i in 1..n];
array [1..n] of var 0..15: x;
array [1..n] of var 0..sum(h): y;
constraint diffn(x, y, d, h) /\ forall (i in 1..n) (x[i] + d[i] <= 15);
solve :: int_search(y ++ x, smallest, indomain_min) minimize max (i in 1..n) (y[i] + h[i]);
