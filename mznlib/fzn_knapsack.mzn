include "fzn_cost_mdd.mzn";

% A small knapsack also becomes a diagram, with a node for each item and weight so far. Its paths
% bound the profit as dynamic programming would.
predicate fzn_knapsack(
  array [int] of int: weight, array [int] of int: profit, array [int] of var int: xs,
  var int: total_weight, var int: total_profit
) =
  forall (x in xs) (x >= 0) /\ total_weight >= 0 /\ total_profit >= 0 /\
  total_weight = sum (i in index_set(xs)) (weight[i] * xs[i]) /\
  total_profit = sum (i in index_set(xs)) (profit[i] * xs[i]) /\
  if has_bounds(total_weight) /\ forall (x in xs) (has_bounds(x)) /\
    forall (p in profit) (p < 1000000000) /\
    sum (x in xs) (min(ub(x), 1000) + 1) * (min(ub(total_weight), 100000) + 1) in 1..20000 /\
    forall (x in xs) (ub(x) < 1000)
  then
    let {
      int: n = length(xs);
      int: width = ub(total_weight) + 1;
      array [1..n] of int: w = array1d(weight);
      array [1..n] of int: p = array1d(profit);
      % Item, weight so far, and amount, edge after edge.
      array [int] of int: edges = [
        [i, used, amount][field]
        | i in 1..n, used in 0..width - 1, amount in 0..ub(array1d(xs)[i])
          where used + amount * w[i] < width, field in 1..3
      ];
      set of int: rows = 1..length(edges) div 3;
      array [rows, 1..3] of int: e = array2d(rows, 1..3, edges);
    } in rustcp_cost_mdd(
      array1d(xs) ++ [total_weight],
      (n + 1) * width,
      [(e[k, 1] - 1) * width + e[k, 2] + 1 | k in rows] ++ [n * width + u | u in 1..width],
      [{e[k, 3]} | k in rows] ++ [{u - 1} | u in 1..width],
      [e[k, 1] * width + e[k, 2] + e[k, 3] * w[e[k, 1]] + 1 | k in rows] ++ [0 | u in 1..width],
      [e[k, 3] * p[e[k, 1]] | k in rows] ++ [0 | u in 1..width],
      total_profit
    )
  else
    true
  endif;
