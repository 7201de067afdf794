% The standard nosets.mzn, loaded by its full path, swaps each set for new Booleans. A native
% constraint that it does not know would still act on the old set, and so be lost.

% That file defines this function for `bool`, which fits the call below better.
function set of int: reverse_map_ab2si(array [int] of opt bool: b) = {};

test rustcp_has_native_sets() = reverse_map_ab2si([true]) = {};

% Whether no element is in two of the sets, by their members alone.
predicate rustcp_share_nothing(array [int] of var set of int: xs) =
  forall (e in array_union([ub(s) | s in xs])) (sum (s in xs where e in ub(s)) (e in s) <= 1);

predicate rustcp_is_partition(array [int] of var set of int: xs, set of int: universe) =
  forall (e in universe union array_union([ub(s) | s in xs])) (
    sum (s in xs where e in ub(s)) (e in s) = bool2int(e in universe)
  );

predicate rustcp_set_of_values(
  array [int] of var int: xs, array [int] of var bool: present, var set of int: s
);

function var set of int: rustcp_singleton(var int: x, var bool: present) :: promise_total =
  let {
    var set of dom(x): s;
    constraint card(s) = bool2int(present) /\ (present -> x in s);
  } in s;

% `s` is the set of the values that are present. Over a wide universe, the solver lists its members.
predicate rustcp_values_make(
  array [int] of var int: xs, array [int] of var bool: present, var set of int: s
) =
  if rustcp_has_native_sets() /\ card(ub(s)) > 4096 then rustcp_set_of_values(xs, present, s)
  else s = array_union([rustcp_singleton(xs[i], present[i]) | i in index_set(xs)])
  endif;
