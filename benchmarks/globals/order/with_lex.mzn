% A block design with ordered rows and columns.
include "../noise.mzn";

array [1..13, 1..26] of var 0..1: x;
constraint forall (i in 1..13) (sum(x[i, ..]) = 12) /\ forall (j in 1..26) (sum(x[.., j]) = 6);
constraint forall (a, b in 1..13 where a < b) (sum (j in 1..26) (x[a, j] * x[b, j]) = 5);
constraint forall (i in 2..13) (lex_less(x[i - 1, ..], x[i, ..]));
constraint forall (j in 2..26) (lex_lesseq(x[.., j - 1], x[.., j]));
solve :: int_search(array1d(x), input_order, indomain_min) satisfy;
