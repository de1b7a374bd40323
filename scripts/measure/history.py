"""Benchmarks of the history: what keeping it costs, and how long a restore takes."""

import contextlib
import functools
import statistics
import time
from collections.abc import Callable, Sequence

from .code import COMMANDS, COMMANDS_PER_TRIAL, enter_core, time_commands
from .crowds import BUSY_PLAYERS, CROWD_FLAGS, keep_busy, log_in_many
from .report import Setup, heading, milliseconds_row, timed
from .servers import Client, Lost, Server
from .sizes import populate

ON_AND_OFF: list[list[str]] = [[], ["--history-days", "0"]]
THINGS = 20_000  # As many as `mark` goes through.
TURNS_PER_REPEAT = 5
TURN_SECONDS = 0.2
VERBS = {"store": "sets a property again", "mark": "sets another each time",
         "make": "creates an object", "delay": "queues a task"}
MILLION = 1_000_000


def compare(setup: Setup, title: str, trials: Sequence[Callable[[], float]]) -> None:
    """Gives the two many short turns, and prints the median of each turn's ratio."""
    turns = [[trial() for trial in trials] for _ in range(setup.repeats * TURNS_PER_REPEAT)]
    cells = "".join(f"{statistics.median(column) * 1e6:,.1f} µs".rjust(14)
                    for column in zip(*turns))
    slower = statistics.median(on / off for on, off in turns) - 1
    print(f"  {title:<42}{cells}{slower:>11.0%}", flush=True)


def seconds_per_command(players: list[Client], verb: str) -> float:
    began = time.perf_counter()
    count = len(keep_busy(players, verb.encode(), TURN_SECONDS))
    return (time.perf_counter() - began) / count


def cost_of_commands(setup: Setup, durability: str, crowd: int) -> None:
    heading(f'{crowd} playing, durability "{durability}"', "history on", "off", "slower by")
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(
            Server(setup.mood, mood_flags=["--durability", durability, *CROWD_FLAGS, *flags]))
            for flags in ON_AND_OFF]
        wizards = [populate(server.on_one_core(), THINGS) for server in servers]
        crowds = [log_in_many(server, crowd) for server in servers]
        for verb, title in VERBS.items():
            compare(setup, f"a command that {title}",
                    [functools.partial(seconds_per_command, players, verb) for players in crowds])
        if crowd > 1:
            compare(setup, f"a loop that changes {THINGS:,} objects",
                    [functools.partial(change_all, wizard) for wizard in wizards])


def change_all(wizard: Client) -> float:
    """Waits for a new second first, so that every row's past is saved."""
    time.sleep(1 - time.time() % 1)
    return timed(wizard, f"return #2:change_all({THINGS});", THINGS)


def cost_on_core(setup: Setup) -> None:
    heading("ToastCore", "history on", "off", "slower by")
    with contextlib.ExitStack() as stack:
        wizards = [enter_core(stack.enter_context(Server(setup.mood, setup.core, flags))
                              .on_one_core()) for flags in ON_AND_OFF]
        for line in [*COMMANDS, "@describe me as tall"]:
            compare(setup, f"{line.split()[0]}, {COMMANDS_PER_TRIAL} times",
                    [functools.partial(time_commands, wizard, line, set()) for wizard in wizards])


def cost(setup: Setup) -> None:
    cost_of_commands(setup, "full", 1)
    cost_of_commands(setup, "process", 1)
    cost_of_commands(setup, "full", BUSY_PLAYERS)
    if setup.core:
        cost_on_core(setup)


def seconds_to_run(server: Server, *arguments: str) -> float:
    began = time.perf_counter()
    if server.run_beside(*arguments, "--world", "world.sqlite").wait() != 0:
        raise Lost(f"mood {' '.join(arguments)} failed")
    return time.perf_counter() - began


def restoring(setup: Setup) -> None:
    heading(f"a world of {MILLION:,} objects, each changed")
    with Server(setup.mood) as server:
        wizard = populate(server, MILLION)
        timed(wizard, f"return #2:change_all({MILLION});", MILLION)
        time.sleep(1)
        then = f"{time.time():.3f}"
        listings, restores = [], []
        for trial in range(setup.repeats):
            thing = f"#{MILLION // 2 + trial * 1000}"
            name = wizard.eval(f"name = {thing}.name; recycle({thing}); return name;")
            listings.append(seconds_to_run(server, "history", thing))
            restores.append(seconds_to_run(server, "restore", "--at", then, "--object", thing))
            timed(wizard, f"return {{{thing}.name, {thing}.field2}};", f"{{{name}, 3}}")
        milliseconds_row("mood history, of one object", [statistics.median(listings)])
        milliseconds_row("mood restore --object: the slowest", [max(restores)])
        milliseconds_row("mood eval --at", [seconds_to_run(server, "eval", "--at", then, "1")])
        milliseconds_row("mood restore --at --to",
                         [seconds_to_run(server, "restore", "--at", then, "--to", "then.sqlite")])
