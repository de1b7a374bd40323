"""Runs clang-tidy on sources in the same units as the build compiles them in.

Nearly all of its time on one small file would go to the standard headers. A unit's sources are
joined into one text, not included from it, because some checks look only at the main file. Each
source is also parsed alone, so that none comes to depend on what its neighbours include.
"""

import bisect
import hashlib
import json
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

CLANG, CLANG_TIDY = "clang++-19", "clang-tidy-19"
CACHE_LIFE_SECONDS = 30 * 24 * 60 * 60
# Assertions are code to check too, and the build may have been configured for GCC.
EXTRA_FLAGS = ["-UNDEBUG", "-Wshadow", "-Wno-unknown-warning-option"]
GCC_FLAGS = {"-fno-crossjumping", "-fno-gcse", "--param=large-unit-insns=100000"}
FINDING_START = re.compile(r"^(?=\S+:\d+:\d+: (?:fatal error|error|warning): )", re.MULTILINE)
UNIT_MEMBER = re.compile(r'^#include "(.*)"$', re.MULTILINE)
# Any #undef makes readability-duplicate-include forget the includes of the source before.
SEPARATOR = "\n#undef MOOD_END_OF_SOURCE\n"


@dataclass
class Unit:
    sources: list[Path]
    flags: list[str]


def units_of(build: Path) -> list[Unit]:
    database = build / "compile_commands.json"
    if not database.is_file():
        sys.exit(f"lint: {database} does not exist; run `cmake --preset release` first")
    units = []
    for entry in json.loads(database.read_text()):
        file = Path(entry["file"])
        members = UNIT_MEMBER.findall(file.read_text()) if file.parent.name == "Unity" else [file]
        words = shlex.split(entry["command"])
        flags = [flag for flag in words[1:words.index("-o")] if flag not in GCC_FLAGS]
        units.append(Unit([Path(member).resolve() for member in members], flags + EXTRA_FLAGS))
    return units


def run(command: Sequence[str | Path]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, errors="replace")


def split_findings(report: str) -> list[str]:
    return [finding for finding in FINDING_START.split(report) if finding]


class JoinedSources:
    """One file with the text of several, and the way back from its lines to theirs."""

    def __init__(self, sources: Sequence[Path], path: Path) -> None:
        self.sources, self.path = sources, path
        self.lines_before = [0]
        with path.open("wb") as joined:
            for source in sources:
                text = source.read_bytes() + SEPARATOR.encode()
                joined.write(text)
                self.lines_before.append(self.lines_before[-1] + text.count(b"\n"))

    def with_true_places(self, report: str) -> str:
        def true_place(match: re.Match[str]) -> str:
            index = bisect.bisect_left(self.lines_before, int(match[1])) - 1
            return f"{self.sources[index]}:{int(match[1]) - self.lines_before[index]}"

        return re.sub(re.escape(str(self.path)) + r":(\d+)", true_place, report)


class Tidy:
    def __init__(self, root: Path, cache: Path) -> None:
        self.root = root
        self.config = root / ".clang-tidy"
        self.passed = cache / "clang-tidy"
        self.passed.mkdir(parents=True, exist_ok=True)
        self.version = run([CLANG, "-dumpversion"]).stdout

    def fingerprint(self, unit: Unit, joined: Path) -> str:
        """Is the same in every clone. Comments and macros count, since the checks see them."""
        text = run([CLANG, *unit.flags, "-E", "-frewrite-includes", joined]).stdout
        whole = "\0".join([self.version, self.config.read_text(), shlex.join(unit.flags), text])
        anywhere = whole.replace(str(joined), "").replace(str(self.root), "")
        return hashlib.sha256(anywhere.encode()).hexdigest()

    def findings(self, unit: Unit) -> list[str]:
        with tempfile.TemporaryDirectory() as folder:
            joined = JoinedSources(unit.sources, Path(folder, "unit.cpp"))
            stamp = self.passed / self.fingerprint(unit, joined.path)
            found = [] if stamp.exists() else self.check_together(unit, joined) + check_apart(unit)
        if not found:
            stamp.touch()
        return found

    def check_together(self, unit: Unit, joined: JoinedSources) -> list[str]:
        result = run([CLANG_TIDY, "--quiet", f"--config-file={self.config}", joined.path,
                      "--", *unit.flags])
        if result.returncode == 0:
            return []
        return (split_findings(joined.with_true_places(result.stdout))
                or [f"{CLANG_TIDY} failed on {unit.sources[0].parent}:\n{result.stderr}"])

    def passes(self, sources: Sequence[Path], build: Path, jobs: int) -> bool:
        units = [Unit(chosen, unit.flags) for unit in units_of(build)
                 if (chosen := [source for source in unit.sources if source in sources])]
        # The largest go first, so that no core is left idle for long at the end.
        units.sort(key=lambda unit: -len(unit.sources))
        strays = set(sources).difference(*(unit.sources for unit in units))
        for source in sorted(strays):
            print(f"{source} is not in the build; configure it again")
        shown = set()
        with ThreadPoolExecutor(jobs) as pool:
            for findings in pool.map(self.findings, units):
                for finding in findings:
                    headline = finding.partition("\n")[0]
                    if headline not in shown:  # A header's finding comes from each of its users.
                        shown.add(headline)
                        print(finding, end="", flush=True)
        for stamp in self.passed.iterdir():
            if stamp.stat().st_mtime < time.time() - CACHE_LIFE_SECONDS:
                stamp.unlink(missing_ok=True)
        return not shown and not strays


def check_apart(unit: Unit) -> list[str]:
    if len(unit.sources) == 1:
        return []
    result = run([CLANG, *unit.flags, "-w", "-fsyntax-only", *unit.sources])
    return split_findings(result.stderr) if result.returncode != 0 else []
