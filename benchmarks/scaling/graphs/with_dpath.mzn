% Measured from n = 2000.
% Exception: a repair of the spanning tree searches further in a larger graph.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var bool: ns;
array [1..3 * n] of var bool: es;
constraint dpath(n, 3 * n, tails(n), heads(n), 1, n div 2, ns, es);
solve :: bool_search(es, input_order, indomain_max) satisfy;
