"""MNE-Python as the other side of our files. 'read FILE...' prints what it makes of each; 'write' saves files for us, and prints those."""
import json
import sys

import mne
import numpy as np

mne.set_log_level("ERROR")


def microvolts(data, info):
    """One row per sample, as we have them."""
    scales = np.array([1e6 if kind in ("eeg", "eog") else 1 for kind in info.get_channel_types()])
    return (np.swapaxes(data, -1, -2) * scales).ravel().tolist()


def describe(path):
    if "-ave." in path:
        averages = mne.read_evokeds(path, proj=False)
        first, data = averages[0], np.array([average.data for average in averages])
        own = {"names": [average.comment for average in averages], "counts": [int(average.nave) for average in averages]}
    elif "-epo." in path:
        first = mne.read_epochs(path, proj=False)
        names = {number: name for name, number in first.event_id.items()}
        data, own = first.get_data(), {"names": [names[number] for number in first.events[:, 2]]}
    else:
        first = mne.io.read_raw(path)
        onsets = (first.annotations.onset - first.first_time) * first.info["sfreq"]
        data, own = first.get_data(), {"names": list(first.annotations.description), "samples": onsets.tolist()}
    return own | {
        "labels": first.ch_names,
        "types": first.get_channel_types(),
        "bad": first.info["bads"],
        "rate": first.info["sfreq"],
        "start": first.times[0],
        "values": microvolts(data, first.info),
    }


def write():
    info = mne.create_info(["A label of more than 15 letters é", "Cz"], 100.0, ["eeg", "eog"])
    info["bads"] = info.ch_names[:1]
    values = np.random.default_rng(1).integers(-999, 999, (2, 4000)) * 1e-6
    raw = mne.io.RawArray(values, info, first_samp=250)
    for channel in raw.info["chs"]:
        channel["cal"] = 1e-6
    raw.set_annotations(mne.Annotations([1.0, 38.5], 0, ["a:b/é", "go"]))
    raw.save("short_raw.fif", fmt="short")
    raw.save("double_raw.fif.gz", fmt="double")
    raw.set_meas_date(1e9)
    raw.save("split_raw.fif", split_size=2**20 + 15_000)
    epochs = mne.Epochs(raw, [[500, 0, 1], [900, 0, 2]], {"a:b/é": 1, "go": 2}, 0.1, 0.3, None, preload=True)
    epochs.save("late-epo.fif", fmt="double")
    epochs.info["bads"] = []
    epochs.average("all").set_eeg_reference(projection=True).save("projector-ave.fif.gz")
    return ["short_raw.fif", "double_raw.fif.gz", "split_raw.fif", "late-epo.fif", "projector-ave.fif.gz"]


print(json.dumps({path: describe(path) for path in (write() if sys.argv[1] == "write" else sys.argv[2:])}))
