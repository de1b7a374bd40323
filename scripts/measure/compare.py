"""Runs the same generated programs on mood and on a peer, and shows each difference in values,
errors and their messages, tracebacks, ticks used and unparsed text. Then does the same for every
builtin, with edge cases."""

import argparse
import contextlib
import enum
import os
import pathlib
import re
from collections import Counter

from .edge_cases import compare_builtins
from .programs import GRAMMARS, Generator
from .servers import HERE, ROOT, Contender, Lost, Server, literal
from .verbs import install, read_verbs

CONTEXT_CHARACTERS = 150
ANSWER_SECONDS = 10
LIST_LIMITS = {"lambdamoo": {"max_list_concat": 1022},
               "stunt": {"max_list_value_bytes": 1_000_000},
               "toaststunt": {"max_list_value_bytes": 1_000_000}}
# An answer ends with the program's lines, as a list that starts with this one.
FIRST_LINE = '"n = 3;"'
STRING = re.compile(r'"(?:\\.|[^"\\])*"')
BRACKETED_NEGATIVE = re.compile(r"(?<![\w)])\((-[\d.e+]+)\)(?=[\[:.])")
SPACED_NEGATIVE = re.compile(r"(-\d+) (?=\.)")
SUBJECT_LINE = re.compile(r'(\\*"subject\\*", #3, #2, #-?\d+, )(\d+)')
# A float, or a number so near the end of 32 bits that its difference from another key overflows.
AWKWARD_KEY = re.compile(r"(?:\d\.\d+|e[+-]\d+|\b2\d{9}) -> ")
FLOAT = r"(?:f|-?\d\.\d+)"
FLOAT_AND_STRING_RANGE = re.compile(rf'\[(?:{FLOAT} \.\. "\w*"|"\w*" \.\. {FLOAT})\]')
END_OF_EMPTY_MAP = re.compile(r"\(\[\]\)\[[^\]]*[$^]")


class Verdict(enum.Enum):
    SAME = "the same"
    SIGN = "the peer lists a negative number without the brackets that it needs"
    MAP_LINE = "the peer blames the wrong line for a map literal"
    KEY_ORDER = "Stunt misplaces or confuses a map's keys that are floats or far apart"
    NON_VALUE = "the peer's `^` or `$` of an empty map is no value"
    PEER_LOST = "the peer crashed or hung"
    DIFFERENT = "different in some other way"


class Subject:
    """A server that is started again whenever a program brings it down."""

    def __init__(self, contender: Contender) -> None:
        self.contender = contender
        self._start()

    def _start(self) -> None:
        self.server = Server(self.contender, mood_flags=["--durability", "process"])
        self.wizard = self.server.log_in()
        self.wizard.socket.settimeout(ANSWER_SECONDS)
        dialect = self.contender.dialect
        self.wizard.set_options(max_concat_catchable=1, max_string_concat=100_000,
                                **LIST_LIMITS[dialect])
        install(self.wizard, read_verbs(HERE / "compare.moo"))
        self.wizard.eval(f"#2.first_p = {GRAMMARS[dialect].property_value()};")

    def close(self) -> None:
        self.server.close()

    def attempt(self, perms: str, source: list[str]) -> str | None:
        """What came of the program, or None if the server was lost."""
        try:
            self.wizard.send(f';return #2:attempt("{perms}", {literal(source)});')
            return "\n".join(self.wizard.read_through("=> ", "!! ", "(End of traceback)"))
        except Lost:
            self.server.close()
            self._start()
            return None


def without_sign_brackets(answer: str) -> str:
    """Each peer lists `(-1):go()` as `-1:go()`, which means something else."""
    return SPACED_NEGATIVE.sub(r"\1", BRACKETED_NEGATIVE.sub(r"\1", answer))


def differs_in_map_lines_only(ours: str, theirs: str, source: list[str]) -> bool:
    """For an error inside a map literal, Stunt and ToastStunt can blame the line after the last."""
    last_line = len(STRING.findall(theirs[theirs.rfind(FIRST_LINE):]))
    lines = zip(SUBJECT_LINE.findall(ours), SUBJECT_LINE.findall(theirs))
    return (any(" -> " in line for line in source[1:])
            and SUBJECT_LINE.sub("", ours) == SUBJECT_LINE.sub("", theirs)
            and all(our == their or int(their[1]) == last_line + 1 for our, their in lines))


def judge(ours: str | None, theirs: str | None, source: list[str], dialect: str) -> Verdict:
    if ours is None:
        return Verdict.DIFFERENT
    if theirs is None:
        return Verdict.PEER_LOST
    if ours == theirs:
        return Verdict.SAME
    ours, theirs = without_sign_brackets(ours), without_sign_brackets(theirs)
    if ours == theirs:
        return Verdict.SIGN
    if differs_in_map_lines_only(ours, theirs, source):
        return Verdict.MAP_LINE
    code = "\n".join(source)
    if dialect == "stunt" and (AWKWARD_KEY.search(ours) or FLOAT_AND_STRING_RANGE.search(code)):
        return Verdict.KEY_ORDER
    if END_OF_EMPTY_MAP.search(code):
        return Verdict.NON_VALUE
    return Verdict.DIFFERENT


def report(seed: int, perms: str, source: list[str], ours: str, theirs: str) -> None:
    start = max(0, len(os.path.commonprefix([ours, theirs])) - CONTEXT_CHARACTERS)
    end = start + 2 * CONTEXT_CHARACTERS
    print(f"--- seed {seed}, permissions {perms}", *source[1:-1], sep="\n")
    print(f"mood: {ours[start:end]}\npeer: {theirs[start:end]}")


def compare_programs(mood: Contender, peer: Contender, seeds: range, show: int) -> int:
    """Prints differences and a summary. Gives the number of differences of no known kind."""
    counts: Counter[Verdict] = Counter()
    with contextlib.closing(Subject(peer)) as other, contextlib.closing(Subject(mood)) as own:
        for seed in seeds:
            source = Generator(seed, peer.dialect).program()
            perms = "rx" if seed % 4 == 0 else "rxd"
            ours, theirs = own.attempt(perms, source), other.attempt(perms, source)
            verdict = judge(ours, theirs, source, peer.dialect)
            counts[verdict] += 1
            if verdict is Verdict.DIFFERENT and counts[verdict] <= show:
                report(seed, perms, source, ours or "<lost>", theirs or "<lost>")
    print(f"{len(seeds):>9,} generated programs")
    for verdict, count in counts.most_common():
        print(f"{count:>9,} {verdict.value}")
    return counts[Verdict.DIFFERENT]


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/compare", description=__doc__)
    parser.add_argument("--peer", type=pathlib.Path, required=True, help="another server's binary")
    parser.add_argument("--dialect", choices=GRAMMARS, default="toaststunt",
                        help="which server the peer is, and so which one mood is to follow")
    parser.add_argument("--mood", type=pathlib.Path, default=ROOT / "build" / "mood")
    parser.add_argument("--only", choices=("programs", "builtins"))
    parser.add_argument("--count", type=int, default=50_000, help="how many programs to generate")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--show", type=int, default=20, help="the most differences to print")
    options = parser.parse_args()

    mood = Contender(options.mood.resolve(), is_mood=True, dialect=options.dialect)
    peer = Contender(options.peer.resolve(), is_mood=False, dialect=options.dialect)
    try:
        with Server(peer) as trial:
            trial.log_in()
    except (Lost, OSError) as error:
        parser.error(f"the peer does not start as {options.dialect}; is --dialect right?\n{error}")
    differences = 0
    if options.only != "builtins":
        seeds = range(options.first_seed, options.first_seed + options.count)
        differences += compare_programs(mood, peer, seeds, options.show)
    if options.only != "programs":
        differences += compare_builtins(mood, peer, options.show)
    return 1 if differences else 0
