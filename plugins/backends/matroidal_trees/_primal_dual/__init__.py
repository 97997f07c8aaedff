"""The primal-dual method for two minimum bases that overlap, on int64 costs."""
