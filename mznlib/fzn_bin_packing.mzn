include "fzn_bin_packing_load.mzn";
include "rustcp_sizes.mzn";

% A small packing is faster without load variables. It says how much must stay out of each bin,
% which lets MiniZinc half reify the tests.
predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  let {
    set of int: bins = if length(bin) = 0 then 1..0 else lb_array(bin)..ub_array(bin) endif;
    int: excess = sum(weight) - capacity;
  } in if rustcp_exceeds(length(bin) * card(bins), 65536) then
    let {
      array [bins] of var 0..capacity: load;
    } in fzn_bin_packing_load(load, bin, weight)
  else
    forall (number in bins) (sum (i in index_set(bin)) (weight[i] * (bin[i] != number)) >= excess)
  endif;
