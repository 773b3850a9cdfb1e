#!/usr/bin/env python3
"""Reruns the benchmarks of docs/performance.md and prints their table. Linux only.

    python3 tools/bench.py [live] [kernels] [scale] [offline] [ica] [tables] [start] [perp] [scripts] [soak]

With no name it runs all but the soak. A peer that is absent is skipped with the reason. Each figure is the median of RUNS runs,
by default three.
"""

import array
import contextlib
import json
import os
import platform
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from importlib.util import find_spec
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent
SHARED, BUILD = ROOT.parent / "shared", ROOT / "artifacts" / "bench"
STREAMAVG = os.environ.get("STREAMAVG", str(BUILD / "app" / "streamavg"))
RUNS = int(os.environ.get("RUNS", "3"))

Figures = dict[str, float]
Row = tuple[str, str, str]  # what, measured, target


def output(*command: object) -> str:
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def last_json(*command: object) -> Figures:
    return json.loads(output(*command).splitlines()[-1])


def timed(*command: object) -> Figures:
    """Wall and CPU seconds and peak megabytes of a whole process."""
    began = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return {"wall": time.perf_counter() - began, "cpu": usage.ru_utime + usage.ru_stime, "mb": usage.ru_maxrss / 1024}


def medians(*measures: Callable[[], Figures]) -> list[Figures]:
    """Takes turns between the measures, so that a slow spell of the machine falls on all of them."""
    rounds = [[measure() for measure in measures] for _ in range(RUNS)]
    return [{key: statistics.median(run[key] for run in runs) for key in runs[0]} for runs in zip(*rounds)]


def live() -> Iterator[Row]:
    if not (os.environ.get("LSL_LIB") and SHARED.exists() and find_spec("numpy")):
        yield "Live", "skipped: needs LSL_LIB, NumPy and ../shared", ""
        return
    latency = [sys.executable, "-B", SHARED / "tools" / "latency.py"]
    node = [STREAMAVG, "run", SHARED / "tools" / "latency.yaml"]

    def watched() -> Figures:
        with ThreadPoolExecutor() as pool:
            run = pool.submit(last_json, *latency, "--", *node, "--monitor", "127.0.0.1:18642", "--state", tempfile.mkdtemp(dir="."))
            looks = 0
            while not run.done():
                time.sleep(0.3)
                # The requests that the page makes, at its pace.
                with contextlib.suppress(OSError, HTTPException):
                    for route in "status", "channels", *(f"{view}?encoding=base64" for view in ("averages", "signal", "trials")):
                        build_opener(ProxyHandler({})).open(f"http://127.0.0.1:18642/api/{route}", timeout=5).read()
                    looks += 1
        return run.result() if looks > 50 else sys.exit("the monitor did not answer")

    floor, ours, seen = medians(lambda: last_json(*latency, "floor"), lambda: last_json(*latency, "--", *node), watched)
    targets = ("p50_ms", "Median latency, ms", 1.0), ("p99_ms", "99th percentile, ms", 1.25), ("cpu_percent", "CPU, %", 1.0)
    for key, name, target in targets:
        yield name, f"{ours[key]} against the relay's {floor[key]}: {ours[key] / floor[key]:.2f}×", f"{target}×"
    yield "Memory, MB", f"{ours['peak_mb']:.0f} against the relay's {floor['peak_mb']:.0f}", "100"
    yield "Median with the monitor watched and `--state`, ms", f"{seen['p50_ms']}: {seen['p50_ms'] / ours['p50_ms']:.2f}×", "1.1×"


def kernels() -> Iterator[Row]:
    [copies] = medians(lambda: last_json(BUILD / "tools" / "Benchmarks", "kernels"))
    yield "One copy of an epoch, µs", f"{copies['Copy']:.1f}", ""
    for name, target in {"Cumulative": 4, "Moving4": 6, "Moving64": 6, "Moving512": 8, "CumulativeWithInterval": 9}.items():
        yield f"{name}, copies", f"{copies[name]:.1f}", str(target)


def scale() -> Iterator[Row]:
    def load(**settings: object) -> Callable[[], Figures]:
        return lambda: last_json(BUILD / "tools" / "Benchmarks", "load", STREAMAVG, json.dumps(settings))

    for channels, interval, target in (1024, "none", "1 core, 0 lost"),:
        [big] = medians(load(channels=channels, rate=10_000, seconds=10, interval=interval, real_time=True))
        what = f"{channels} channels at 10 kHz, interval {interval}"
        yield what, f"{big['cpu'] / 10:.2f} cores, {big['lost']} lost, {big['megabytes']:.0f} MB", target
    tenfold = {"channels": 320, "seconds": 3000, "conditions": 10}
    usual = {"channels": 32, "seconds": 300}
    base, *others = medians(load(**usual), *(load(**usual | {key: value}) for key, value in tenfold.items()))
    for key, more in zip(tenfold, others):
        memory = f"{base['megabytes']:.0f} to {more['megabytes']:.0f} MB"
        yield f"Ten times the {key}", f"{more['cpu'] / base['cpu']:.1f}× the CPU; {memory}", "11×"
    for subjects in 20, 200:
        output(STREAMAVG, "perp", "simulate", "--subjects", subjects, "--sets", f"study-{subjects}")
    few, many = medians(*(lambda n=n: timed(STREAMAVG, "grand-average", f"study-{n}") for n in (20, 200)))
    yield "Ten times the subjects", f"{many['cpu'] / few['cpu']:.1f}× the CPU", "11×"


def write_hour() -> None:
    """64 channels at 1 kHz with a marker every second. Ten seconds of noise repeat, and a blink in them gets one epoch rejected."""
    noise = random.Random(1)
    block = array.array("h", (int(noise.gauss(0, 100)) + (2000 if 2600 <= i // 64 < 2800 else 0) for i in range(640_000)))
    with open("hour.eeg", "wb") as file:
        for _ in range(360):
            block.tofile(file)
    common = "[Common Infos]\nCodepage=UTF-8\nDataFile=hour.eeg\n"
    Path("hour.vhdr").write_text(
        f"Brain Vision Data Exchange Header File Version 1.0\n{common}MarkerFile=hour.vmrk\nDataFormat=BINARY\n"
        "DataOrientation=MULTIPLEXED\nNumberOfChannels=64\nSamplingInterval=1000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\n"
        + "".join(f"Ch{i}=E{i},,0.1,µV\n" for i in range(1, 65)), encoding="utf-8")
    Path("hour.vmrk").write_text(
        f"Brain Vision Data Exchange Marker File, Version 1.0\n{common}[Marker Infos]\n"
        + "".join(f"Mk{i + 1}=Stimulus,S  {2 if i % 5 == 0 else 1},{1000 * i + 500},1,0\n" for i in range(3599)), encoding="utf-8")


def offline() -> Iterator[Row]:
    write_hour()
    Path("hour.yaml").write_text((ROOT / "README.md").read_text("utf-8").split("```yaml")[1].split("```")[0], "utf-8")
    run = [STREAMAVG, "run", "hour.yaml", "--input", "hour.vhdr", "--overwrite"]
    peer = [lambda: timed(sys.executable, ROOT / "tools" / "mne_erp.py", "hour.vhdr", "hour-ave.fif")] if find_spec("mne") else []
    ours, *mne = medians(lambda: timed(*run), *peer)
    yield "An hour of 64 channels, file to ERP set", f"{ours['wall']:.1f} s, {ours['mb']:.0f} MB", "200 MB"
    theirs = [f"{its['wall']:.1f} s, {its['mb']:.0f} MB: {its['wall'] / ours['wall']:.1f}× ours" for its in mne]
    yield "MNE-Python on the same", theirs[0] if theirs else "skipped: needs MNE-Python", "6×"


def ica() -> Iterator[Row]:
    if not (find_spec("mne") and find_spec("sklearn")):
        yield "ICA", "skipped: needs MNE-Python and scikit-learn", ""
        return
    peer = [sys.executable, ROOT / "tools" / "mne_ica.py"]
    output(*peer, "write")
    Path("ica.yaml").write_text("boxes: { eeg: { type: lsl-inlet }, blinks: { type: ica, input: eeg } }", "utf-8")
    run = [STREAMAVG, "run", "ica.yaml", "--input", "minute.vhdr"]
    if "Removing 1 blink component" not in output(*run):
        sys.exit("the blinks were not found")
    ours, mne = medians(lambda: timed(*run), lambda: last_json(*peer, "fit"))
    yield "`ica` on 60 s of 64 channels, whole process", f"{ours['wall']:.2f} s against FastICA's {mne['wall']:.2f} s", "no slower"


def tables() -> Iterator[Row]:
    if not (table := SHARED / "reference" / "diegr" / "epochdata.csv.gz").exists():
        yield "Tables", "skipped: needs ../shared", ""
        return
    for arguments, target in (["mean"], "0.5"), (["outliers"], "0.6"), (["mean", "--replicates", "1000"], "2"):
        [run] = medians(lambda a=arguments: timed(STREAMAVG, a[0], table, *a[1:]))
        yield f"`{' '.join(arguments)}`, CPU s", f"{run['cpu']:.2f}", target


def start() -> Iterator[Row]:
    [run] = medians(lambda: timed(STREAMAVG, "--help"))
    yield "`--help`, ms", f"{1000 * run['wall']:.0f}", "150"


def perp() -> Iterator[Row]:
    output(STREAMAVG, *"perp simulate --subjects 100 --tasks 9 --electrodes 40 --points 384 -o full.csv".split())
    steps = "fit full.csv --components 5 -o basis.csv", "r2 full.csv --basis basis.csv", "score full.csv --basis basis.csv -o scores.csv"
    runs = medians(*(lambda s=step: timed(STREAMAVG, "perp", *s.split()) for step in steps))
    cpu, peak = sum(run["cpu"] for run in runs), max(run["mb"] for run in runs)
    yield "pERP fit, R² and scores", f"{cpu:.1f} CPU s, {peak:.0f} MB", "45 s, 1500 MB"


def scripts() -> Iterator[Row]:
    """The benchmarks that have a script each, which says what it measures and whether that meets its target."""
    for name in "retune", "formats", "wavelets", "study":
        command = [sys.executable, ROOT / "tools" / f"bench_{name}.py", *([] if name == "study" else [STREAMAVG])]
        done = subprocess.run(command, capture_output=True, text=True, check=False, env=os.environ | {"STREAMAVG": STREAMAVG})
        yield name, " ".join((done.stdout + done.stderr[-200:]).replace("|", ";").split()), "missed" if done.returncode else ""


def soak() -> Iterator[Row]:
    result = last_json(BUILD / "tools" / "Benchmarks", "soak", STREAMAVG)
    yield "Soak: MB after each restart", str(result["megabytes"]), "levels off"
    yield "Soak: markers", f"{result['sent']} sent, {result['averaged']} averaged, balanced: {result['balanced']}", "balanced"


def main() -> None:
    parts = {part.__name__: part for part in (live, kernels, scale, offline, ica, tables, start, perp, scripts, soak)}
    names = sys.argv[1:] or [name for name in parts if name != "soak"]
    if not set(names) <= set(parts) or not shutil.which("dotnet"):
        sys.exit(__doc__)

    publish = ["dotnet", "publish", "-c", "Release", "--artifacts-path", ROOT / "artifacts" / "build"]
    output(*publish, ROOT / "tools" / "Benchmarks", "-o", BUILD / "tools")
    if "STREAMAVG" not in os.environ:
        runtime = "linux-arm64" if platform.machine() == "aarch64" else "linux-x64"
        output(*publish, ROOT / "src" / "StreamAverager.Cli", "-r", runtime, "-p:PublishProfile=single-file", "-o", BUILD / "app")

    print("| What | Measured | Target |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["LSLAPICFG"] = os.path.abspath("lsl_api.cfg")
        Path("lsl_api.cfg").write_text(
            "[ports]\nIPv6=disable\n[multicast]\nResolveScope=machine\nListenAddress=127.0.0.1\n[lab]\nKnownPeers={127.0.0.1}\n",
            encoding="utf-8")
        for name in names:
            for row in parts[name]():
                print("| " + " | ".join(row) + " |", flush=True)


if __name__ == "__main__":
    main()
