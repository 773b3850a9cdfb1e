"""The offline benchmark's steps in MNE-Python: python3 mne_erp.py RECORDING.vhdr OUTPUT-ave.fif"""

import sys

import mne
from scipy import signal

mne.set_log_level("error")
raw = mne.io.read_raw_brainvision(sys.argv[1], preload=True)
# The same causal filter as ours. MNE-Python's own would run twice, forwards and backwards, in the version that Debian has.
sections = [*signal.butter(4, 1, "highpass", fs=1000, output="sos"), *signal.butter(4, 30, fs=1000, output="sos")]
raw.apply_function(lambda channel: signal.sosfilt(sections, channel))
events, codes = mne.events_from_annotations(raw)
epochs = mne.Epochs(raw, events, codes, -0.2, 0.8, baseline=(None, 0), reject={"eeg": 100e-6}, preload=True)
results = [result for code in codes for result in (epochs[code].average(), epochs[code].standard_error())]
mne.write_evokeds(sys.argv[2], results, overwrite=True)
print(len(epochs))
