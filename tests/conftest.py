import sage_faceiter  # noqa: F401  # it starts Sage, whose modules cannot be imported in just any order
