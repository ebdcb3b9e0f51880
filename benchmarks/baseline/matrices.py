#!/usr/bin/python3
"""Prints the seconds per AHB iteration of further baseline workloads as JSON. Usage: matrices.py [WORKLOAD ...]"""
import json
import sys

sys.dont_write_bytecode = True

import bench  # first, since it limits the BLAS to one thread before NumPy loads
import reference as ref


def sparse_matrix() -> float:
    """The tomography matrix and its stored transpose in SciPy's CSR form, with the quadratic regularizer."""
    return bench.per_iteration(ref.tomography(), 50, ref.adaptive_step(0.094, 100))


if __name__ == "__main__":
    workloads = {f.__name__: f for f in (sparse_matrix,)}
    print(json.dumps({name: workloads[name]() for name in sys.argv[1:] or workloads}))
