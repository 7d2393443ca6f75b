#!/usr/bin/python3
"""Native sparse direct solvers on an exported matrix: each orders, factors and solves once.

    direct_solvers.py FOLDER superlu|mumps-lu|mumps-ldlt

FOLDER holds float64 files: `terms` (row, column, value; equal places add up) and `rhs`. The solution is written to
`solution`, and the seconds, without reading and converting the matrix, are printed as JSON.
"""
import json
import sys
import time
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse
import scipy.sparse.linalg


def superlu(matrix, rhs, _folder):
    # Diagonal pivots give a quarter less fill. The orderings for symmetric matrices are far slower than the default.
    return lambda: scipy.sparse.linalg.splu(matrix, diag_pivot_thresh=0.0).solve(rhs)


def in_getfem(matrix, folder):
    """GetFEM, and the matrix in its format. It is imported here so that SuperLU runs without it."""
    import getfem as gf

    gf.util_trace_level(0)
    path = folder / "matrix.mtx"
    if not path.exists():
        scipy.io.mmwrite(path, matrix, symmetry="general", precision=17)
    return gf, gf.Spmat("load", "mm", str(path))


def mumps_lu(matrix, rhs, folder):
    gf, loaded = in_getfem(matrix, folder)
    return lambda: gf.linsolve_mumps(loaded, rhs)


def mumps_ldlt(matrix, rhs, folder):
    """GetFEM reaches the symmetric factorisation only through a model."""
    gf, loaded = in_getfem(matrix, folder)
    model = gf.Model("real")
    model.add_variable("x", len(rhs))
    model.add_explicit_matrix("x", "x", loaded, 1, 0)
    model.add_explicit_rhs("x", rhs)

    def solve():
        model.solve("lsolver", "mumps")
        return model.variable("x")

    return solve


SOLVERS = {"superlu": superlu, "mumps-lu": mumps_lu, "mumps-ldlt": mumps_ldlt}


def main(folder, name):
    rows, columns, values = np.fromfile(folder / "terms").reshape(-1, 3).T
    rhs = np.fromfile(folder / "rhs")
    matrix = scipy.sparse.csc_matrix((values, (rows.astype(int), columns.astype(int))), shape=(len(rhs), len(rhs)))
    solve = SOLVERS[name](matrix, rhs, folder)
    start = time.perf_counter()
    solution = solve()
    seconds = time.perf_counter() - start
    np.ravel(solution).tofile(folder / "solution")
    print(json.dumps({"seconds": seconds}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
