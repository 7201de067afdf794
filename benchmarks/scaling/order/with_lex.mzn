% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 0..1: x;
array [1..n] of var 0..1: y;
constraint lex_lesseq(x, y);
solve :: int_search(x ++ y, input_order, indomain_max) satisfy;
