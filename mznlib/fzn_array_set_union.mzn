predicate fzn_array_set_union(array [int] of var set of int: x, var set of int: z);
