"""What a benchmark runs on, how it times, and how it prints its figures."""

import pathlib
import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .servers import HERE, Client, Contender, Lost, Server
from .verbs import install, read_verbs

WORKLOADS = HERE / "workloads"
UNLIMITED = {"fg_ticks": 2_000_000_000, "bg_ticks": 2_000_000_000,
             "fg_seconds": 3600, "bg_seconds": 3600, "task_lag_threshold": 0}


@dataclass(frozen=True)
class Setup:
    mood: Contender
    peer: Contender | None
    repeats: int
    core: pathlib.Path | None

    @property
    def contenders(self) -> list[Contender]:
        return [self.mood, self.peer] if self.peer else [self.mood]


def prepare(server: Server, workload: str) -> Client:
    """Logs the wizard in to the bare world, lifts the limits on tasks, and adds the verbs."""
    wizard = server.log_in()
    wizard.set_options(**UNLIMITED)
    install(wizard, read_verbs(WORKLOADS / workload))
    return wizard


def timed(wizard: Client, code: str, expected: object) -> float:
    """The seconds from sending code to reading its answer, which must be the expected one."""
    began = time.perf_counter()
    answer = wizard.eval(code)
    seconds = time.perf_counter() - began
    if answer != str(expected):
        raise Lost(f"{code} gave {answer}, not {expected}")
    return seconds


def medians(repeats: int, trials: Sequence[Callable[[], float]]) -> list[float]:
    """Takes turns among the trials, so that the machine's moods fall on all alike."""
    rounds = [[trial() for trial in trials] for _ in range(repeats)]
    return [statistics.median(column) for column in zip(*rounds)]


def heading(title: str, first: str = "mood", second: str = "peer",
            third: str = "better by") -> None:
    print(f"\n{title:<44}{first:>14}{second:>14}{third:>11}", flush=True)


def row(name: str, figures: Sequence[float], unit: str, more_is_better: bool = False) -> float:
    """Prints mood's figure, and the peer's if there is one. Gives how many times better mood is."""
    cells = "".join(f"{figure:,.{0 if figure >= 1000 else 2}f} {unit}".rjust(14)
                    for figure in figures)
    ratio = figures[-1] / figures[0] if figures[0] else 1.0
    ratio = 1 / ratio if more_is_better else ratio
    print(f"  {name:<42}{cells}{f'{ratio:.1f}x'.rjust(11) * (len(figures) > 1)}", flush=True)
    return ratio


def milliseconds_row(name: str, seconds: Sequence[float]) -> float:
    return row(name, [figure * 1000 for figure in seconds], "ms")


def summary(setup: Setup, ratios: Sequence[float]) -> None:
    if setup.peer:
        print(f"  {'geometric mean':<70}{statistics.geometric_mean(ratios):>10.1f}x")
