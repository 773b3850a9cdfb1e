"""Prints, as JSON, what SciPy finds in each .erp file, but for the fields that only say where a file came from."""

import json
import sys

import numpy as np
from scipy.io import loadmat

SAME = "nchan nbin pnts srate xmin xmax times bindata binerror datatype pexcluded isfilt ref bindescr saved version".split()


def plain(array):
    return [plain(item) for item in array] if array.dtype == object else array.tolist()


def describe(path):
    erp = loadmat(path)["ERP"][0, 0]
    baseline, sem, sme = erp["dataquality"][0, :3]
    trials = erp["ntrials"][0, 0]
    return {
        "fields": erp.dtype.names,
        **{name: plain(erp[name]) for name in SAME},
        "labels": plain(erp["chanlocs"]["labels"]),
        "ntrials": [trials.dtype.names, np.shape(trials["arflags"])],
        "counts": [plain(trials[name]) for name in ("accepted", "rejected", "invalid")],
        "dataquality": [erp["dataquality"].dtype.names, plain(sem["type"]), plain(sme["time_window_labels"])],
        # ERPLAB's combined measures are wrong in the third bin, which is null in one set.
        "measures": [[plain(each["type"]), plain(each["times"]), plain(each["data"][:, :, :2])] for each in (baseline, sme)],
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
