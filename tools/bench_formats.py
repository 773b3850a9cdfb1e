#!/usr/bin/env python3
"""Averages an hour of 64 channels at 1 kHz from BrainVision, from .set with .fdt and from FIF, all with 32-bit samples.

Usage: bench_formats.py STREAMAVG [MINUTES]

The other two files are made by `convert`, and only one of them is on disk at a time, so an hour needs 1.9 GB. Each figure is the best of
three runs. Prints one line of JSON, and fails above 200 MB or 1.5 times BrainVision's time, or if the averages differ.
"""
import array
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHANNELS, RATE, MOST_MB, MOST_RATIO = 64, 1000, 200, 1.5

GRAPH = """version: 1
boxes:
  eeg: { type: lsl-inlet }
  markers: { type: lsl-markers }
  epochs: { type: epoch, input: eeg, markers: markers, start: -0.2, end: 0.8 }
  erp: { type: average, input: epochs, mode: cumulative }
  table: { type: csv-writer, input: erp, path: erp.csv }
"""

HEADER = f"""Brain Vision Data Exchange Header File Version 1.0
[Common Infos]
DataFile=in.eeg
MarkerFile=in.vmrk
DataFormat=BINARY
NumberOfChannels={CHANNELS}
SamplingInterval={1e6 / RATE}
[Binary Infos]
BinaryFormat=IEEE_FLOAT_32
"""


def record(folder, seconds):
    second = array.array("f", (random.gauss(0, 20) for _ in range(CHANNELS * RATE))).tobytes()
    with open(folder / "in.eeg", "wb") as samples:
        for _ in range(seconds):
            samples.write(second)
    markers = (f"Mk{i}=Stimulus,S  {1 + i % 2},{i * RATE + i % 97},1,0\n" for i in range(1, seconds - 1))
    (folder / "in.vmrk").write_text("[Marker Infos]\n" + "".join(markers))
    (folder / "in.vhdr").write_text(HEADER)
    (folder / "graph.yaml").write_text(GRAPH)


def measure(folder, *arguments):
    began = time.monotonic()
    child = subprocess.Popen([program, *arguments], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"streamavg {' '.join(arguments)} failed")
    return {"seconds": time.monotonic() - began, "cpu_seconds": usage.ru_utime + usage.ru_stime, "mb": usage.ru_maxrss / 1024}


def average(folder, name):
    runs = [measure(folder, "run", "graph.yaml", "--input", name, "--overwrite") for _ in range(3)]
    values = [float(line.split(",")[3]) for line in (folder / "erp.csv").read_text().splitlines()[1:]]
    return {key: round(min(run[key] for run in runs), 2) for key in runs[0]}, values


program = os.path.abspath(sys.argv[1])
with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    record(folder, 60 * int(sys.argv[2] if len(sys.argv) > 2 else 60))
    baseline, expected = average(folder, "in.vhdr")
    results, passed = {"brainvision": baseline}, True
    for kind, name in (("set", "out.set"), ("fif", "out_raw.fif")):
        conversion = measure(folder, "convert", "in.vhdr", "-o", name)
        result, values = average(folder, name)
        result["ratio"] = round(result["seconds"] / baseline["seconds"], 2)
        result["convert"] = {key: round(value, 2) for key, value in conversion.items()}
        results[kind] = result
        passed &= result["mb"] < MOST_MB and result["ratio"] <= MOST_RATIO
        passed &= len(values) == len(expected) and max(abs(a - b) for a, b in zip(values, expected)) < 1e-4
        for path in folder.glob("out*"):
            path.unlink()
print(json.dumps(results))
sys.exit(0 if passed else 1)
