"""Questions about a plan: how firm it is, what the alternative costs, and what comes next."""
