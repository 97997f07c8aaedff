"""Problems, solvers and solutions: how they are stated, run, checked and shown."""
