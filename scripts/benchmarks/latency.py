"""Times the Jupyter kernel beside ipykernel, through jupyter_client, and times its interrupts."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from jupyter_client.manager import start_new_kernel

HOME = Path(__file__).resolve().parent.parent.parent
TIMEOUT = 120
KERNELS = {"beltrami": "Beltrami", "peer": "ipykernel"}
SPHERE = "var sphere = Sphere.of(2); var x = sphere.randomPoints(4000, 1);"
LONG_WORK = {
    "a loop": "while (true) {}",
    "a fit": SPHERE + "Gp.prior(Matern.on(sphere)).fit(x, x.column(2));",
    "a sparse eigensolve": "Mesh.icosphere(7).spectrum(600);",
    "a dense eigensolve": 'Mesh.icosphere(5).eigensolver("dense").spectrum(600);',
}


@contextmanager
def kernel(name):
    manager, client = start_new_kernel(kernel_name=name, startup_timeout=TIMEOUT)
    try:
        yield manager, client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def finish(client, request):
    """Waits until the kernel is idle, and returns the reply and the text of the result."""
    text = None
    while True:
        message = client.get_iopub_msg(timeout=TIMEOUT)
        if message["parent_header"].get("msg_id") == request:
            text = message["content"].get("data", {}).get("text/plain", text)
            if message["content"].get("execution_state") == "idle":
                break
    while (reply := client.get_shell_msg(timeout=TIMEOUT))["parent_header"]["msg_id"] != request:
        pass
    return reply["content"], text


def timed(client, code, expected):
    start = time.perf_counter()
    reply, text = finish(client, client.execute(code))
    if reply["status"] != "ok" or text != expected:
        sys.exit(f"{code!r} gave {text!r}: {reply}")
    return time.perf_counter() - start


def first_result(name):
    start = time.perf_counter()
    with kernel(name) as (_, client):
        timed(client, "1 + 1", "2")
        return time.perf_counter() - start


def cells(name, count):
    with kernel(name) as (_, client):
        lines = [timed(client, f"{n} + 1", str(n + 1)) for n in range(count)]
        empty = [timed(client, "", None) for _ in range(count)]
    return median(empty), median(lines[5:15]), median(lines[count // 2 :])


def interrupt(code):
    with kernel("beltrami") as (manager, client):
        timed(client, "1 + 1", "2")
        request = client.execute(code)
        time.sleep(4)
        start = time.perf_counter()
        manager.interrupt_kernel()
        reply, _ = finish(client, request)
        if reply.get("ename") != "Interrupted":
            sys.exit(f"{code!r} was not interrupted: {reply}")
        return time.perf_counter() - start


def install(folder):
    subprocess.run([HOME / "scripts/beltrami", "install", "--prefix", folder], check=True, stdout=subprocess.DEVNULL)
    peer = folder / "share/jupyter/kernels/peer"
    peer.mkdir()
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (peer / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "peer", "language": "python"}))
    os.environ["JUPYTER_PATH"] = str(folder / "share/jupyter")
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"
    for variable in ["JUPYTER_RUNTIME_DIR", "IPYTHONDIR", "BELTRAMI_CACHE"]:
        os.environ[variable] = str(folder / variable)


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench latency", description=__doc__)
    parser.add_argument("--launches", type=int, default=9)
    parser.add_argument("--cells", type=int, default=100)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        install(Path(folder))
        # The kernels take turns, and the first launch of each only fills the disk's cache.
        launches = [[first_result(name) for name in KERNELS] for _ in range(1 + options.launches)][1:]
        first = [median(times) for times in zip(*launches)]
        rows = [first, *zip(*(cells(name, max(30, options.cells)) for name in KERNELS))]
        labels = ["first result after launch", "empty cell", "one-line cell, 6th to 15th", "one-line cell, warm"]
        print(f"Jupyter kernels, medians, {os.cpu_count()} cores")
        print(f"  {'':<28}" + "".join(f"{title:>12}" for title in KERNELS.values()) + "   ratio")
        for label, (ours, peers) in zip(labels, rows):
            print(f"  {label:<28}{1000 * ours:9.1f} ms{1000 * peers:9.1f} ms{ours / peers:8.2f}", flush=True)
        for label, code in LONG_WORK.items():
            print(f"  interrupting {label:<22}{1000 * interrupt(code):5.0f} ms", flush=True)


if __name__ == "__main__":
    main()
