#!/usr/bin/env python3
"""Times a change of filter, window and limit in a session of 20 minutes at 64 channels and 1 kHz, while live input goes on. Linux only.

Usage: bench_retune.py STREAMAVG [MINUTES]

The simulator sends the past at speed, and then goes on in real time. Prints one line of JSON with the medians of three changes, and
fails above 5 s or if a sample or a trial is lost.
"""
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

CHANNELS, RATE, PAST_SPEED, LIVE_SECONDS, TARGET = 64, 1000, 80, 20, 5

GRAPH = """version: 1
boxes:
  eeg:      { type: lsl-inlet }
  markers:  { type: lsl-markers }
  band:     { type: filter, input: eeg, highpass: 0.1, lowpass: 30, order: 2, phase: zero }
  epochs:   { type: epoch, input: band, markers: markers, conditions: { standard: [1], target: [2] } }
  baseline: { type: baseline, input: epochs }
  mended:   { type: repair, input: baseline }
  clean:    { type: reject, input: mended, peak_to_peak: 200 }
  erp:      { type: average, input: clean, mode: cumulative, interval: jackknife }
  out:      { type: lsl-outlet, input: erp, name: ERP }
  table:    { type: csv-writer, input: erp, path: erp.csv }
"""

LOOPBACK = """[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
[lab]
KnownPeers = {127.0.0.1}
"""


def until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"Gave up waiting for {what}")
        time.sleep(0.1)


def cpu_seconds(process: subprocess.Popen) -> float:
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure(start: Callable[..., subprocess.Popen], log: Path, past_seconds: int) -> dict[str, float]:
    node = start("run", "graph.yaml", "--session", "visit", "--monitor", "0")
    until(lambda: "http://" in log.read_text(), "the monitor")
    address = re.search(r"http://[\d.:]+", log.read_text())[0]

    def ask(route: str, change: dict | None = None) -> dict:
        return json.load(build_opener(ProxyHandler({})).open(f"{address}/api/{route}", change and json.dumps(change).encode()))

    def samples() -> int:
        return ask("status")["sources"][0]["samples"]

    simulate = "simulate", "--wait", "--channels", CHANNELS, "--rate", RATE, "--duration"
    start(*simulate, past_seconds, "--speed", PAST_SPEED).wait()
    live = start(*simulate, LIVE_SECONDS)
    until(lambda: samples() > (past_seconds + 1) * RATE, "live input")

    changes = []
    for step in 1, 2, 3:
        began, spent = time.perf_counter(), cpu_seconds(node)
        ask("settings", {"band.lowpass": 30 - step, "epochs.end": 0.8 + step / 100, "clean.peak_to_peak": 200 - 10 * step})
        changes.append((time.perf_counter() - began, cpu_seconds(node) - spent, live.poll() is None))

    live.wait()
    until(lambda: not ask("status")["sources"][0]["connected"], "the end of the input")
    status = ask("status")
    [eeg, markers], [account] = status["sources"], status["accounts"]
    settled = sum(each["accepted"] + each["rejected"] + each["dropped"] for each in account["conditions"])
    return {
        "seconds": round(statistics.median(change[0] for change in changes), 2),
        "cpu_seconds": round(statistics.median(change[1] for change in changes), 2),
        "changes_during_input": sum(change[2] for change in changes),
        "trials": settled,
        "lost_samples": (past_seconds + LIVE_SECONDS) * RATE - eeg["samples"],
        "lost_trials": markers["samples"] - settled - account["waiting"],
    }


def main(streamavg: str, minutes: str = "20") -> None:
    with tempfile.TemporaryDirectory() as name, open(log := Path(name, "node.log"), "w") as output:
        Path(name, "graph.yaml").write_text(GRAPH)
        Path(name, "lsl_api.cfg").write_text(LOOPBACK)
        environment, started = os.environ | {"LSLAPICFG": str(Path(name, "lsl_api.cfg"))}, []

        def start(*arguments: object) -> subprocess.Popen:
            command = [os.path.abspath(streamavg), *map(str, arguments)]
            started.append(subprocess.Popen(command, cwd=name, env=environment, stdout=output, stderr=output))
            return started[-1]

        try:
            figures = measure(start, log, round(60 * float(minutes)))
        finally:
            for process in started:
                process.kill()
                process.wait()

    print(json.dumps(figures))
    sys.exit(figures["seconds"] > TARGET or figures["lost_samples"] != 0 or figures["lost_trials"] != 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
