#!/usr/bin/env python3
"""Times the commands that work on a whole study. Linux only; needs NumPy, and MNE-Python for the cluster test's peer.

    STREAMAVG=path/to/streamavg python3 tools/bench_study.py [test] [batch] [mean]

`test` is timed as a whole process, reading its 30 ERP sets, and MNE-Python from an array in memory.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
STREAMAVG = os.environ.get("STREAMAVG", str(ROOT / "artifacts" / "bench" / "app" / "streamavg"))
CAP = (
    "Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 T7 C5 C3 C1 Cz C2 C4 C6 T8 "
    "TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P9 P7 P5 P3 P1 Pz P2 P4 P6 P8 P10 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz"
).split()


def timed(*command: object) -> tuple[float, float]:
    """The wall and CPU seconds of a command."""
    time.sleep(0.5)  # After a peer's last product, the threads of its BLAS keep a core busy for a tenth of a second.
    before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([str(part) for part in command], capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - began, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def in_turn(rounds: int, *works: Callable[[], tuple[float, float]]) -> list[list[float]]:
    """The median wall and CPU seconds of each. They take turns, so that a busy minute of the machine slows them alike."""
    return np.median([[work() for work in works] for _ in range(rounds)], axis=0).tolist()


def test(folder: Path) -> None:
    import mne
    from scipy import ndimage, stats

    subjects, points, permutations = 30, 256, 5000
    times = (np.arange(points) - 51) / 256
    noise = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=(subjects, 2, points, len(CAP))), (0, 0, 3, 1))
    noise[:, 0, 120:160, 44:] += 0.1
    for number, subject in enumerate(noise):
        rows = (
            f"{name},{channel},{when},{value},40\n"
            for name, average in zip(("target", "standard"), subject)
            for channel, wave in zip(CAP, average.T)
            for when, value in zip(times.tolist(), wave.tolist())
        )
        (folder / f"s{number:02}.csv").write_text("condition,sensor,time,average,n\n" + "".join(rows))

    mne.set_log_level("error")
    adjacency, _ = mne.channels.find_ch_adjacency(mne.create_info(CAP, 256, "eeg").set_montage("standard_1020"), "eeg")

    def peer() -> tuple[float, float]:
        began, spent = time.perf_counter(), time.process_time()
        mne.stats.permutation_cluster_1samp_test(
            noise[:, 0] - noise[:, 1], stats.t.ppf(0.975, subjects - 1), permutations, adjacency=adjacency, seed=1
        )
        return time.perf_counter() - began, time.process_time() - spent

    command = STREAMAVG, "test", folder, "--of", "target - standard", "--permutations", permutations
    (wall, cpu), (peer_wall, peer_cpu) = in_turn(5, lambda: timed(*command), peer)
    print(f"test: {wall:.2f} s ({cpu:.2f} CPU s); MNE-Python {peer_wall:.1f} s ({peer_cpu:.1f} CPU s)")
    print(f"      {peer_wall / wall:.1f} times as fast ({peer_cpu / cpu:.1f} by CPU); the target is 10")


def batch(folder: Path) -> None:
    rate, seconds, people = 1000, 600, 16
    noise = np.random.default_rng(1).normal(scale=100, size=(rate * seconds, len(CAP))).astype("<i2")
    (folder / "raw").mkdir()
    noise.tofile(folder / "raw" / "noise.dat")
    markers = "".join(f"Mk{i}=Stimulus,{1 + (i % 5 == 0)},{i * rate},1,0\n" for i in range(1, seconds))
    (folder / "raw" / "noise.mrk").write_text(f"Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n{markers}")
    channels = "".join(f"Ch{i + 1}={label},,0.1,uV\n" for i, label in enumerate(CAP))
    for person in range(people):
        (folder / "raw" / f"s{person:02}.vhdr").write_text(
            "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=noise.dat\nMarkerFile=noise.mrk\n"
            f"DataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels={len(CAP)}\nSamplingInterval={1e6 / rate}\n"
            f"[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\n{channels}"
        )
    graph = folder / "graph.yaml"
    graph.write_text((ROOT / "docs" / "study.md").read_text().split("```yaml\n")[1].split("```")[0])

    cores = [str(core) for core in sorted(os.sched_getaffinity(0))]

    def on(count: int) -> tuple[float, float]:
        results = tempfile.mkdtemp(dir=folder)
        return timed("taskset", "-c", ",".join(cores[:count]), STREAMAVG, "batch", graph, folder / "raw", "-o", results)

    (one, one_cpu), (two, two_cpu) = in_turn(3, lambda: on(1), lambda: on(2))
    print(f"batch: {one:.1f} s on one core ({one_cpu:.1f} CPU s), {two:.1f} s on two ({two_cpu:.1f} CPU s)")
    print(f"       {one / two:.2f} times as fast; the target is 1.7")


def mean(_: Path) -> None:
    [(_, cpu)] = in_turn(7, lambda: timed(STREAMAVG, "mean", ROOT.parent / "shared" / "reference" / "diegr" / "epochdata.csv.gz"))
    print(f"mean: {cpu:.2f} CPU s; the target is 0.5")


if __name__ == "__main__":
    for benchmark in test, batch, mean:
        if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch))
