"""Finds the C function behind each command, by reading src/gl.

glDrawArrays is implemented by a function that takes the context first, and whose name is the
command's in snake case: gl_draw_arrays. Underscores may go wherever they read best.

The commands of a family differ only in the types of their arguments, and share one function.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

from registry import Command

DEFINITION = re.compile(
    r"^(?!static)(?P<before>[A-Za-z][\w *]*[ *\n])(?P<name>gl_\w+)\(\s*gl_context \*\w+[^;{]*\{",
    re.MULTILINE,
)

# A command's suffix, and the type of the values that it takes.
SUFFIXES = {
    "b": "GL_BYTE",
    "ub": "GL_UNSIGNED_BYTE",
    "s": "GL_SHORT",
    "us": "GL_UNSIGNED_SHORT",
    "i": "GL_INT",
    "ui": "GL_UNSIGNED_INT",
    "f": "GL_FLOAT",
    "d": "GL_DOUBLE",
}
SCALARS = {"f": "GLSL_FLOAT", "i": "GLSL_INT", "ui": "GLSL_UINT", "d": "GLSL_DOUBLE"}


@dataclass(frozen=True)
class Implementation:
    command: Command
    function: str
    arguments: list[str]
    locks: bool
    is_family: bool


Call = tuple[str, list[str]]


def values_of(command: Command, first: int) -> str:
    """A pointer to the values in the parameters from `first` on."""
    parameters = command.parameters[first:]
    if "*" in parameters[-1].declaration:
        return parameters[-1].name
    names = ", ".join(each.name for each in parameters)
    return f"(const {parameters[0].declaration.split()[0]}[]){{{names}}}"


def uniform_call(command: Command, match: re.Match[str]) -> Call:
    names = command.arguments()
    columns = match["columns"] or "1"
    shape = f"gl_uniform_shape({SCALARS[match['scalar']]}, {columns}, {match['rows'] or columns})"
    arguments = [
        "location",
        "count" if "count" in names else "1",
        shape,
        "transpose" if "transpose" in names else "GL_FALSE",
        values_of(command, names.index("location") + 1),
    ]
    if "program" in names:
        return "gl_set_program_uniform", ["program", *arguments]
    return "gl_set_uniform", arguments


def double_attribute_call(command: Command, match: re.Match[str]) -> Call:
    return "gl_set_double_attribute", ["index", match[1], values_of(command, 1)]


def attribute_call(command: Command, match: re.Match[str]) -> Call:
    reading = "INTEGER" if match[1] else "NORMALIZED" if match[3] else "SCALED"
    arguments = ["index", match[2], SUFFIXES[match[4]], f"GL_READ_{reading}"]
    return "gl_set_attribute", [*arguments, values_of(command, 1)]


def packed_attribute_call(command: Command, match: re.Match[str]) -> Call:
    arguments = ["index", match[1], "type", "normalized", values_of(command, 3)]
    return "gl_set_packed_attribute", arguments


FAMILIES: dict[str, Callable[[Command, re.Match[str]], Call]] = {
    r"gl(Program)?Uniform(Matrix(?P<columns>\d)x?)?(?P<rows>\d)?(?P<scalar>[fid]|ui)v?": (
        uniform_call
    ),
    r"glVertexAttribL(\d)dv?": double_attribute_call,
    r"glVertexAttrib(I?)(\d)(N?)(u?[bsifd])v?": attribute_call,
    r"glVertexAttribP(\d)uiv?": packed_attribute_call,
}


def key_of(name: str) -> str:
    return name.replace("_", "").lower()


def read_definitions(folder: Path) -> dict[str, re.Match[str]]:
    return {
        key_of(match["name"]): match
        for path in sorted(folder.rglob("*.c"))
        for match in DEFINITION.finditer(path.read_text())
    }


def find_implementation(
    command: Command, definitions: dict[str, re.Match[str]]
) -> Optional[Implementation]:
    for pattern, make_call in FAMILIES.items():
        match = re.fullmatch(pattern, command.name)
        if match:
            function, arguments = make_call(command, match)
            return Implementation(command, function, arguments, locks=False, is_family=True)

    definition = definitions.get(key_of(command.name))
    if not definition:
        return None
    locks = "GL_LOCK_FREE" not in definition["before"]
    return Implementation(command, definition["name"], command.arguments(), locks, is_family=False)
