include "rustcp_natives.mzn";

predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if length(bin) = 0 then
    true
  else
    let {
      array [int] of int: bins = [b | b in dom_array(bin)];
      array [index_set(bins)] of var 0..capacity: load;
    } in rustcp_loads(array1d(bin), array1d(weight), bins, load)
  endif;
