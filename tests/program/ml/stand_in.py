"""Takes a prover's place, to record a conversation with it or to play one back.

A recording has a line `start` for each time that the prover was started, and then its replies
and the requests, as they were. The adapter that is typed in first is not kept.
"""

import os
import pathlib
import subprocess
import sys

MARK = b"proofwire> "
recording, counter, *real = sys.argv[1:]


def record():
    prover = subprocess.Popen(real, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    with open(recording, "ab", buffering=0) as kept:
        kept.write(b"start\n")
        is_greeting = True
        for line in sys.stdin.buffer:
            prover.stdin.write(line)
            if is_greeting and not is_last_of_adapter(line):
                continue
            prover.stdin.flush()
            kept.write(b"" if is_greeting else line)
            for reply in prover.stdout:
                is_reply = reply.startswith(MARK)
                if is_reply or reply.strip() and not is_greeting:
                    kept.write(MARK + b'{"ok":{"process":0}}\n' if is_greeting else reply)
                say(reply)
                if is_reply:
                    break
            is_greeting = False
    prover.stdin.close()
    prover.wait()


def play():
    starts = pathlib.Path(counter)
    number = len(starts.read_text()) if starts.exists() else 0
    starts.write_text("." * (number + 1))
    lines = pathlib.Path(recording).read_bytes().split(b"start\n")[number + 1].splitlines(True)
    for line in sys.stdin.buffer:
        if is_last_of_adapter(line):
            break
    for line in lines:
        if not line.startswith(b'["'):
            say(line)
        elif (asked := sys.stdin.buffer.readline()) != line:
            sys.exit(f"the recording has {line!r}, not {asked!r}")
    if asked := sys.stdin.buffer.readline():
        sys.exit(f"the recording ends before {asked!r}")


def is_last_of_adapter(line):
    return line.startswith(b"val _ = OS.Process.terminate")


def say(line):
    os.write(1, line)


record() if real else play()
