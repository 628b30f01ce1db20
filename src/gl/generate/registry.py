"""Reads from gl.xml the commands and enums that softgl's APIs have, and which API has which."""

import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterable
from xml.etree.ElementTree import Element

ALIAS_SUFFIXES = ("ARB", "EXT", "KHR", "OES")

# Commands that an extension has only beside another, which softgl lacks.
CONDITIONAL_COMMANDS = {
    "glDepthRangeArraydvNV",
    "glDepthRangeIndexeddNV",
    "glGetnColorTableARB",
    "glGetnConvolutionFilterARB",
    "glGetnHistogramARB",
    "glGetnMinmaxARB",
    "glGetnSeparableFilterARB",
}


@dataclass(frozen=True)
class Api:
    name: str
    registry_name: str
    profile: str
    version: str


CORE = Api("CORE", "gl", "core", "4.2")
COMPATIBILITY = Api("COMPATIBILITY", "gl", "compatibility", "4.2")
ES = Api("ES", "gles2", "common", "3.0")
APIS = [CORE, COMPATIBILITY, ES]


@dataclass(frozen=True)
class Parameter:
    name: str
    declaration: str

    @property
    def is_pointer(self) -> bool:
        return "*" in self.declaration


def signature(result: str, name: str, declarations: list[str]) -> str:
    space = "" if result.endswith("*") else " "
    return f"{result}{space}{name}({', '.join(declarations) or 'void'})"


@dataclass
class Command:
    name: str
    result: str
    parameters: list[Parameter]
    aliases: list[str] = field(default_factory=list)
    apis: set[Api] = field(default_factory=set)

    def signature(self, name: str, *leading: str) -> str:
        """The C declaration of a function with these parameters, after the `leading` ones."""
        declarations = [each.declaration for each in self.parameters]
        return signature(self.result, name, [*leading, *declarations])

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


def read_commands(root: Element, wanted: set[str]) -> dict[str, Command]:
    """Every command by name. An alias maps to the command that it stands for."""
    elements = {each.findtext("proto/name", ""): each for each in root.findall("commands/command")}
    commands = {name: read_command(each) for name, each in elements.items()}
    for name, element in elements.items():
        alias = element.find("alias")
        if alias is not None and (name.endswith(ALIAS_SUFFIXES) or name in wanted):
            commands[name] = commands[alias.attrib["name"]]
            commands[name].aliases.append(name)
    return commands


def read_enums(root: Element) -> dict[str, str]:
    """Where OpenGL and OpenGL ES give one name two values, OpenGL's stands."""
    elements = sorted(root.findall("enums/enum"), key=lambda each: each.get("api", "gl") == "gl")
    return {each.attrib["name"]: each.attrib["value"] + each.get("type", "") for each in elements}


def names_in(owners: Iterable[Element], api: Api, kind: str) -> set[str]:
    """What the owners' <require> or <remove> blocks list for an API."""
    return {
        each.attrib["name"]
        for owner in owners
        for block in owner.findall(kind)
        if block.get("api", api.registry_name) == api.registry_name
        and block.get("profile", api.profile) == api.profile
        for each in block
    }


def names_of(root: Element, api: Api, extensions: list[str]) -> set[str]:
    names: set[str] = set()
    for feature in root.findall(f"feature[@api='{api.registry_name}']"):
        if feature.attrib["number"] <= api.version:
            names |= names_in([feature], api, "require")
            names -= names_in([feature], api, "remove")

    known = {each.attrib["name"]: each for each in root.findall("extensions/extension")}
    supported = [
        known[name]
        for name in extensions
        if name in known and api.registry_name in known[name].attrib["supported"].split("|")
    ]
    return (names | names_in(supported, api, "require")) - CONDITIONAL_COMMANDS


def read_interface(path: Path, extensions: dict[Api, list[str]], enums: list[str]) -> Interface:
    """Every API with its `extensions`, and the further `enums`."""
    root = ElementTree.parse(path).getroot()
    names_by_api = {api: names_of(root, api, extensions[api]) for api in APIS}
    names = set(enums).union(*names_by_api.values())

    commands = read_commands(root, names)
    for api, own_names in names_by_api.items():
        for name in own_names & commands.keys():
            commands[name].apis.add(api)
    wanted = sorted({commands[name].name for name in names & commands.keys()})
    values = read_enums(root)
    return Interface(
        [commands[name] for name in wanted],
        {name: values[name] for name in sorted(names) if name in values},
    )
