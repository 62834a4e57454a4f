// What the host may set.
