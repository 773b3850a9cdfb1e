#!/usr/bin/env python3
"""Times the time-frequency box beside MNE-Python's tfr_array_morlet, on one core each, and compares their results.

Usage: bench_wavelets.py STREAMAVG [EPOCHS]

MNE's time is that of the one call. The box's, with new maps after every epoch, is that of a run less that of a run without the box,
which only starts and reads the file. Prints one line of JSON, and fails below three times the speed.
"""
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import numpy as np
from mne.time_frequency import tfr_array_morlet

CHANNELS, RATE, SAMPLES, CYCLES, TARGET = 64, 500, 1500, 7, 3
FREQUENCIES = np.arange(6, 36)

READING = f"""version: 1
boxes:
  eeg: {{ type: lsl-inlet }}
  epochs: {{ type: window, input: eeg, length: {SAMPLES / RATE} }}
"""

MAPS = f"""  maps: {{ type: time-frequency, input: epochs, frequencies: {FREQUENCIES.tolist()}, cycles: {CYCLES} }}
  last: {{ type: select, input: maps, channels: [{CHANNELS}] }}
  table: {{ type: csv-writer, input: last, path: maps.csv }}
"""

HEADER = f"""Brain Vision Data Exchange Header File Version 1.0
[Common Infos]
DataFile=noise.eeg
DataFormat=BINARY
DataOrientation=MULTIPLEXED
NumberOfChannels={CHANNELS}
SamplingInterval={1e6 / RATE}
[Binary Infos]
BinaryFormat=IEEE_FLOAT_32
[Channel Infos]
""" + "".join(f"Ch{i}=E{i},,1,uV\n" for i in range(1, CHANNELS + 1))


def cpu_of(streamavg, folder, graph):
    (folder / "graph.yaml").write_text(graph)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([streamavg, "run", "graph.yaml", "--input", "noise.vhdr"], cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def run_node(streamavg, epochs):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        epochs.tofile(folder / "noise.eeg")
        (folder / "noise.vhdr").write_text(HEADER)
        reading, whole = cpu_of(streamavg, folder, READING), cpu_of(streamavg, folder, READING + MAPS)
        return whole - reading, whole, np.loadtxt(folder / "maps.csv", delimiter=",", skiprows=1, usecols=(5, 6))


def run_mne(epochs):
    data = np.ascontiguousarray(epochs.transpose(0, 2, 1), dtype=float)
    began = time.process_time()
    maps = tfr_array_morlet(data, RATE, FREQUENCIES, n_cycles=CYCLES, output="avg_power_itc", n_jobs=1, verbose=False)
    return time.process_time() - began, np.column_stack([maps[-1].real.ravel(), maps[-1].imag.ravel()])


count = int(sys.argv[2]) if len(sys.argv) > 2 else 200
noise = 10 * np.random.default_rng(1).standard_normal((count, SAMPLES, CHANNELS), dtype=np.float32)
(ours, whole, maps), (theirs, expected) = run_node(os.path.abspath(sys.argv[1]), noise), run_mne(noise)
error = float(np.abs(maps / expected - 1).max())
figures = {"box_cpu_s": ours, "whole_run_cpu_s": whole, "mne_cpu_s": theirs, "times_as_fast": theirs / ours}
print(json.dumps({name: round(figure, 2) for name, figure in figures.items()} | {"relative_error": error}))
sys.exit(0 if theirs / ours >= TARGET and error < 1e-6 else 1)
