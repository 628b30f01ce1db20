"""Reads the commands and enums of one OpenGL version, and some extensions, from gl.xml."""

import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator
from xml.etree.ElementTree import Element

ALIAS_SUFFIXES = ("ARB", "EXT", "KHR")


@dataclass(frozen=True)
class Parameter:
    name: str
    declaration: str


@dataclass
class Command:
    name: str
    result: str
    parameters: list[Parameter]
    aliases: list[str] = field(default_factory=list)

    def signature(self, name: str, *leading: str) -> str:
        """The C declaration of a function with these parameters, after the `leading` ones."""
        parameters = [*leading, *(each.declaration for each in self.parameters)]
        space = "" if self.result.endswith("*") else " "
        return f"{self.result}{space}{name}({', '.join(parameters) or 'void'})"

    def arguments(self) -> list[str]:
        return [each.name for each in self.parameters]


@dataclass
class Interface:
    commands: list[Command]
    enums: dict[str, str]


def text_of(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def read_command(element: Element) -> Command:
    name = element.findtext("proto/name", "")
    result = text_of(element.findall("proto")[0]).removesuffix(name).strip()
    parameters = [
        Parameter(each.findtext("name", ""), text_of(each)) for each in element.findall("param")
    ]
    return Command(name, result, parameters)


def read_commands(root: Element) -> dict[str, Command]:
    """Every command by name. An alias maps to the command that it stands for."""
    elements = {each.findtext("proto/name", ""): each for each in root.findall("commands/command")}
    commands = {name: read_command(each) for name, each in elements.items()}
    for name, element in elements.items():
        alias = element.find("alias")
        if alias is not None and name.endswith(ALIAS_SUFFIXES):
            commands[name] = commands[alias.attrib["name"]]
            commands[name].aliases.append(name)
    return commands


def read_enums(root: Element) -> dict[str, str]:
    return {
        each.attrib["name"]: each.attrib["value"] + each.get("type", "")
        for each in root.findall("enums/enum")
        if each.get("api", "gl") == "gl"
    }


def core_blocks(root: Element, version: str, extensions: list[str]) -> Iterator[Element]:
    """The <require> and <remove> blocks that apply to the core profile, in order."""
    known = {each.attrib["name"]: each for each in root.findall("extensions/extension")}
    features = [
        each for each in root.findall("feature[@api='gl']") if each.attrib["number"] <= version
    ]
    for owner in features + [known[name] for name in extensions]:
        for block in owner:
            if block.get("api", "gl") == "gl" and block.get("profile", "core") == "core":
                yield block


def read_interface(path: Path, version: str, extensions: list[str], enums: list[str]) -> Interface:
    """The core profile of `version`, with `extensions` and the further `enums`."""
    root = ElementTree.parse(path).getroot()
    names = set(enums)
    for block in core_blocks(root, version, extensions):
        # ARB_viewport_array lists commands that exist only beside an extension of NVIDIA's.
        listed = {each.attrib["name"] for each in block if not each.attrib["name"].endswith("NV")}
        names = names - listed if block.tag == "remove" else names | listed

    commands = read_commands(root)
    wanted = sorted({commands[name].name for name in names if name in commands})
    values = read_enums(root)
    return Interface(
        [commands[name] for name in wanted],
        {name: values[name] for name in sorted(names) if name in values},
    )
