"""Says which values are plausible for each parameter, and how often to choose each command.

Nothing here bears on what a script means: it only steers the mutator.
"""

import re

from commands import Command, Parameter
from pointers import look_up

TEXTURE_SETTINGS = "Texture(M..Filter|WrapMode|Swizzle|CompareMode)|DepthFunction|GL_INTENSITY"
COMBINER = (
    "GL_(COMBINE|SRC._|OPERAND._|DOT3_|RGB_SCALE|ALPHA_SCALE|COORD_REPLACE|TEXTURE_LOD_BIAS).*"
)

# By "command.parameter": a pattern for gl.xml's groups and for constants, where the parameter's own
# group is missing or lacks too much.
GROUPS = {
    r"gl(Tex|Sampler)Parameter\w+\.params?": TEXTURE_SETTINGS,
    r"gl(Get)?(Tex|Sampler)Parameter\w+\.pname": "TextureParameterName|GL_DEPTH_TEXTURE_MODE",
    r"glGetTexLevel\w+\.pname": r"GL_TEXTURE_(\w+_(SIZE|TYPE)|WIDTH|DEPTH|INTERNAL.*|COMPRESSED.*)",
    r"gl(Get)?TexEnv\w+\.target": "GL_(TEXTURE_ENV|POINT_SPRITE|TEXTURE_FILTER_CONTROL)",
    r"gl(Get)?TexEnv\w+\.pname": f"TextureEnvParameter|{COMBINER}",
    r"glTexEnv\w+\.params?": (
        "TextureEnvMode|GL_(COMBINE|DOT3_RGBA?|ADD_SIGNED|INTERPOLATE|SUBTRACT|PREVIOUS|CONSTANT"
        "|PRIMARY_COLOR|TEXTURE[01]?|(ONE_MINUS_)?SRC_(COLOR|ALPHA))"
    ),
    r"glTexGen\w+\.params?": "TextureGenMode|GL_(NORMAL|REFLECTION)_MAP",
    r"glFog[if]v?\.params?": "FogMode|GL_FOG_COORD|GL_FRAGMENT_DEPTH",
    r"glLightModel\w+\.params?": "LightModelColorControl",
    r"glPointParameter\w+\.pname": "PointParameterNameARB|GL_POINT_SPRITE_COORD_ORIGIN",
    r"glPointParameter\w+\.params?": "ClipControlOrigin",
    r"gl(Get)?Light[if]v?\.pname": "LightParameter|GL_(AMBIENT|DIFFUSE|SPECULAR)",
    r"gl(En|Dis)ableClientState\..*": r"GL_\w*(VERTEX|NORMAL|COLOR|COORD|FLAG|INDEX)_ARRAY",
    r"gl(En|Dis)ablei\.target": "GL_BLEND|GL_SCISSOR_TEST",
    r"gl(Enable|Disable|IsEnabled)\.cap": (
        "EnableCap|GL_(POINT_SPRITE|COLOR_SUM|RESCALE_NORMAL|VERTEX_PROGRAM_TWO_SIDE)"
    ),
    r"glGet\w+i_v\.target": r"GL_(\w+_BUFFER_(BINDING|START|SIZE)|(IMAGE|VERTEX)_BINDING_\w+"
    r"|VIEWPORT|SCISSOR_BOX|DEPTH_RANGE|BLEND\w*|COLOR_WRITEMASK|SAMPLE_MASK_VALUE)",
    r"glGetObjectParameter\w+\.pname": "GL_OBJECT_.*",
    r"glGetHandleARB\..*": "GL_PROGRAM_OBJECT_ARB",
    r"glCompressed\w+\.(internal)?format": "GL_COMPRESSED_.*",
    r"glTex(Sub)?Image\w+\.type|gl(Readn?|Draw)Pixels\.type|glGetn?TexImage\w*\.type": (
        r"PixelType|GL_(UNSIGNED_\w+_\d\w*|FLOAT_32\w+|HALF_FLOAT)"
    ),
    r"gl\w+\.attachment": "GL_(COLOR_ATTACHMENT[0-2]|(DEPTH|STENCIL|DEPTH_STENCIL)_ATTACHMENT)",
    r"gl(Draw|Read)Buffers?\.(bufs?|src)": "GL_(COLOR_ATTACHMENT[0-3]|NONE|(BACK|FRONT)(_LEFT)?)",
    r"gl(Client)?ActiveTexture\..*|glMultiTexCoord\w+\.(target|texture)": "GL_TEXTURE([0-3]|31)",
    r"gl(Color|SecondaryColor|Vertex|Normal|TexCoord)P(ointer\w*|\d.*)\.type": (
        "VertexAttribPointerType"
    ),
    r"gl(Color|SecondaryColor|VertexAttrib)(Pointer|Format)\.size": "GL_BGRA",
}
# Where a number is as likely as one of the group.
SETTINGS = ("param", "params", "size")

RANGES = {
    r"context\.options": (0, 127),
    r"gl\w+(Pointer\w*|Format)\.size": (1, 4),
    r".*\.(border|stream)": (0, 0),
    r".*\.(level|lod|[xyz]offset|layer|drawbuffer|buf|maskNumber|divisor|base\w+)": (0, 2),
    r".*\.(depth|levels|n|range|instancecount|.*drawcount|[uv]?order|uniformCount)": (1, 4),
    r"gl(Multi)?Draw\w+\.count": (3, 24),
    r".*\.count": (1, 3),
    r"glMap\w+\.[uv]?stride": (3, 12),
    r".*\.(width|height|w|h|(src|dst)[XY]1)": (1, 80),
    r".*\.(size|length|bufSize|imageSize|mapsize|max\w+)": (1, 256),
    r".*\.(\w*[oO]ffset|stride|indirect|(src|dst)[XY]0|angle)": (0, 32),
    r".*\.(mask|ref|pattern)": (0, 255),
}

# The rest have 1. A family of commands that differ only in types shares its weight.
WEIGHTS = {
    "context": 0,
    "glEnable": 40,
    "glDrawArrays|glDrawElements": 15,
    r"gl(Disable|BindBuffer|BindTexture|TexParameteri|PixelStorei|BlitFramebuffer|ReadPixels)": 6,
    r"gl(Multi)?Draw.*|glTex(Sub)?Image.*|glCopy.*|glFramebufferTexture.*|glUniform.*": 3,
    r"gl(Clear|End|EndList|CallList|Viewport|Scissor|PolygonMode|PopAttrib|GenerateMipmap)": 3,
}
WHOLE_WEIGHT = 48


def weight_of(command: Command, family_size: int) -> int:
    weights = (value for name, value in WEIGHTS.items() if re.fullmatch(name, command.name))
    share = 1 if command.name in ("glEnable", "glDisable") else family_size
    return -(-next(weights, 1) * WHOLE_WEIGHT // share)


def usual_range(key: str, parameter: Parameter) -> tuple[int, int]:
    if parameter.base_type == "GLboolean":
        return 0, 1
    default = (-1, 1) if parameter.element in ("FLOAT", "DOUBLE") else (0, 7)
    return next((value for name, value in RANGES.items() if re.fullmatch(name, key)), default)


def describe_value(command: Command, parameter: Parameter) -> dict[str, str]:
    """Fields of a table_parameter. `group` is a pattern."""
    key = f"{command.name}.{parameter.name}"
    least, most = usual_range(key, parameter)
    fields = {"least": str(least), "most": str(most)}
    fields["object_class"] = f"CLASS_{parameter.object_class}"
    group = look_up(GROUPS, key)
    if parameter.base_type == "GLbitfield" and parameter.group:
        fields |= {"choice": "CHOOSE_BITS", "group": parameter.group}
    elif group and parameter.name in SETTINGS:
        fields |= {"choice": "CHOOSE_ONE_OR_NUMBER", "group": group}
    elif group or parameter.base_type == "GLenum" or parameter.group == "InternalFormat":
        fields |= {"choice": "CHOOSE_ONE", "group": group or parameter.group}
    return fields
