"""What each matroid of a pair brings to the method: compiled kernels, or its own protocol."""
