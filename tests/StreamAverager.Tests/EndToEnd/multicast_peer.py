"""The liblsl end of the multicast test. It runs in a network namespace of its own, and cuts that namespace's link for a while.

Prints as JSON the number of every trial that it sent, the ones that came back, and when the link was down.
"""

import json
import os
import subprocess
import sys
import threading
import time

import lsl_peer as lsl

RATE, CHUNK, EVERY = 100, 5, 50
link, cut = sys.argv[1], float(sys.argv[2])

eeg = lsl.Outlet("Amp", "EEG", ["Cz"], RATE)
markers = lsl.Outlet("Stimuli", "Markers", ["code"], 0, "int32")
assert eeg.wait_for_consumer(30) and markers.wait_for_consumer(30), "the node did not find liblsl's outlets"
results, back = lsl.Inlet("ERP", 30), []


def listen():
    while True:
        back.extend(int(row[2]) // EVERY for row in results.pull(1, 1)[0])


threading.Thread(target=listen, daemon=True).start()
down, up, origin, sent = 3 * RATE, int((3 + cut) * RATE), lsl.clock(), []
for start in range(0, up + 8 * RATE, CHUNK):
    time.sleep(max(0, origin + (start + CHUNK) / RATE - lsl.clock()))
    if start in (down, up):
        subprocess.run(["ip", "link", "set", link, "down" if start == down else "up"], check=True)
    if start % EVERY == 0 and start > 0:
        markers.push([[1]], origin + start / RATE)
        sent.append(start // EVERY)
    eeg.push([[i] for i in range(start, start + CHUNK)], [origin + i / RATE for i in range(start, start + CHUNK)])

time.sleep(1)
print(json.dumps({"sent": sent, "back": back, "down": down // EVERY, "up": up // EVERY}), flush=True)
os._exit(0)  # liblsl's threads would hold up a normal exit.
