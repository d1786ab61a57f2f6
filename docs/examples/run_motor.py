#!/usr/bin/env python3
"""Runs the motor at a frequency, reads its values, and analyses a capture.

    DRIVELAB_PASSWORD=... python3 run_motor.py https://lab.example.org/ 25

DRIVELAB_USER is guest unless set. DRIVELAB_TOKEN, an API token, replaces both.
"""

import contextlib
import csv
import json
import math
import os
import sys
import time
import urllib.error
import urllib.request


class Station:
    def __init__(self, address):
        self.api = address.rstrip("/") + "/api/v1/"
        self.token = os.environ.get("DRIVELAB_TOKEN")

    def call(self, method, path, **body):
        """Returns the reply's JSON, or the text of a file. A refusal ends the script."""
        data = None if method == "GET" else json.dumps(body).encode()
        request = urllib.request.Request(self.api + path, data, method=method)
        request.add_header("Content-Type", "application/json")
        if self.token:
            request.add_header("Authorization", f"Bearer {self.token}")
        try:
            with urllib.request.urlopen(request, timeout=10) as reply:
                text = reply.read().decode("utf-8-sig")
                return json.loads(text) if "json" in reply.headers["Content-Type"] else text
        except urllib.error.HTTPError as refusal:
            is_problem = refusal.headers.get_content_type() == "application/problem+json"
            sys.exit(json.load(refusal)["detail"] if is_problem else str(refusal))

    def wait_for(self, what, path, is_reached):
        """Renews the lease meanwhile. If this script dies, the motor stops 3 s later."""
        deadline = time.monotonic() + 120
        while not is_reached(reply := self.call("GET", path)):
            if time.monotonic() > deadline:
                sys.exit(f"Waited in vain for {what}.")
            self.call("PUT", "devices/drive/control", renew=True)
            time.sleep(0.2)
        return reply


def run_and_capture(station, hertz):
    def is_at_speed(state):
        frequency = state["values"]["frequency"]
        return frequency["quality"] == "good" and abs(frequency["value"] - hertz) < 0.1

    def has_ended(capture):
        return capture["state"] not in ("queued", "filling", "armed", "recording")

    station.call("POST", "devices/drive/commands", command="setpoint", value=hertz)
    station.call("POST", "devices/drive/commands", command="start")
    state = station.wait_for(f"{hertz} Hz", "devices/drive", is_at_speed)
    for name, reading in state["values"].items():
        print(f"{name}: {reading['value']} {reading['unit']} ({reading['quality']})")

    # A capture may have to queue, so do not wait for it without renewing.
    capture = station.call(
        "POST", "captures", channels=["u_pwm_rc"], rate=10000, samples=4000, wait=False
    )
    capture = station.wait_for("the capture", f"captures/{capture['id']}", has_ended)
    if capture["state"] != "done":
        sys.exit(capture["problem"])
    station.call("POST", "devices/drive/commands", command="stop")
    return station.call("GET", f"captures/{capture['id']}.csv")


def analyse(text):
    """Finds the RMS value, and the frequency from the rising edges."""
    rows = csv.DictReader(text.splitlines())
    samples = [(float(row["time"]), float(row["u_pwm_rc"])) for row in rows]
    rms = math.sqrt(sum(volts**2 for _, volts in samples) / len(samples))
    edges = []
    was_low = False
    for seconds, volts in samples:
        # Two thresholds, so that ripple makes no edges.
        if volts < -rms / 2:
            was_low = True
        elif volts > rms / 2 and was_low:
            was_low = False
            edges.append(seconds)
    frequency = (len(edges) - 1) / (edges[-1] - edges[0]) if len(edges) > 1 else math.nan
    print(f"Output voltage: {rms:.1f} V RMS at {frequency:.2f} Hz")


def main(address, hertz="25"):
    station = Station(address)
    with contextlib.ExitStack() as at_end:
        if not station.token:
            user = os.environ.get("DRIVELAB_USER", "guest")
            password = os.environ.get("DRIVELAB_PASSWORD")
            station.token = station.call("POST", "login", user=user, password=password)["token"]
            at_end.callback(station.call, "POST", "logout")
        at_end.callback(station.call, "DELETE", "devices/drive/control")
        station.call("PUT", "devices/drive/control")
        text = run_and_capture(station, float(hertz))
    analyse(text)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
