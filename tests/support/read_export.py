"""Prints what SciPy and NumPy find in a MAT file and two CSV files, as JSON."""
import json
import sys

import numpy
import scipy.io

mat_path, comma_path, semicolon_path = sys.argv[1:]


def read_csv(lines, delimiter):
    table = numpy.genfromtxt(
        (line for line in lines if not line.startswith("#")), delimiter=delimiter, names=True
    )
    return {name: table[name] for name in table.dtype.names}


with open(comma_path, encoding="utf-8") as comma:
    with open(semicolon_path, encoding="utf-8-sig") as semicolon:
        found = {
            "mat": scipy.io.loadmat(mat_path, simplify_cells=True),
            "comma": read_csv(comma, ","),
            "semicolon": read_csv((line.replace(",", ".") for line in semicolon), ";"),
        }
del found["mat"]["__header__"]
json.dump(found, sys.stdout, default=lambda array: array.tolist())
