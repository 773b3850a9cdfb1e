"""Sends a Muse CSV through liblsl, saves the rows that come back as received.csv, and prints the time correction."""

import os
import re
import sys

import numpy as np

import lsl_peer as lsl

path, rows = sys.argv[1], int(sys.argv[2])
with open(path, encoding="utf-8") as file:
    labels = file.readline().strip().split(",")[1:-1]
    table = np.loadtxt(file, delimiter=",")

eeg = lsl.Outlet("Muse", "EEG", labels, 256)
markers = lsl.Outlet("Stimuli", "Markers", ["code"], 0, "int32")
assert eeg.wait_for_consumer(60) and markers.wait_for_consumer(60)
averages = lsl.Inlet("ERP", 60)

stamps = table[:, 0] - table[0, 0] + lsl.clock()
for start in range(0, len(table), 12):
    chunk, times = table[start : start + 12], stamps[start : start + 12]
    eeg.push(chunk[:, 1:-1], times)
    for row in np.flatnonzero(chunk[:, -1]):
        markers.push([[chunk[row, -1]]], float(times[row]))

header = re.findall("<label>(.*?)</label>", averages.xml().split("</channels>")[0])
np.savetxt("received.csv", averages.pull(rows, 60)[0], delimiter=",", header=",".join(header), comments="")
print(averages.time_correction(), flush=True)
os._exit(0)  # liblsl's threads would hold up a normal exit.
