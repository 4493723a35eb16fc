"""Holds measurements to their targets, and goes on after a miss."""

import sys

missed = []


def target(name, value, least, most):
    met = least <= value <= most
    print(f"  {name} {value:.4g}: {'within' if met else 'MISSES'} the target, from {least:g} to {most:.4g}", flush=True)
    if not met:
        missed.append(name)


def finish():
    if missed:
        sys.exit("Missed: " + ", ".join(missed))
