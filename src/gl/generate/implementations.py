"""Finds the C function behind each command, by reading src/gl.

glDrawArrays is implemented by a function that takes the context first, and whose name is the
command's in snake case: gl_draw_arrays. Underscores may go wherever they read best. families.py
names the functions that serve several commands; those take the lock for themselves.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from families import BY_TEXTURE_UNIT, family_call
from registry import Command, Parameter

DEFINITION = re.compile(
    r"^(?!static)(?P<before>[A-Za-z][\w *]*[ *\n])(?P<name>gl_\w+)"
    r"\(\s*gl_context \*\w+(?P<parameters>[^;{]*)\)\s*(?P<end>[{;])",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Function:
    name: str
    parameters: tuple[Parameter, ...]  # After the context.
    locks: bool
    is_inline: bool = False
    header: Optional[str] = None  # A family's.

    def call(self, arguments: list[str]) -> str:
        if self.name in BY_TEXTURE_UNIT:
            arguments = [f"gl_texture_attribute(context, {arguments[0]})", *arguments[1:]]
        name = BY_TEXTURE_UNIT.get(self.name, self.name)
        return f"{name}({', '.join(['context', *arguments])})"


@dataclass(frozen=True)
class Implementation:
    command: Command
    function: Function
    arguments: list[str]


@dataclass
class Sources:
    definitions: dict[str, re.Match[str]]
    headers: dict[str, str]


def key_of(name: str) -> str:
    return name.replace("_", "").lower()


def read_sources(folder: Path) -> Sources:
    sources = Sources({}, {})
    for path in sorted(folder.rglob("*.[ch]")):
        for match in DEFINITION.finditer(path.read_text()):
            if match["end"] == "{":
                sources.definitions[key_of(match["name"])] = match
            if path.suffix == ".h":
                sources.headers[match["name"]] = str(path.relative_to(folder.parent))
    return sources


def family_function(name: str, definition: re.Match[str], sources: Sources) -> Function:
    declarations = [" ".join(each.split()) for each in definition["parameters"].split(",")[1:]]
    parameters = tuple(Parameter(re.findall(r"\w+", each)[-1], each) for each in declarations)
    is_inline = "BASE_INLINE" in definition["before"]
    return Function(name, parameters, False, is_inline, sources.headers[definition["name"]])


def find_implementation(command: Command, sources: Sources) -> Optional[Implementation]:
    call = family_call(command)
    name = call[0] if call else command.name
    definition = sources.definitions.get(key_of(BY_TEXTURE_UNIT.get(name, name)))
    if not definition:
        return None
    if call:
        return Implementation(command, family_function(name, definition, sources), call[1])
    locks = "GL_LOCK_FREE" not in definition["before"]
    function = Function(definition["name"], tuple(command.parameters), locks)
    return Implementation(command, function, command.arguments())
