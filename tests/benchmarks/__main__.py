"""Run the benchmarks, or those named: `python tests/run.py --benchmarks [NAME ...]`."""

import argparse
import inspect
import os
import platform
from importlib import import_module
from pathlib import Path

import numpy as np

# Each is imported only when it runs, as some need peers that the others do not.
BENCHMARKS = {
    "classic": "classic.against_silver",
    "scip": "scip.against_scip",
    "call-off": "scaling.call_off",
    "direct": "scaling.direct",
    "cases": "scaling.reference_cases",
    "desks": "scaling.desks",
    "released": "released.against_the_release",
    "released-classic": "released.classic",
    "ten-times": "released.ten_times",
    "orders": "orders.against_best_known",
    "orders-highs": "orders.against_highs",
    "orders-recounts": "orders.recounts",
    "orders-weeks": "orders.two_years",
    "orders-scaling": "orders.scaling",
    "weeks-pairs": "uncertain.pairs",
    "weeks-drawn": "uncertain.given_desks",
    "weeks-unseen": "uncertain.unseen_desks",
    "weeks-next": "uncertain.next_deliveries",
    "weeks-reviews": "uncertain.reviews",
    "weeks-warehouses": "uncertain.warehouses",
    "weeks-fill": "uncertain.fill_rates",
    "weeks-service": "uncertain.service_levels",
    "weeks-published": "uncertain.published",
    "weeks-real": "uncertain.real_sales",
    "import": "importing.long_history",
    "load": "importing.loads",
    "weeks-more-real": "uncertain.more_real_sales",
    "vn2": "vn2.stretches",
    "forecast-errors": "forecasts.errors",
    "forecast-speed": "forecasts.speed",
    "replay-real": "replay.real_sales",
    "replay-range": "replay.coverage",
    "replay-speed": "replay.speed",
    "button": "front_ends.button",
    "write": "front_ends.solve_and_write",
    "formula": "front_ends.repeated_formula",
    "wine": "windows.repeated_formula",
    "thesis": "thesis.experiment",
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--data", type=Path, help="the folder of public data, which some need")
    parser.add_argument("--size", type=float, default=1, help="scales the desks or weeks drawn")
    options = vars(parser.parse_args())
    names = options.pop("names")
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, NumPy {np.__version__}")
    for name in names or BENCHMARKS:
        print(f"\n## {name}\n")
        module, function = BENCHMARKS[name].split(".")
        benchmark = getattr(import_module(f"tests.benchmarks.{module}"), function)
        needed = {key: options[key] for key in inspect.signature(benchmark).parameters}
        if None in needed.values():
            print("Left out, as it needs --data.")
            continue
        for number, row in enumerate(benchmark(**needed)):
            if not number:
                print(f"| {' | '.join(row)} |\n{'| --- ' * len(row)}|")
            print(f"| {' | '.join(map(str, row.values()))} |", flush=True)


if __name__ == "__main__":
    main()
