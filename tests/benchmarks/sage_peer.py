"""SageMath's weighted intersection of two binary matroids, in an interpreter that has SageMath.

Reads `{"matrices": […], "weight": […]}`, and prints the weight found and the seconds that it took.
"""

import json
import sys
import time

from sage.all__sagemath_modules import GF, Matroid, matrix

task = json.load(sys.stdin)
first, second = (Matroid(matrix(GF(2), rows)) for rows in task["matrices"])
start = time.perf_counter()
chosen = first.intersection(second, dict(enumerate(task["weight"])))
print(sum(task["weight"][element] for element in chosen), time.perf_counter() - start)
