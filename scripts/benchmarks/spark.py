"""A fit in weight space with and without Spark, on the same cores. Every run is a first call."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from compare import HOME, execute

TARGET = HOME / "spark/target/quick"
MAIN = "dev.beltrami.spark.SparkBenchmark"
JAVA = Path(os.environ["JAVA_HOME"]) / "bin/java" if os.environ.get("JAVA_HOME") else "java"
SPARK = {"SPARK_HOME": str(TARGET / "spark-home"), "SPARK_SCALA_VERSION": "2.13", "SPARK_LOCAL_IP": "127.0.0.1", "SPARK_LOCAL_HOSTNAME": "127.0.0.1"}


def submit(master, *arguments):
    """Does what bin/spark-submit does, which is not among Spark's jars: asks the launcher for a command, and runs it."""
    launcher = [JAVA, "-cp", TARGET / "spark-home/jars/*", "org.apache.spark.launcher.Main", "org.apache.spark.deploy.SparkSubmit"]
    options = ["--master", master, "--conf", "spark.ui.enabled=false", "--conf", "spark.scheduler.minRegisteredResourcesRatio=1"]
    options += ["--jars", f"{TARGET}/lib/*.jar", "--class", MAIN]
    output, _ = execute([*launcher, *options, *arguments], **SPARK)
    return execute(output.split(b"\0\n", 1)[-1].split(b"\0")[:-1], **SPARK)[0]


def run(title, work):
    start = time.perf_counter()
    seconds, *means = map(float, work().split())
    print(f"  {title:<32}{seconds:7.1f} s to fit, {time.perf_counter() - start:.1f} s with the start of its processes", flush=True)
    return seconds, np.array(means)


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench spark", description=__doc__)
    parser.add_argument("rows", type=int, nargs="?", default=10_000_000)
    rows = parser.parse_args().rows
    build = ["mvn", "--batch-mode", "--quiet", "-Dquick", "-DskipTests", "-Pspark", "-pl", "spark", "-am", "package"]
    subprocess.run(build, cwd=HOME, check=True)
    program = next(TARGET.glob("*-tests.jar"))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    executors = 2 if cores % 2 == 0 else 1
    print(f"A fit of {rows:,} rows in 900 features, on {cores} cores", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        case = [str(rows), f"{folder}/rows"]
        submit("local[*]", program, "write", *case)
        ours = [HOME / "scripts/bench", "--java", "-cp", f"{program}{os.pathsep}{TARGET}/lib/*", MAIN]
        alone, expected = run("Without Spark, from memory", lambda: execute([*ours, "alone", *case])[0])
        master = f"local-cluster[{executors},{cores // executors},{1024 * (cores // executors)}]"
        memory = f"spark.executor.memory={1024 * (cores // executors)}m"
        seconds, means = run(f"{executors} executors, from Parquet", lambda: submit(master, "--conf", memory, program, "spark", *case))
    ratio, gap = seconds / alone, np.max(np.abs(means - expected))
    print(f"  Spark takes {ratio:.2f} times as long (the target is 2), and the means differ by {gap:.1e} (1e-8)")
    if not (ratio <= 2 and gap <= 1e-8):
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
