#!/usr/bin/env python3
"""Writes the table that ../table.h declares, and the recorder's stand-ins for the entry points.

The commands and constants are those of softgl's public headers, as gl.xml describes them.
"""

import argparse
import re
import xml.etree.ElementTree as ElementTree
from collections import Counter
from functools import cache
from pathlib import Path

from commands import Command, Parameter, own_statements, read_command, read_groups
from pointers import describe_pointer
from values import describe_value, weight_of

ROOT = Path(__file__).resolve().parents[4]
PROFILES = {"CORE": 1, "COMPATIBILITY": 2, "ES": 4}
FAMILY_SUFFIX = re.compile(r"(Matrix)?[ILP]?\d(?!D).*|(I?u?[bsifd]|i64)(i_)?v?(ARB|EXT)?$")
READS_ARRAYS = re.compile(r"gl(Multi)?Draw(Arrays|(Range)?Elements|Transform).*|glArrayElement")


class Definitions:
    """C definitions that rows refer to. Each is written once."""

    def __init__(self) -> None:
        self.names: dict[str, str] = {}

    def add(self, stem: str, text: str) -> str:
        """`text` has NAME in place of the name, which is returned."""
        return self.names.setdefault(text, f"{stem}_{len(self.names)}")

    def text(self) -> str:
        return "\n".join(text.replace("NAME", name, 1) for text, name in self.names.items())


def member_of(parameter: Parameter) -> str:
    if parameter.is_pointer:
        return "pointer"
    return "real" if parameter.element in ("FLOAT", "DOUBLE") else "integer"


def extent_function(command: Command, expression: str) -> str:
    words = {
        each.name: f"{'(int64_t)(GLuint)' if each.c_type == 'GLuint' else ''}a[{index}].integer"
        for index, each in enumerate(command.parameters)
    }
    body = re.sub(r"\b[a-z]\w*", lambda match: words.get(match[0], match[0]), expression)
    return f"static int64_t NAME(const table_word *a) {{ (void)a; return {body}; }}"


def invoker(command: Command) -> str:
    arguments = ", ".join(
        f"({each.c_type})a[{index}].{member_of(each)}"
        for index, each in enumerate(command.parameters)
    )
    call = f"{command.name}({arguments})"
    if command.result != "void":
        call = f"result.integer = (int64_t){call}"
    heading = "static table_word NAME(const table_word *a)"
    return f"{heading} {{ table_word result = {{0}}; (void)a; {call}; return result; }}"


def initializer(fields: dict[str, str]) -> str:
    return "{" + ", ".join(f".{name} = {value}" for name, value in fields.items()) + "}"


class Table:
    def __init__(self, constants: list[str], groups: dict[str, set[str]]) -> None:
        self.constants = constants
        self.groups = groups
        self.definitions = Definitions()
        self.group_fields = cache(self.find_group)

    def find_group(self, pattern: str) -> dict[str, str]:
        """A constant belongs if the pattern matches its name, or the name of one of its groups."""
        names = set().union(*(v for k, v in self.groups.items() if re.fullmatch(pattern, k)))
        matches = re.compile(pattern).fullmatch
        places = [str(i) for i, each in enumerate(self.constants) if each in names or matches(each)]
        if not places:
            return self.find_group("GL_.*")
        array = f"static const uint16_t NAME[] = {{{', '.join(places)}}};"
        return {"group": self.definitions.add("group", array), "group_size": str(len(places))}

    def parameter_row(self, command: Command, parameter: Parameter) -> str:
        fields = {"name": f'"{parameter.name}"', "type": f"TYPE_{parameter.element}"}
        fields |= describe_value(command, parameter)
        if parameter.is_pointer:
            fields |= describe_pointer(command, parameter)
        if "group" in fields:
            fields |= self.group_fields(fields["group"])
        if "extent" in fields:
            function = extent_function(command, fields["extent"])
            fields["extent"] = self.definitions.add("extent", function)
        return initializer(fields)

    def entry_row(self, command: Command, profiles: int, weight: int) -> str:
        fields = {
            "name": f'"{command.name}"',
            "parameter_count": str(len(command.parameters)),
            "result_class": f"CLASS_{command.result_class}",
            "returns_address": str(int("*" in command.result)),
            "reads_arrays": str(int(bool(READS_ARRAYS.fullmatch(command.name)))),
            "profiles": str(profiles),
            "weight": str(weight),
        }
        if command.parameters:
            rows = ",\n".join(self.parameter_row(command, each) for each in command.parameters)
            array = f"static const table_parameter NAME[] = {{\n{rows}}};"
            fields["parameters"] = self.definitions.add("parameters", array)
        if command.name.startswith("gl"):
            fields["invoke"] = self.definitions.add("invoke", invoker(command))
        return initializer(fields)


def read_profiles() -> dict[str, int]:
    """The profiles that have each function, by the gates of its entry point or its shared part."""
    source = (ROOT / "src/gl/entry/entry_points.c").read_text()
    profiles = {}
    for name, body in re.findall(r"softgl_(gl\w+)\(.*\{\n((?: .*\n)*)", source):
        shared = re.match(r" *\w+_in(_\w+)\(", body)
        profiles[name] = sum(
            bit
            for api, bit in PROFILES.items()
            if (f"_{api.lower()}" in shared[1] if shared else f"GL_GATE_{api}" not in body)
        )
    return profiles


def table_source(table: Table, commands: list[Command], profiles: dict[str, int]) -> str:
    families = Counter(FAMILY_SUFFIX.sub("", each.name) for each in commands)
    rows = [
        table.entry_row(
            each,
            profiles.get(each.name, sum(PROFILES.values())),
            weight_of(each, families[FAMILY_SUFFIX.sub("", each.name)]),
        )
        for each in commands
    ]
    lines = [
        '#include "fuzz/calls/extents.h"',
        table.definitions.text(),
        "const table_entry table_entries[] = {",
        *(f"{each}," for each in rows),
        "};",
        "const table_constant table_constants[] = {",
        *(f'{{"{each}", (int64_t){each}}},' for each in table.constants),
        "};",
        "const uint32_t table_entry_count = BASE_COUNT(table_entries);",
        "const uint32_t table_constant_count = BASE_COUNT(table_constants);",
    ]
    return "\n".join(lines) + "\n"


def stand_in(place: int, command: Command) -> str:
    declarations = ", ".join(f"{each.c_type} {each.name}" for each in command.parameters)
    words = "".join(
        f"{{.pointer = (void *){each.name}}}, "
        if each.is_pointer
        else f"{{.{member_of(each)} = ({'double' if member_of(each) == 'real' else 'int64_t'})"
        f"{each.name}}}, "
        for each in command.parameters
    )
    types = ", ".join(each.c_type for each in command.parameters) or "void"
    names = ", ".join(each.name for each in command.parameters)
    call = f"(({command.result} (*)({types}))recorder_begin({place}, words))({names})"
    if command.result == "void":
        body = f"{call}; recorder_end({place}, words, 0);"
    else:
        body = f"{command.result} r = {call}; recorder_end({place}, words, (int64_t)r); return r;"
    heading = f"{command.result} {command.name}({declarations or 'void'})"
    return f"{heading} {{ table_word words[] = {{{words}{{0}}}}; {body} }}"


def stand_ins_source(commands: list[Command]) -> str:
    lines = [stand_in(*each) for each in enumerate(commands) if each[1].name.startswith("gl")]
    return "\n".join(['#include "fuzz/calls/record/recorder.h"', *lines]) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("registry", type=Path)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()

    root = ElementTree.parse(options.registry).getroot()
    profiles = read_profiles()
    commands = own_statements() + [
        read_command(each)
        for each in root.findall("commands/command")
        if each.findtext("proto/name") in profiles
    ]
    commands.sort(key=lambda each: each.name)
    headers = "".join(each.read_text() for each in (ROOT / "include/softgl").glob("*.h"))
    constants = sorted(re.findall(r"(?:define |^ +)((?:SOFT)?GL_\w+) (?:= )?\d", headers, re.M))

    table = Table(constants, read_groups(root))
    (options.folder / "table.c").write_text(table_source(table, commands, profiles))
    (options.folder / "stand_ins.c").write_text(stand_ins_source(commands))


if __name__ == "__main__":
    main()
