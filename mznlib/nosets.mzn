% Stands in for the standard file, which swaps each set for new Booleans. Native constraints would
% still act on the old sets, and so be lost. Here sets stay native, and the Booleans are their members.

function array [int] of var bool: set2bools(var set of int: s, set of int: elements) =
  if elements = {} then []
  else
    let { set of int: span = min(elements)..max(elements) } in array1d(span, [e in s | e in span])
  endif;

function array [int] of bool: set2bools(set of int: s, set of int: elements) =
  if elements = {} then []
  else
    let { set of int: span = min(elements)..max(elements) } in array1d(span, [e in s | e in span])
  endif;

function array [int] of var bool: set2bools(var set of int: s) = set2bools(s, ub(s));

function array [int] of bool: set2bools(set of int: s) = set2bools(s, s);

function array [int] of var bool: setarray2bools(array [int] of var set of int: sets) =
  [is_member | s in sets, is_member in set2bools(s)];
