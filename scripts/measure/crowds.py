"""Benchmarks of many connections."""

import os
import resource
import select
import statistics
import tempfile
import time

from .report import Setup, heading, prepare, row
from .servers import Client, Contender, Lost, Server

BUSY_PLAYERS = 50
IDLE_PLAYERS = 2000
IDLE_CONNECTIONS = 10_000
TRIAL_SECONDS = 3.0
SYNC_TRIALS = 200
# Every connection of a benchmark comes from one address.
CROWD_FLAGS = ["--max-connections", "200000", "--max-connections-per-address", "200000"]


def raise_descriptor_limit() -> None:
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))


def log_in_many(server: Server, count: int) -> list[Client]:
    return [server.log_in("create") for _ in range(count)]


def keep_busy(players: list[Client], verb: bytes = b"store",
              seconds: float = TRIAL_SECONDS) -> list[float]:
    """Each player stores a value, and again as soon as it is confirmed. Gives every wait."""
    sockets = {player.socket.fileno(): player.socket for player in players}
    asked: dict[int, tuple[bytes, float]] = {}
    waits: list[float] = []

    def ask(descriptor: int) -> None:
        note = b"%d\r\n" % len(waits)
        asked[descriptor] = (b"stored " + note, time.perf_counter())
        os.write(descriptor, verb + b" " + note)

    with select.epoll() as poller:
        end = time.perf_counter() + seconds
        for descriptor in sockets:
            poller.register(descriptor, select.EPOLLIN)
            ask(descriptor)
        while asked:
            for descriptor, _ in poller.poll():
                expected, began = asked.pop(descriptor)
                if (answer := os.read(descriptor, 256)) != expected:
                    raise Lost(f"got {answer!r}, not {expected!r}")
                now = time.perf_counter()
                waits.append(now - began)
                if now < end:
                    ask(descriptor)
    return waits


def store_trial(contender: Contender, busy: int, idle: int, durability: str) -> list[float]:
    with Server(contender, mood_flags=["--durability", durability, *CROWD_FLAGS]) as server:
        prepare(server.on_one_core(), "world.moo")
        log_in_many(server, idle)
        return keep_busy(log_in_many(server, busy))


def report_waits(title: str, trials: list[list[float]]) -> None:
    row(title, [len(waits) / TRIAL_SECONDS for waits in trials], "/s", more_is_better=True)
    row("  median wait", [statistics.median(waits) * 1e6 for waits in trials], "µs")
    row("  99th percentile", [statistics.quantiles(waits, n=100)[98] * 1e6 for waits in trials],
        "µs")


def sync_seconds() -> float:
    """How long the disk under the scratch folders takes to sync one overwritten page."""
    waits = []
    with tempfile.TemporaryFile() as file:
        for _ in range(SYNC_TRIALS):
            began = time.perf_counter()
            os.pwrite(file.fileno(), os.urandom(4096), 0)
            os.fdatasync(file.fileno())
            waits.append(time.perf_counter() - began)
    return statistics.median(waits)


def crowds(setup: Setup) -> None:
    raise_descriptor_limit()
    heading("a command that stores a value")
    report_waits(f"{BUSY_PLAYERS} busy among {IDLE_PLAYERS:,} idle",
                 [store_trial(contender, BUSY_PLAYERS, IDLE_PLAYERS, "full")
                  for contender in setup.contenders])
    report_waits('one player, durability "process"',
                 [store_trial(contender, 1, 0, "process") for contender in setup.contenders])
    report_waits('one player, durability "full"', [store_trial(setup.mood, 1, 0, "full")])
    row("the disk's own sync", [sync_seconds() * 1e6], "µs")


def idle_connections(setup: Setup) -> None:
    raise_descriptor_limit()
    heading("idle connections")
    for count in (IDLE_CONNECTIONS // 10, IDLE_CONNECTIONS):
        with Server(setup.mood, mood_flags=["--durability", "process", *CROWD_FLAGS]) as server:
            prepare(server, "world.moo")
            before = server.resident_bytes()
            began = time.perf_counter()
            log_in_many(server, count)
            row(f"{count:,}: one login", [(time.perf_counter() - began) / count * 1e6], "µs")
            row("  memory each, with its player", [(server.resident_bytes() - before) / count], "B")
            time.sleep(1)
            used = server.processor_seconds()
            time.sleep(TRIAL_SECONDS)
            row(f"  processor time in {TRIAL_SECONDS:.0f} idle seconds",
                [(server.processor_seconds() - used) * 1000], "ms")
