"""A prover for tests. Each word of the problem file is a theorem, and says how it misbehaves."""

import json
import os
import subprocess
import sys
import time


def hang():
    """Stays busy, deaf to its input, with a child of its own."""
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    with open("pids.new", "w") as file:
        print(os.getpid(), child.pid, file=file)
    os.replace("pids.new", "pids")
    time.sleep(600)


def step(state, *texts):
    return {"state": state, "subgoals": [{"id": text, "text": text} for text in texts]}


def apply(state, goal, index):
    if goal == "endless":
        return step(state, f"stuck {index}")
    if goal == "late":
        return step(state, "fine" if index == 40 else f"stuck {index}")
    # The state holds the value of a variable that the two subgoals share.
    if goal == "?x < 3" and index < 3 and state in ("", str(index)):
        return step(str(index))
    if goal == "?x = 2" and index == 0 and state in ("", "2"):
        return step("2")
    if index > 0 or goal.startswith(("stuck", "?")):
        return {"subgoals": None}
    if goal == "hang":
        hang()
    if goal == "die":
        sys.exit(3)
    return {
        "fine": step(state),
        "unsound": step("unsound"),
        "shared": step(state, "?x < 3", "?x = 2"),
        "error": {"error": "out of cheese"},
        "nonsense": "<html>",
        "stateless": {"subgoals": []},
        "silent": {},
    }[goal]


for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "describe":
        reply = {"protocol": 1, "independent": False, "tactics": [{"name": "go"}], "types": []}
    elif request["op"] == "open":
        names = open(request["problem"]).read().split()
        reply = {"theorems": [{"name": n, "state": "", "goal": {"id": n, "text": n}} for n in names]}
    elif request["op"] == "apply":
        reply = apply(request["state"], request["goal"], request["index"])
    else:
        reply = {"accepted": request["state"] != "unsound"}
    print(reply if isinstance(reply, str) else json.dumps(reply), flush=True)
