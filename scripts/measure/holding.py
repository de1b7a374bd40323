"""Benchmarks of what it costs, the holder and everyone else, when a program holds much."""

import statistics
import time

from .report import Setup, heading, milliseconds_row, prepare, row, timed
from .servers import Client, Server

EDITS = 300
# What makes a value of about 45 MB, and a small edit of it. {n} is a number that varies.
EDITED = {
    "one of 44,000 strings": ("#2:strings()", "$big[1 + {n} * 139] = {n}"),
    "one of 2,800,000 integers": ("#2:numbers()", "$big[1 + {n} * 9001] = {n}"),
    "append to those": ("#2:numbers()", "$big = {{@$big, {n}}}"),
    "one of a map's 290,000 values": ("#2:entries()", "$big[1 + {n} * 907] = {n}"),
    "a new key in that map": ("#2:entries()", "$big[-{n}] = {n}"),
    "one item of a list of lists": ("#2:nested()", "$big[1 + {n} % 199][1 + {n} / 2] = {n}"),
    "a key deleted from that map": ("#2:entries()", "$big = mapdelete($big, 1 + {n} * 907)"),
    "a counter on a waif that holds 45 MB": (
        "$box:make(); $big.held = #2:strings()", "$big.count = {n}"),
}
CAP_FLAGS = ["--max-memory", "768"]
# Verbs that prepare, the verb that is watched, how often it is called, and for how many seconds.
GREEDY: dict[str, tuple[list[str], str, int, float]] = {
    "24,000 tasks take 128 KiB each": ([], "flood_of_tasks", 3, 8.0),
    "a rename moves 600 MiB": (["fill_objects"], "rename", 1, 1.0),
    "a channel fills with 128 KiB values": ([], "fill_channel", 10, 3.0),
    "a task with 32 MB wakes often": (["make_text"], "wake_often", 1, 2.0),
}
KILLED_TASKS = 1_000_000


def small_edits(setup: Setup) -> None:
    for durability in ("full", "process"):
        heading(f"a small edit within 45 MB, at {durability}", "a counter", "the edit", "dearer by")
        for title, (making, edit) in EDITED.items():
            with Server(setup.mood, mood_flags=["--durability", durability]) as server:
                wizard = prepare(server, "holding.moo")
                wizard.eval(f"$big = {making};")
                rounds = [[timed(wizard, code.format(n=n) + f"; return {n};", n)
                           for code in ("$counter = {n}", edit)] for n in range(1, EDITS)]
                row(title, [statistics.median(waits) * 1e6 for waits in zip(*rounds)], "µs")


def stored_command(bystander: Client) -> float:
    began = time.perf_counter()
    bystander.eval("$counter = $counter + 1;")
    return time.perf_counter() - began


def peak_bytes(server: Server) -> int:
    with open(f"/proc/{server.process.pid}/status", encoding="ascii") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024


def bystanders(setup: Setup) -> None:
    heading("a bystander's slowest command while", second="", third="")
    for title, (preparations, verb, calls, seconds) in GREEDY.items():
        with Server(setup.mood, mood_flags=CAP_FLAGS) as server:
            bystander = prepare(server, "holding.moo")
            for preparation in preparations:
                bystander.eval(f"#2:{preparation}();")
            greedy = server.log_in("connect Programmer")
            for _ in range(calls):
                greedy.send(f";#2:{verb}();")
            waits = []
            deadline = time.perf_counter() + seconds
            while time.perf_counter() < deadline:
                waits.append(stored_command(bystander))
            milliseconds_row(title, [max(waits)])
            row("  peak memory, under a cap of 768", [peak_bytes(server) / 2**20], "MiB")
    with Server(setup.mood) as server:
        bystander = prepare(server, "holding.moo")
        server.log_in("connect Programmer").eval(
            f"for i in [1..{KILLED_TASKS}] fork (3600) endfork endfor")
        killing = server.run_beside("kill", "--world", "world.sqlite", "--owner", "#4")
        waits = [stored_command(bystander)]
        while killing.poll() is None:
            waits.append(stored_command(bystander))
        timed(bystander, "return length(queued_tasks());", 0)
        milliseconds_row(f"{KILLED_TASKS:,} tasks are killed", [max(waits)])
