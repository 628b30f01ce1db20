"""Says how each pointer is passed, and how much memory the call is entitled to touch behind it.

An extent is a C expression of the command's parameters and the functions of ../extents.h, and
counts elements. gl.xml gives the simple ones.
"""

import re

from commands import Command, Parameter

UNPACK, PACK = "BUFFER_UNPACK", "BUFFER_PACK"
SIZES = {
    "1D": "width, 1, -1",
    "2D": "width, height, -1",
    "3D": "width, height, (depth < 0 ? 0 : depth)",
}

# By "command.parameter". The first pattern that matches decides, here and below.
EXTENTS = {
    **{
        rf"glTex(Sub)?Image{name}\..*": f"extent_of_pixels({UNPACK}, {size}, format, type)"
        for name, size in SIZES.items()
    },
    **{
        rf"glCompressedTex(Sub)?Image{name}\..*": f"extent_of_blocks({UNPACK}, {size}, imageSize)"
        for name, size in SIZES.items()
    },
    r"glDrawPixels\..*": f"extent_of_pixels({UNPACK}, width, height, -1, format, type)",
    r"glReadPixels\..*": f"extent_of_pixels({PACK}, width, height, -1, format, type)",
    r"glBitmap\..*": f"extent_of_bits({UNPACK}, width, height)",
    r"glPolygonStipple\..*": f"extent_of_bits({UNPACK}, 32, 32)",
    r"glGetPolygonStipple\..*": f"extent_of_bits({PACK}, 32, 32)",
    r"glGetTexImage\..*": "extent_of_level(target, level, format, type)",
    r"glGetCompressedTexImage\..*": "extent_of_compressed_level(target, level)",
    r"glGetn\w+dvARB\..*": "bufSize / 8",
    r"glGetn\w+[fi]vARB\..*": "bufSize / 4",
    r"glGetn\w+usvARB\..*": "bufSize / 2",
    r"glDraw\w*Elements\w*\.indices": "extent_of_type(type) * count",
    r"glCallLists\..*": "extent_of_type(type) * n",
    r"glClearBuffer.*": "extent_of_parameter(buffer)",
    r"gl(Scissor|Viewport)Arrayv\..*": "4 * count",
    r"glDepthRangeArrayv\..*": "2 * count",
    r"glMap1.*": "extent_of_map(target, stride, order, 0, 1)",
    r"glMap2.*": "extent_of_map(target, ustride, uorder, vstride, vorder)",
    r"glGetMap.*": "extent_of_map_query(target, query)",
    r"glGetPixelMap.*": "extent_of_pixel_map(map)",
    r"glGetUniform(f|i|ui|d)v\..*": "extent_of_uniform(program, location)",
    r"glGetUniformIndices\..*|glGetActiveUniformsiv\..*": "uniformCount",
    r"glGetActiveUniformBlockiv\..*": "extent_of_block_query(program, uniformBlockIndex, pname)",
    r"glGetActiveAtomicCounter.*": "extent_of_counter_query(program, bufferIndex, pname)",
    r"glGetActiveSubroutineUniformiv\..*": (
        "extent_of_subroutine_query(program, shadertype, index, pname)"
    ),
    r"glGetVertexAttrib(I|L)?u?[ifd]v\..*": "extent_of_parameter(pname)",
    r"glGet\w+i_v\..*": "extent_of_parameter(target)",
    r"glDebugMessageInsert\..*|glObject(Ptr)?Label\..*|glPushDebugGroup\..*": "length",
}

PASSINGS = {
    r"glShaderSource\.length": "LENGTHS",
    r"glMultiDrawElements\w*\.indices": "INDEX_LISTS",
    r"gl(?!Get)\w+\.pointer": "CLIENT_ARRAY",
    r"gl(Select|Feedback)Buffer\..*": "KEPT_OUTPUT",
    r".*\.callback": "CALLBACK",
}

BUFFERS = {
    r"gl((Compressed)?Tex(Sub)?Image|DrawPixels|Bitmap|PolygonStipple|PixelMap).*": UNPACK,
    r"gl(Getn?((Compressed)?TexImage|PolygonStipple|PixelMap)|Readn?Pixels).*": PACK,
    r".*\.indices(?<!Subroutinesuiv\.indices)": "BUFFER_ELEMENTS",
    r"gl(?!Get)\w+\.pointer": "BUFFER_ARRAY",
}

MAY_BE_NULL = re.compile(
    r"gl((Compressed)?TexImage|BufferData|BufferStorage|Bitmap|GetDebugMessageLog|Object).*"
    r"|.*\.(length|callback|pointer|indices)|glGetAttached\w+\.count"
)


def look_up(rules: dict[str, str], key: str) -> str:
    return next((value for pattern, value in rules.items() if re.fullmatch(pattern, key)), "")


def passing_by_type(parameter: Parameter) -> str:
    if not parameter.c_type.startswith("const"):
        return "OUTPUT"
    if parameter.base_type != "GLchar":
        return "INPUT"
    return "STRINGS" if parameter.c_type.count("*") == 2 else "STRING"


def listed_extent(key: str, parameter: Parameter) -> str:
    if parameter.length == "COMPSIZE(pname)":
        return "extent_of_parameter(pname)"
    if not parameter.length or "COMPSIZE" in parameter.length:
        raise SystemExit(f"{key} needs a row in EXTENTS")
    return parameter.length


def describe_pointer(command: Command, parameter: Parameter) -> dict[str, str]:
    """Fields of a table_parameter."""
    key = f"{command.name}.{parameter.name}"
    passing = look_up(PASSINGS, key) or passing_by_type(parameter)
    fields = {
        "passing": f"PASS_{passing}",
        "buffer": look_up(BUFFERS, key) or "BUFFER_NONE",
        "may_be_null": str(int(bool(MAY_BE_NULL.fullmatch(key)))),
    }
    extent = look_up(EXTENTS, key)
    if passing == "STRING":
        fields["extent"] = extent or "-1"
    elif passing not in ("CLIENT_ARRAY", "CALLBACK", "INDEX_LISTS"):
        fields["extent"] = extent or listed_extent(key, parameter)
    return fields
