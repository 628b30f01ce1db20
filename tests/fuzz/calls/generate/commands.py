"""Reads from gl.xml the types, lengths, groups and classes of commands' parameters."""

import re
from collections import defaultdict
from dataclasses import dataclass
from xml.etree.ElementTree import Element

# Every other type is an INT.
ELEMENTS = {
    "VOID": ["void"],
    "BYTE": ["GLboolean", "GLbyte", "GLubyte", "GLchar", "GLcharARB"],
    "SHORT": ["GLshort", "GLushort"],
    "LONG": ["GLint64", "GLuint64", "GLintptr", "GLsizeiptr", "GLsync", "GLDEBUGPROC"],
    "FLOAT": ["GLfloat"],
    "DOUBLE": ["GLdouble"],
}
# Pointers that the library never follows.
OPAQUE = ("indirect", "ptr", "userParam")
# By "command.parameter type", where gl.xml gives none.
CLASSES = {
    r"\.list ": "display list",
    r"ConditionalRender\.id": "query",
    r"\.ptr ": "sync",
    r"\.(obj|containerObj) GLhandleARB$": "program",
}


@dataclass
class Parameter:
    name: str
    c_type: str = "GLuint"
    length: str = ""
    group: str = ""
    object_class: str = "NONE"

    @property
    def base_type(self) -> str:
        return self.c_type.replace("*", " ").removeprefix("const ").split()[0]

    @property
    def is_pointer(self) -> bool:
        return self.c_type == "GLDEBUGPROC" or ("*" in self.c_type and self.name not in OPAQUE)

    @property
    def element(self) -> str:
        if self.name in OPAQUE:
            return "LONG"
        if self.c_type == "void **":
            return "ADDRESS"
        return next((name for name, types in ELEMENTS.items() if self.base_type in types), "INT")


@dataclass
class Command:
    name: str
    parameters: list[Parameter]
    result: str = "void"
    result_class: str = "NONE"


def type_of(element: Element) -> str:
    return "".join(element.itertext()).removesuffix(element.findtext("name", "")).strip()


def class_of(command: str, element: Element) -> str:
    key = f"{command}.{element.findtext('name')} {type_of(element)}"
    listed = (value for pattern, value in CLASSES.items() if re.search(pattern, key))
    return next(listed, element.get("class", "none")).upper().replace(" ", "_")


def read_command(element: Element) -> Command:
    prototype = element.findall("proto")[0]
    name = prototype.findtext("name", "")
    parameters = [
        Parameter(
            each.findtext("name", ""),
            type_of(each),
            each.get("len", ""),
            each.get("group", ""),
            class_of(name, each),
        )
        for each in element.findall("param")
    ]
    return Command(name, parameters, type_of(prototype), class_of(name, prototype))


def read_groups(root: Element) -> dict[str, set[str]]:
    groups = defaultdict(set)
    for each in root.findall("enums/enum[@group]"):
        for group in each.attrib["group"].split(","):
            groups[group].add(each.attrib["name"])
    return groups


def own_statements() -> list[Command]:
    """What a script may hold beside OpenGL. A new parameter goes last, and is zero by default."""
    context = [
        Parameter("profile", "GLenum", group="SOFTGL_PROFILE_.*"),
        Parameter("width"),
        Parameter("height"),
        Parameter("color_format", "GLenum", group="SOFTGL_COLOR_.*"),
        Parameter("depth_format", "GLenum", group="SOFTGL_DEPTH_.*"),
        Parameter("samples"),
        Parameter("options"),
    ]
    return [Command("context", context), Command("switch_context", [])]
