"""Loads a file with IOData. Usage: molecule_files.py time|load FORMAT FILE. Prints one line of JSON."""

import json
import sys
import warnings

from common import report  # First, since it sets up OpenBLAS.
import iodata
import numpy as np
from iodata.overlap import compute_overlap

warnings.simplefilter("ignore")
action, name, path = sys.argv[1:]
if name == "mol":  # IOData knows a molfile only as a record of an sdf file.
    with open(path, "a") as file:
        file.write("$$$$\n")
name = {"mol": "sdf", "qcschema": "json_qcschema"}.get(name, name)


def checksum():
    if name == "xyz":
        return sum(1e-6 * frame.atcoords[0, 0] for frame in iodata.load_many(path, fmt=name))
    data = iodata.load_one(path, fmt=name)
    return data.cube.data[-1, -1, -1] if data.cube else data.mo.coeffs[-1, -1]


def content():
    data = iodata.load_one(path, fmt=name)
    grid = data.cube.data.ravel() if data.cube else []
    result = {"numbers": [float(x) for x in [*data.atnums, *data.atcoords.ravel(), *grid]]}
    if data.obasis:
        overlap, mo = compute_overlap(data.obasis, data.atcoords), data.mo
        atoms = np.concatenate([[shell.icenter] * shell.nbasis for shell in data.obasis.shells])
        result["populations"] = list(np.bincount(atoms, (mo.coeffs * mo.occs * (overlap @ mo.coeffs)).sum(1)))
        errors = [abs(c.T @ overlap @ c - np.eye(c.shape[1])).max() for c in (mo.coeffsa, mo.coeffsb)]
        result["orthonormalityError"] = max(errors)
    return result


report("qc-iodata", checksum) if action == "time" else print(json.dumps(content()))
