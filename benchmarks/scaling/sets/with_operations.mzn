% Measured from n = 10000.
include "../../globals/noise.mzn";

int: n;
var set of 1..n: a;
var set of 1..n: b;
constraint card(a intersect b) = n div 10 /\ card(a union b) <= n div 2 /\ a < b;
solve :: set_search([a, b], input_order, indomain_min) satisfy;
