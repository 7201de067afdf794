include "fzn_bin_packing_load.mzn";
include "rustcp_sizes.mzn";

% A small packing is faster without load variables.
predicate fzn_bin_packing_capa(
  array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight
) =
  if rustcp_exceeds(length(bin) * length(capacity), 65536) then
    let {
      array [index_set(capacity)] of var 0..max(capacity): load;
    } in forall (number in index_set(capacity)) (load[number] <= capacity[number]) /\
      fzn_bin_packing_load(load, bin, weight)
  else
    forall (x in bin) (x in index_set(capacity)) /\
    forall (number in index_set(capacity)) (
      sum (i in index_set(bin)) (weight[i] * (bin[i] = number)) <= capacity[number]
    )
  endif;
