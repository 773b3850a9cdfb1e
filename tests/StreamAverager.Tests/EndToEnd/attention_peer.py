"""Sends a BrainVision recording through liblsl, as fast as it goes."""

import os
import sys
import time

import mne
import numpy as np

import lsl_peer as lsl

raw = mne.io.read_raw_brainvision(sys.argv[1], verbose="error")
values = np.fromfile(raw.filenames[0], "<f4").reshape(-1, len(raw.ch_names))
eeg = lsl.Outlet("Amplifier", "EEG", raw.ch_names, raw.info["sfreq"])
markers = lsl.Outlet("Stimuli", "Markers", ["code"], 0, "string")
assert eeg.wait_for_consumer(60) and markers.wait_for_consumer(60)
averages = lsl.Inlet("ERP", 60)

stamps = raw.times + round(lsl.clock())
events = {round(event["onset"] * raw.info["sfreq"]): event["description"].split("/")[-1] for event in raw.annotations}
for start in range(0, len(values), 16):
    for sample in sorted(events.keys() & range(start, start + 16)):
        markers.push([[events[sample]]], float(stamps[sample]))
    eeg.push(values[start : start + 16], stamps[start : start + 16])
print("sent", flush=True)
time.sleep(120)  # The test ends this process once the node has every sample.
os._exit(0)
