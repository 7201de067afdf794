include "rustcp_natives.mzn";

predicate fzn_dtree(
  array [int] of int: from, array [int] of int: to, var int: root, array [int] of var bool: ns,
  array [int] of var bool: es
) =
  rustcp_dtree(
    rustcp_from_one(from, index_set(ns)), rustcp_from_one(to, index_set(ns)),
    array1d(ns), array1d(es), root + 1 - rustcp_first(index_set(ns))
  );
