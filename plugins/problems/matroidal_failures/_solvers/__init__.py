"""The solvers of `failure-recovery`."""
