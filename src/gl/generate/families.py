"""The commands of a family differ only in the types of their arguments, and share one function."""

import re
from typing import Callable, Optional

from registry import Command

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
RESULTS = {"f": "GL_RESULT_FLOAT", "i": "GL_RESULT_INT", "d": "GL_RESULT_DOUBLE"}

# The stem of a command's name, its ir_attribute, and whether integers are normalised.
CONVENTIONAL = {
    "Vertex": ("VERTEX", False),
    "Normal": ("NORMAL", True),
    "Color": ("COLOR", True),
    "SecondaryColor": ("SECONDARY_COLOR", True),
    "FogCoord": ("FOG", False),
    "EdgeFlag": ("EDGE_FLAG", False),
    "Index": ("INDEX", False),
    "TexCoord": ("TEXTURE", False),
}
PARAMETER_SUBJECTS = {
    "Light": "light",
    "LightModel": "light_model",
    "Material": "material",
    "Fog": "fog",
    "TexEnv": "texture_environment",
    "TexGen": "generator",
}
# glMultiTexCoord's stand-ins for these functions take a GL_TEXTUREi in place of the attribute.
BY_TEXTURE_UNIT = {
    "gl_set_coordinates": "gl_set_conventional",
    "gl_set_packed_coordinates": "gl_set_packed_conventional",
}

# A function's name, and its arguments after the context.
Call = tuple[str, list[str]]
Match = re.Match[str]


def values_of(command: Command, first: int, end: Optional[int] = None) -> str:
    """A pointer to the values in the parameters from `first` on."""
    parameters = command.parameters[first:end]
    if parameters[-1].is_pointer:
        return parameters[-1].name
    names = ", ".join(each.name for each in parameters)
    return f"(const {parameters[0].declaration.split()[0]}[]){{{names}}}"


def uniform_call(command: Command, match: Match) -> Call:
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


def double_attribute_call(command: Command, match: Match) -> Call:
    return "gl_set_double_attribute", ["index", match[1], values_of(command, 1)]


def attribute_call(command: Command, match: Match) -> Call:
    reading = "INTEGER" if match[1] else "NORMALIZED" if match[3] else "SCALED"
    arguments = ["index", match[2], SUFFIXES[match[4]], f"GL_READ_{reading}"]
    return "gl_set_attribute", [*arguments, values_of(command, 1)]


def packed_attribute_call(command: Command, match: Match) -> Call:
    arguments = ["index", match[1], "type", "normalized", values_of(command, 3)]
    return "gl_set_packed_attribute", arguments


def conventional_call(command: Command, match: Match) -> Call:
    attribute, is_normalized = CONVENTIONAL[match["stem"]]
    suffix = match["suffix"] or "ub"
    reading = "GL_READ_NORMALIZED" if is_normalized and suffix not in "fd" else "GL_READ_SCALED"
    first = bool(match["multi"]) + bool(match["packed"])
    arguments = [
        command.parameters[0].name if match["multi"] else f"IR_ATTRIBUTE_{attribute}",
        match["size"] or "1",
        "type" if match["packed"] else SUFFIXES[suffix],
        reading,
        values_of(command, first),
    ]
    subject = "coordinates" if match["multi"] else "conventional"
    return f"gl_set_{'packed_' if match['packed'] else ''}{subject}", arguments


def rectangle_call(command: Command, match: Match) -> Call:
    half = len(command.parameters) // 2
    corners = [values_of(command, 0, half), values_of(command, half)]
    return "gl_draw_rectangle", [SUFFIXES[match[1]], *corners]


def position_call(command: Command, match: Match) -> Call:
    arguments = [match[2], SUFFIXES[match[3]], values_of(command, 0)]
    return f"gl_set_{match[1].lower()}_position", arguments


def parameter_call(command: Command, match: Match) -> Call:
    is_vector = "true" if match[3] else "false"
    arguments = [*command.arguments()[:-1], SUFFIXES[match[2]], is_vector, values_of(command, -1)]
    return f"gl_set_{PARAMETER_SUBJECTS[match[1]]}", arguments


def parameter_query_call(command: Command, match: Match) -> Call:
    *leading, results = command.arguments()
    return f"gl_read_{PARAMETER_SUBJECTS[match[1]]}", [*leading, RESULTS[match[2]], results]


def map_coordinate_call(command: Command, match: Match) -> Call:
    return "gl_evaluate", [match[1], SUFFIXES[match[2]], values_of(command, 0)]


FAMILIES: dict[str, Callable[[Command, Match], Call]] = {
    r"gl(Program)?Uniform(Matrix(?P<columns>\d)x?)?(?P<rows>\d)?(?P<scalar>[fid]|ui)v?": (
        uniform_call
    ),
    r"glVertexAttribL(\d)dv?": double_attribute_call,
    r"glVertexAttrib(I?)(\d)(N?)(u?[bsifd])v?": attribute_call,
    r"glVertexAttribP(\d)uiv?": packed_attribute_call,
    rf"gl(?P<multi>Multi)?(?P<stem>{'|'.join(CONVENTIONAL)})"
    r"(?P<packed>P)?(?P<size>\d)?(?P<suffix>u?[bsifd])?v?": conventional_call,
    r"glRect([sifd])v?": rectangle_call,
    r"gl(Raster|Window)Pos(\d)([sifd])v?": position_call,
    rf"gl({'|'.join(PARAMETER_SUBJECTS)})([ifd])(v?)": parameter_call,
    rf"glGet({'|'.join(PARAMETER_SUBJECTS)})([ifd])v": parameter_query_call,
    r"glEvalCoord(\d)([fd])v?": map_coordinate_call,
}


def family_call(command: Command) -> Optional[Call]:
    for pattern, make_call in FAMILIES.items():
        match = re.fullmatch(pattern, command.name)
        if match:
            return make_call(command, match)
    return None
