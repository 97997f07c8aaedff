"""The adversary: the worst scenario against one plan, or against a planner who knows it."""
