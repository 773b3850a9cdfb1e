"""The ICA benchmark's recording, and MNE-Python's time to fit it: python3 mne_ica.py write|fit"""

import json
import sys
import time
from pathlib import Path

import mne
import numpy as np

CHANNELS, RATE, SECONDS = 64, 1000, 60


def write() -> None:
    """A mixture of sources that are not Gaussian, so that FastICA converges, and a blink every five seconds."""
    random = np.random.default_rng(1)
    times = np.arange(SECONDS * RATE) / RATE
    sources = np.repeat(random.laplace(size=(len(times) // 20, CHANNELS)), 20, axis=0)
    blinks = 200 * np.exp(-(((times % 5) - 2.5) ** 2) / 0.01)
    values = sources @ random.normal(size=(CHANNELS, CHANNELS)) + np.outer(blinks, 0.8 ** np.arange(CHANNELS))
    values.astype("<f4").tofile("minute.eeg")
    labels = ["Fp1", "Fp2", *(f"E{i}" for i in range(3, CHANNELS + 1))]
    Path("minute.vhdr").write_text(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nCodepage=UTF-8\nDataFile=minute.eeg\nMarkerFile=minute.vmrk\n"
        f"DataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels={CHANNELS}\nSamplingInterval={1e6 / RATE}\n"
        "[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n[Channel Infos]\n"
        + "".join(f"Ch{i + 1}={label},,1,µV\n" for i, label in enumerate(labels)), "utf-8")
    Path("minute.vmrk").write_text("Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n", "utf-8")


def fit() -> None:
    raw = mne.io.read_raw_brainvision("minute.vhdr", preload=True).filter(1, 30)
    ica = mne.preprocessing.ICA(n_components=30, method="fastica", random_state=1)
    began = time.perf_counter()
    ica.fit(raw)
    print(json.dumps({"wall": time.perf_counter() - began}))


if __name__ == "__main__":
    mne.set_log_level("error")
    {"write": write, "fit": fit}[sys.argv[1]]()
