"""Measures what Litestream costs a server, and what a lost machine loses, with the example config
and a replica in a folder. With `litestream` on the PATH: cd scripts && python3 -m measure.replica
"""

import contextlib
import random
import statistics
import subprocess
import time
from collections.abc import Iterator

from .crowds import BUSY_PLAYERS, CROWD_FLAGS, keep_busy, log_in_many
from .report import heading, prepare, row
from .servers import PATIENCE_SECONDS, POLL_SECONDS, ROOT, Contender, Lost, Server

MOOD = Contender(ROOT / "build" / "mood", is_mood=True)
BUSY_SECONDS = 5.0
REPEATS = 3
LOSSES = 20
COMMANDS_PER_SECOND = 100
# Longer than Litestream's two intervals, so that a kill can meet any part of them.
LIFE_SECONDS = (3.0, 5.0)


@contextlib.contextmanager
def following(server: Server) -> Iterator["subprocess.Popen[bytes]"]:
    config = (ROOT / "config" / "litestream.yml").read_text()
    for example in ("/var/lib/mood", "/mnt"):
        config = config.replace(example, str(server.folder))
    (server.folder / "litestream.yml").write_text(config)
    with subprocess.Popen(["litestream", "replicate", "-config", "litestream.yml"],
                          cwd=server.folder, stdout=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not any(server.folder.glob("replica/world/generations/*/wal/*.lz4")):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise Lost("Litestream made no replica")
                time.sleep(POLL_SECONDS)
            yield process
        finally:
            process.kill()


def busy_trial(players: int, durability: str, is_followed: bool) -> list[float]:
    """Gives the figures that cost() prints."""
    with Server(MOOD, mood_flags=["--durability", durability, *CROWD_FLAGS]) as server:
        prepare(server, "world.moo")
        with following(server) if is_followed else contextlib.nullcontext():
            waits = keep_busy(log_in_many(server, players), seconds=BUSY_SECONDS)
            log_bytes = (server.folder / "world.sqlite-wal").stat().st_size
    return [len(waits) / BUSY_SECONDS, statistics.median(waits) * 1e6, max(waits) * 1e3,
            log_bytes / 1e6]


def cost() -> None:
    for players, durability in ((1, "full"), (BUSY_PLAYERS, "full"), (1, "process")):
        heading(f'{players} busy, durability "{durability}"', "alone", "followed", "alone by")
        pairs = [[busy_trial(players, durability, is_followed) for is_followed in (False, True)]
                 for _ in range(REPEATS)]
        names = (("commands", "/s"), ("median wait", "µs"), ("longest wait", "ms"), ("log", "MB"))
        for index, (name, unit) in enumerate(names):
            figures = [statistics.median(trial[index] for trial in side) for side in zip(*pairs)]
            row(name, figures, unit, more_is_better=unit == "/s")


def loss_trial() -> float:
    """The age, when Litestream is killed, of the oldest confirmed change that the replica lacks."""
    with Server(MOOD) as server:
        wizard = server.log_in()
        wizard.eval('add_property(#0, "count", 0, {player, "r"});')
        confirmed_at = []
        with following(server) as process:
            end = time.monotonic() + random.uniform(*LIFE_SECONDS)
            while time.monotonic() < end:
                time.sleep(1 / COMMANDS_PER_SECOND)
                wizard.eval("$count = $count + 1;")
                confirmed_at.append(time.monotonic())
            process.kill()
            killed_at = time.monotonic()
        restored = server.folder / "restored.sqlite"
        replica = (server.folder / "replica" / "world").as_uri()
        subprocess.run(["litestream", "restore", "-o", restored, replica], check=True,
                       capture_output=True)
        count = int(subprocess.check_output([MOOD.binary, "eval", "--world", restored, "$count"]))
    return killed_at - confirmed_at[count] if count < len(confirmed_at) else 0


def loss() -> None:
    heading(f"a lost machine, {LOSSES} times", "loses", "", "")
    seconds = [loss_trial() for _ in range(LOSSES)]
    row("at least", [min(seconds)], "s")
    row("median", [statistics.median(seconds)], "s")
    row("at most", [max(seconds)], "s")


if __name__ == "__main__":
    cost()
    loss()
