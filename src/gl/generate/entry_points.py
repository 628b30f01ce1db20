"""Writes the entry points. gl/entry/gate.h says what a gate is.

The commands of a family pass their arguments to one function that does the rest, which keeps each
of them to a few instructions. Only a family that is inline, for speed, is written out every time.
"""

import re

from implementations import Implementation
from recording import (
    ALLOWED_BETWEEN_BEGIN_AND_END,
    is_forbidden_in_lists,
    is_recorded,
    opcode,
    packed_arguments,
)
from registry import APIS, signature

# Every function runs in softgl's floating-point mode, except for these, which programs call for
# each draw or vertex. They compute nothing, or set the mode only where they do.
RUNS_IN_CALLERS_MODE = re.compile(
    r"gl_(multi_)?draw_(range_)?(arrays|elements).*|gl_set_(program_)?uniform"
    r"|gl_set_(packed_|double_)?(conventional|coordinates|attribute)"
    r"|gl_(begin|end|get_error|active_texture|bind_vertex_array|matrix_mode|(push|pop)_matrix)"
    r"|gl_(en|dis)able_(vertex_attrib_array|client_state)|gl_(?!get).*_pointer(_ext)?"
    r"|gl_(blend_(func|equation).*|depth_(func|mask)|color_mask|cull_face|front_face)"
    r"|gl_(bind_(buffer.*|texture|sampler)|use_program|buffer_sub_data)"
)


def gate_of(implementation: Implementation) -> list[str]:
    gate = [api.name for api in APIS if api not in implementation.command.apis]
    if not ALLOWED_BETWEEN_BEGIN_AND_END.fullmatch(implementation.function.name):
        gate.append("BEGUN")
    if is_recorded(implementation) or is_forbidden_in_lists(implementation):
        gate.append("COMPILING")
    return gate


def indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def definition(heading: str, body: list[str]) -> str:
    return "\n".join([f"{heading} {{", *indented(body), "}", ""])


def execution(implementation: Implementation, arguments: list[str]) -> list[str]:
    function = implementation.function
    call = function.call(arguments) + ";"
    lines = [call if implementation.command.result == "void" else f"result = {call}"]
    if not RUNS_IN_CALLERS_MODE.fullmatch(function.name):
        pair = ("lock", "unlock") if function.locks else ("enter_float_mode", "leave_float_mode")
    elif function.locks:
        pair = ("lock_only", "unlock_only")
    else:
        return lines
    return [f"gl_{pair[0]}(context);", *lines, f"gl_{pair[1]}(context);"]


def gated_body(implementation: Implementation, name: str, arguments: list[str]) -> list[str]:
    gate = " | ".join(f"GL_GATE_{each}" for each in gate_of(implementation)) or "0"
    selector = f"{gate} | {opcode(implementation)} << GL_OPCODE_SHIFT"
    diversion = f"gl_divert({', '.join([selector, *packed_arguments(implementation, arguments)])});"
    lines = [
        f"gl_context *context = gl_enter({name});",
        f"if (gl_passes(context, {gate})) {{",
        *indented(execution(implementation, arguments)),
        "} else {",
        f"    {diversion}" if is_recorded(implementation) else f"    gl_refuse({gate});",
        "}",
    ]
    result = implementation.command.result
    return lines if result == "void" else [f"{result} result = 0;", *lines, "return result;"]


def shared_name(implementation: Implementation) -> str:
    apis = [api.name.lower() for api in APIS if api in implementation.command.apis]
    return "_".join([implementation.function.name.removeprefix("gl_"), "in", *apis])


def shared_part(implementation: Implementation) -> str:
    parameters = implementation.function.parameters
    declarations = [*(each.declaration for each in parameters), "const char *call"]
    heading = signature("GL_SHARED_PART void", shared_name(implementation), declarations)
    body = gated_body(implementation, "call", [each.name for each in parameters])
    return definition(heading, body)


def has_shared_part(implementation: Implementation) -> bool:
    function = implementation.function
    is_fast = function.is_inline and "GLSL_DOUBLE" not in "".join(implementation.arguments)
    return function.header is not None and not is_fast


def entry_point(implementation: Implementation) -> str:
    command = implementation.command
    name = f'"{command.name}"'
    if has_shared_part(implementation):
        body = [f"{shared_name(implementation)}({', '.join([*implementation.arguments, name])});"]
    else:
        body = gated_body(implementation, name, implementation.arguments)
    return definition(command.signature("softgl_" + command.name), body)


def includes(found: list[Implementation], *further: str) -> str:
    headers = {each.function.header for each in found if each.function.header} | set(further)
    return "".join(f'#include "{header}"\n' for header in sorted(headers))


def entry_points(found: list[Implementation]) -> str:
    shared = {shared_name(each): shared_part(each) for each in found if has_shared_part(each)}
    parts = [includes(found, "gl/entry/gate.h", "gl/entry/opcodes.h"), *shared.values()]
    return "\n".join([*parts, *(entry_point(each) for each in found)])
