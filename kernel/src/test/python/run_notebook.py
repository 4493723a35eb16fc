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

# A line may arrive in two messages. Jupyter's pages join them, and nbclient does not.
for cell in notebook.cells:
    outputs = cell.get("outputs", [])
    for index in range(len(outputs) - 1, 0, -1):
        if outputs[index].output_type == "stream" and outputs[index].name == outputs[index - 1].get("name"):
            outputs[index - 1].text += outputs.pop(index).text
nbformat.write(notebook, result)
