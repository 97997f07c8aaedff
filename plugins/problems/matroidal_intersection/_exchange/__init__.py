"""The exchange graph of two bases and its shortest paths, for any matroids."""
