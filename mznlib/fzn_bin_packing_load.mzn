include "rustcp_natives.mzn";

predicate fzn_bin_packing_load(
  array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight
) =
  forall (i in index_set(bin)) (bin[i] in index_set(load)) /\
  rustcp_loads(array1d(bin), array1d(weight), [b | b in index_set(load)], array1d(load))
    :: rustcp_mark();
