"""What `verify` and the tests rely on. None of it shares code with the solvers."""
