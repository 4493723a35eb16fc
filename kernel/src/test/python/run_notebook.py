"""Runs a notebook on the kernel "beltrami" with nbclient, and validates it before and after.

Usage: run_notebook.py NOTEBOOK RESULT
"""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

source, result = map(Path, sys.argv[1:])
notebook = nbformat.read(source, as_version=nbformat.NO_CONVERT)
nbformat.validate(notebook)
NotebookClient(notebook, timeout=600, resources={"metadata": {"path": source.parent}}).execute()
nbformat.validate(notebook)
nbformat.write(notebook, result)
