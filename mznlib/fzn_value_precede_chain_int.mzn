include "fzn_seq_precede_chain_int.mzn";
include "fzn_value_precede_int.mzn";
include "fzn_value_precede_int_reif.mzn";
include "rustcp_groups.mzn";

% The places in the chain of the values taken must first occur in order. Without bounds, or with a
% value twice in the chain, each link stands alone.
predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
  let {
    array [int] of int: chain = array1d(order);
  } in if length(chain) < 2 \/ length(xs) = 0 then
    true
  elseif card(array2set(chain)) < length(chain) \/ not forall (x in xs) (has_bounds(x)) then
    forall (i in 2..length(chain)) (fzn_value_precede_int(chain[i - 1], chain[i], array1d(xs)))
  elseif forall (i in index_set(chain)) (chain[i] = i) /\ ub_array(xs) <= length(chain) then
    fzn_seq_precede_chain_int(xs)
  else
    let {
      set of int: values = lb_array(xs)..ub_array(xs);
      array [values] of int: place =
        array1d(values, [sum(places) | places in rustcp_groups(chain, values)]);
    } in fzn_seq_precede_chain_int([place[x] | x in xs])
  endif;
