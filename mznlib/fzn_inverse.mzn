include "rustcp_natives.mzn";

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  forall (x in f) (x in index_set(invf)) /\ forall (x in invf) (x in index_set(f)) /\
  rustcp_inverse(
    array1d(f), rustcp_first(index_set(f)), array1d(invf), rustcp_first(index_set(invf))
  ) :: rustcp_mark();
