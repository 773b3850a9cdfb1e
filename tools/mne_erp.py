"""The offline benchmark's steps in MNE-Python: python3 mne_erp.py RECORDING.vhdr OUTPUT-ave.fif"""

import sys

import mne

mne.set_log_level("error")
raw = mne.io.read_raw_brainvision(sys.argv[1], preload=True)
raw.filter(0.1, 30)
events, codes = mne.events_from_annotations(raw)
epochs = mne.Epochs(raw, events, codes, -0.2, 0.8, baseline=(None, 0), reject={"eeg": 200e-6}, preload=True)
results = [result for code in codes for result in (epochs[code].average(), epochs[code].standard_error())]
mne.write_evokeds(sys.argv[2], results, overwrite=True)
print(len(epochs))
