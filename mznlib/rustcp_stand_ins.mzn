% Stand-ins, for a variable that may be absent, out of range, or under a false condition.

include "rustcp_sizes.mzn";

test rustcp_is_false(var bool: b) = is_fixed(b) /\ not fix(b);

% Like `deopt`, which is undefined on an absent constant and so would make the caller false.
function var int: rustcp_deopt(var opt int: x) =
  if rustcp_is_false(occurs(x)) then 0 else deopt(x) endif;

% A stand-in that is `x` if `b` holds, and else `otherwise`. It confines `x` to `values` under `b`,
% so it is for the root context only.
function var int: rustcp_stand_in(var bool: b, var int: x, set of int: values, int: otherwise) =
  let {
    var values: y;
    constraint (b -> y = x) /\ (b \/ y = otherwise);
    % Among a few values, holes travel both ways, too.
    constraint if not rustcp_exceeds(card(values), 256) then
      forall (v in values) ((b /\ x = v -> y = v) /\ (b /\ y = v -> x = v))
    endif;
  } in y;

% The value of a range that is nearest to `x`.
function var int: rustcp_clamp(var int: x, set of int: range) =
  let {
    var int: raised = if lb(x) >= min(range) then x else max(x, min(range)) endif;
  } in if ub(x) <= max(range) then raised else min(raised, max(range)) endif;
