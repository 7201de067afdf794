% Measured from n = 2000.
% Exception: a repair of the spanning tree searches further in a larger graph.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var bool: ns;
array [1..3 * n] of var bool: es;
constraint forall (ns) /\ connected(tails(n), heads(n), ns, es);
solve :: bool_search(es, input_order, indomain_min) satisfy;
