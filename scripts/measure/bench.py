"""Times mood, and a peer beside it if one is given: both over TCP on loopback, on the same MOO
code, with the answers checked. mood has its default durability unless a row says otherwise."""

import argparse
import pathlib
import sys

from . import code, crowds, history, holding, sizes
from .report import Setup
from .servers import ROOT, Contender, Lost

SIDE_BY_SIDE = {"language": code.language, "real-code": code.real_code, "tasks": code.tasks,
                "crowds": crowds.crowds, "large-world": sizes.large_world}
MOOD_ALONE = {"many-tasks": sizes.many_tasks, "idle-connections": crowds.idle_connections,
              "many-objects": sizes.many_objects, "large-list": sizes.large_list,
              "small-edits": holding.small_edits, "bystanders": holding.bystanders,
              "string-modes": code.string_modes, "history": history.cost,
              "restoring": history.restoring}


def main() -> int:
    groups = SIDE_BY_SIDE | MOOD_ALONE
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--peer", type=pathlib.Path, help="a ToastStunt binary")
    parser.add_argument("--mood", type=pathlib.Path, default=ROOT / "build" / "mood")
    parser.add_argument("--core", type=pathlib.Path, help="a dump of ToastCore, for real-code")
    parser.add_argument("--repeats", type=int, default=5, help="trials whose median is shown")
    parser.add_argument("--only", action="append", choices=groups, help="run just this group")
    options = parser.parse_args()
    for path in (options.mood, options.peer, options.core):
        if path is not None and not path.is_file():
            parser.error(f"there is no file {path}")

    peer = Contender(options.peer.resolve(), is_mood=False) if options.peer else None
    setup = Setup(Contender(options.mood.resolve(), is_mood=True), peer, options.repeats,
                  options.core)
    try:
        for name in options.only or groups:
            groups[name](setup)
    except Lost as error:
        print(f"scripts/bench: {error}", file=sys.stderr)
        return 1
    return 0
