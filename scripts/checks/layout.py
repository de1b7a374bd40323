"""Checks that the folders are the dependency graph, and that each folder can be compiled as one.

Every function here takes the C++ files as a map from path, relative to the project, to text. It
returns one message for each fault.
"""

import graphlib
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

Files = Mapping[str, str]

# What each top folder may include besides itself. docs/architecture.md gives the reasons.
MAY_INCLUDE = {
    "config": (),
    "net": (),
    "db": (),
    "parser": ("db/value/", "db/dialect/", "db/diagnostics/"),
    "vm": ("db/", "parser/"),
    "server": ("config/", "db/", "net/", "parser/", "vm/"),
}
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">]+)[">]', re.MULTILINE)
# clang-format puts these, and the start of each function in them, at the left margin.
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
FUNCTION = re.compile(r"^(?!constexpr .* k[A-Z])[\w\[][^(=;{\n]*[ &*](\w+)\(", re.MULTILINE)
NAMESPACE_OR_TYPE = re.compile(
    r"^namespace ([\w:]+) \{$|^(?:class|struct|enum class) (\w+)(?: final)?(?: : .*)? \{",
    re.MULTILINE)


@dataclass(frozen=True)
class Include:
    source: str
    line: int
    header: str

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: includes {self.header}"


def includes_of(files: Files) -> Iterator[Include]:
    """Leaves out the headers of other projects."""
    for source, text in sorted(files.items()):
        for match in INCLUDE.finditer(text):
            beside = posixpath.join(posixpath.dirname(source), match[1])
            for header in (posixpath.normpath(beside), posixpath.normpath(match[1])):
                if header in files:
                    yield Include(source, text.count("\n", 0, match.start()) + 1, header)
                    break


def sides_of(include: Include) -> tuple[str, str]:
    """The two parts of the innermost folder that holds both files.

    A part is a subfolder with all that is under it, or the files that lie directly in the folder.
    """
    common = posixpath.commonpath([posixpath.dirname(include.source),
                                   posixpath.dirname(include.header)])

    def part_holding(path: str) -> str:
        first, slash, _ = path.removeprefix(common).lstrip("/").partition("/")
        return posixpath.join(common, first + "/" if slash else "*")

    return part_holding(include.source), part_holding(include.header)


def cycles(files: Files) -> list[str]:
    uses: dict[str, dict[str, Include]] = defaultdict(dict)
    for include in includes_of(files):
        user, used = sides_of(include)
        if user != used:
            uses[user].setdefault(used, include)
    faults: list[str] = []
    while True:
        try:
            graphlib.TopologicalSorter(uses).prepare()
            return faults
        except graphlib.CycleError as error:
            ring = error.args[1][::-1]
        steps = [f"  {uses[user][used]}" for user, used in zip(ring, ring[1:])]
        faults.append("\n".join([f"folders include one another: {' -> '.join(ring)}", *steps]))
        del uses[ring[0]][ring[1]]  # So that the next search finds another cycle.


def forbidden_includes(files: Files) -> list[str]:
    faults = []
    for include in includes_of(files):
        top = include.source.partition("/")[0]
        if top == "tests" or include.header.startswith(top + "/"):
            continue
        if not include.header.startswith(MAY_INCLUDE.get(top, ())):
            faults.append(f"{include}, which {top}/ may not")
        elif include.header.endswith("_internals.h"):
            faults.append(f"{include}, which is only for {include.header.partition('/')[0]}/")
    return faults


def clashing_functions(files: Files) -> list[str]:
    """In a folder's unit, two private functions of one name would overload each other unseen."""
    owners: dict[tuple[str, str], set[str]] = defaultdict(set)
    for path, text in files.items():
        if path.endswith(".cpp"):
            for part in PRIVATE_PART.findall(text):
                for name in FUNCTION.findall(part):
                    owners[posixpath.dirname(path), name].add(path)
    return [f"{' and '.join(sorted(paths))} each have a private {name}(); rename one"
            for (_, name), paths in sorted(owners.items()) if len(paths) > 1]


def clashing_types(files: Files) -> list[str]:
    """If no file sees both of two types of one name, the linker mixes up their inline functions."""
    owners: dict[str, set[str]] = defaultdict(set)
    for path, text in files.items():
        namespace = ""
        for opened, name in NAMESPACE_OR_TYPE.findall(PRIVATE_PART.sub("", text)):
            namespace = opened or namespace
            if name:
                owners[f"{namespace}::{name}"].add(path)
    return [f"{' and '.join(sorted(paths))} each define {name}; rename one"
            for name, paths in sorted(owners.items()) if len(paths) > 1]


def faults_of(files: Files) -> list[str]:
    return (cycles(files) + forbidden_includes(files) + clashing_functions(files)
            + clashing_types(files))
