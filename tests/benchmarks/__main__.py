"""Run the benchmarks, or those named: `python tests/run.py --benchmarks [NAME ...]`."""

import argparse
import os
import platform

import numpy as np

from tests.benchmarks import classic, front_ends, orders, released, scaling, scip, thesis, windows

BENCHMARKS = {
    "classic": classic.against_silver,
    "scip": scip.against_scip,
    "call-off": scaling.call_off,
    "direct": scaling.direct,
    "cases": scaling.reference_cases,
    "desks": scaling.desks,
    "released": released.against_the_release,
    "orders": orders.against_best_known,
    "orders-highs": orders.against_highs,
    "orders-recounts": orders.recounts,
    "orders-weeks": orders.two_years,
    "orders-service": orders.service_levels,
    "orders-scaling": orders.scaling,
    "button": front_ends.button,
    "write": front_ends.solve_and_write,
    "formula": front_ends.repeated_formula,
    "wine": windows.repeated_formula,
    "thesis": thesis.experiment,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, NumPy {np.__version__}")
    for name in names or BENCHMARKS:
        print(f"\n## {name}\n")
        for number, row in enumerate(BENCHMARKS[name]()):
            if not number:
                print(f"| {' | '.join(row)} |\n{'| --- ' * len(row)}|")
            print(f"| {' | '.join(map(str, row.values()))} |", flush=True)


main()
