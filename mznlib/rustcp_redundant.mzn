/** On a constraint that the others imply. Local search leaves it out. */
annotation rustcp_redundant;

% The mark for a native constraint, according to where the model has it.
function ann: rustcp_mark() =
  if mzn_in_redundant_constraint() then rustcp_redundant else empty_annotation endif;
