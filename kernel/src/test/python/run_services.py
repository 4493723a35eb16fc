"""Starts Jupyter Notebook's server on loopback, and runs JupyterLab's client against it in Node."""

import json
import os
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from kernel_case import TIMEOUT


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def address(folder, server):
    deadline = time.monotonic() + TIMEOUT
    while server.poll() is None and time.monotonic() < deadline:
        for file in Path(folder).glob("nbserver-*.json"):
            if (text := file.read_text()).rstrip().endswith("}"):
                return json.loads(text)["url"]
        time.sleep(0.1)
    sys.exit("The server did not start.")


with tempfile.TemporaryDirectory() as folder:
    token = secrets.token_hex(16)
    server = subprocess.Popen(
        [sys.executable, "-m", "notebook", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={free_port()}"],
        cwd=folder,
        env={**os.environ, "JUPYTER_TOKEN": token, "JUPYTER_RUNTIME_DIR": folder, "JUPYTER_CONFIG_DIR": folder, "JUPYTER_DATA_DIR": folder},
    )
    try:
        client = Path(__file__).parent.parent / "node/services.js"
        subprocess.run(["node", client, address(folder, server), token], check=True, timeout=3 * TIMEOUT)
    finally:
        server.terminate()
        server.wait(TIMEOUT)
