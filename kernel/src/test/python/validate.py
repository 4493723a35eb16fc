"""Validates notebooks against nbformat's schema. Usage: validate.py NOTEBOOK..."""

import json
import sys

import nbformat

for name in sys.argv[1:]:
    with open(name, encoding="utf-8") as file:
        nbformat.validate(json.load(file))
