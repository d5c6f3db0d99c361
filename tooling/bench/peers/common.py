import json
import resource
import sys
import time
from importlib.metadata import version

from scipy.sparse.linalg import eigsh


def arpack(operator, residual, scale, start=None):
    # ARPACK's tolerance is relative to the eigenvalue.
    return eigsh(operator, k=1, which="SA", tol=residual / scale, v0=start)[0][0]


def report(peer, solve):
    """Times a solve, without the imports before it."""
    start = time.perf_counter()
    energy = float(solve())
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps({"energy": energy, "seconds": seconds, "peakBytes": peak, "version": version(peer)}))
