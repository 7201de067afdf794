% Whether a decomposition of this size should give way to a linear one. The differential test
% replaces this file, to try the linear ones on small arguments.
test rustcp_exceeds(int: size, int: limit) = size > limit;
