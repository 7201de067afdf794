% Measured from n = 1000.
% Exception: each node that is cut off is first tried as the root, which touches all nodes.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var bool: ns;
array [1..3 * n] of var bool: es;
var 1..n: root;
constraint forall (ns) /\ tree(n, 3 * n, tails(n), heads(n), root, ns, es);
solve :: bool_search(es, input_order, indomain_min) satisfy;
