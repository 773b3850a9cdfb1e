"""Draws an ERP set over MNE-Python's average of the same recording, and prints how far apart they are.

    python3 beside_mne.py RECORDING CODE ERP.csv FIGURE.png

MNE-Python does what the README's graph does, with its own default filter.
"""

import csv
import sys

import matplotlib.figure
import mne
import numpy as np

SHOWN = ["Fz", "Cz", "Pz", "Oz"]


def average_in_mne(path: str, code: str) -> mne.Evoked:
    raw = mne.io.read_raw(path, preload=True)
    raw.set_channel_types(dict.fromkeys(raw.ch_names, "eeg")).filter(0.1, 30)
    events, _ = mne.events_from_annotations(raw, lambda text: 1 if text.split("/")[-1] == code else None)
    return mne.Epochs(raw, events, tmin=-0.2, tmax=0.8, reject={"eeg": 200e-6}).average()


def main(recording: str, code: str, erp_set: str, picture: str) -> None:
    mne.set_log_level("error")
    theirs = average_in_mne(recording, code)
    with open(erp_set, encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["condition"] == code]

    def ours(label: str, column: str = "average") -> np.ndarray:
        return np.array([float(row[column]) for row in rows if row["sensor"] == label])

    figure = matplotlib.figure.Figure(figsize=(10, 3), layout="constrained")
    for label, axes in zip(SHOWN, figure.subplots(1, len(SHOWN), sharey=True)):
        axes.fill_between(theirs.times, ours(label, "ci_low"), ours(label, "ci_up"), color="#fde0c5", label="its 95% interval")
        axes.plot(theirs.times, ours(label), color="#e6791e", linewidth=3, label=f"StreamAverager, n = {rows[0]['n']}")
        axes.plot(theirs.times, theirs.get_data(label, "uV")[0], "k", linewidth=0.8, label=f"MNE-Python {mne.__version__}, n = {theirs.nave}")
        axes.set(title=label, xlabel="seconds")
    figure.axes[0].set_ylabel("µV")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(picture, dpi=100)

    apart = np.array([ours(label) for label in theirs.ch_names]) - theirs.get_data(units="uV")
    print(f"{np.sqrt(np.mean(apart**2)):.3f} microvolts RMS apart over {len(apart)} channels")


if __name__ == "__main__":
    main(*sys.argv[1:])
