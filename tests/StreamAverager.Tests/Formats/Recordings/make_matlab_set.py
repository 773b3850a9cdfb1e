"""Writes matlab_set.bin with h5py: the dataset of LabSamples, in the HDF5 structures that MATLAB uses for version 7.3."""
from pathlib import Path

import h5py
import numpy as np

path = Path(__file__).with_name("matlab_set.bin")


def array(group, name, values, kind="double", **storage):
    item = group.create_dataset(name, data=values, track_times=False, **storage)
    item.attrs["MATLAB_class"] = np.bytes_(kind)
    return item


with h5py.File(path, "w", userblock_size=512, libver="earliest") as file:
    refs, eeg = file.create_group("#refs#"), file.create_group("EEG")
    for name, value in {"nbchan": 2, "trials": 1, "pnts": 12, "srate": 10}.items():
        array(eeg, name, [[float(value)]])
    array(eeg, "data", np.arange(24, dtype="f4").reshape(12, 2), "single", chunks=(5, 2), compression="gzip")
    array(eeg, "spectrum", np.zeros((1, 1), [("real", "f8"), ("imag", "f8")]), fillvalue=np.ones((), [("real", "f8"), ("imag", "f8")]))
    labels = [array(refs, label, np.array([[ord(letter)] for letter in label], "u2"), "char").ref for label in ("Fz", "Cz")]
    eeg.create_group("chanlocs").create_dataset("labels", data=[labels], dtype=h5py.ref_dtype, track_times=False)
    event = eeg.create_group("event")
    array(event, "type", [[7.0]])
    array(event, "latency", [[4.0]])
    fields = np.empty(2, h5py.vlen_dtype("S1"))
    fields[:] = [np.array(list(name), "S1") for name in ("type", "latency")]
    event.attrs["MATLAB_fields"] = fields

with open(path, "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
