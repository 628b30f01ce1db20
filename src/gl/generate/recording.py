"""Writes what display lists need to know of each function: see gl/legacy/list/call.h."""

import re
from typing import Optional

from implementations import Implementation
from registry import Parameter

# Section 10.7.5 of OpenGL 4.6 compatibility, by function.
ALLOWED_BETWEEN_BEGIN_AND_END = re.compile(
    r"gl_set_(packed_|double_)?(conventional|coordinates|attribute)"
    r"|gl_(set_material|array_element|evaluate|eval_point_?\d|call_lists?|end)"
)

# Section 21.4.1, by command. No command that has a result is compiled either.
EXECUTED_AT_ONCE = re.compile(
    r"gl(Gen|Get|Delete|Debug|Object|Framebuffer|Renderbuffer|Invalidate|TexStorage|TexBuffer"
    r"|Buffer|BindBuffer|BindVertex|BindFrag|BindAttrib|PixelStore|Readn?Pixels|Flush|Shader).*"
    r"|gl.*(Pointer|ClientState|ClientAttrib|VertexAttribArray|DebugGroup|Shader|Multisample).*"
    r"|gl(New|End)List|gl(Feedback|Select)Buffer|glClientActiveTexture|glInterleavedArrays"
    r"|gl(Bind|Blit)(Frame|Render)buffer.*|glCopyBufferSubData|glMemoryBarrier|glFinish"
    r"|glVertexAttrib([IL]?Format|Binding)|glVertexBindingDivisor|glPrimitiveRestartIndex"
    r"|gl(Link|Validate)Program.*|glProgramBinary|glBindProgramPipeline|glAttachObject.*"
    r"|glTransformFeedbackVaryings|glDiscardFramebuffer.*"
)
FORBIDDEN_IN_LISTS = re.compile(r"gl(Multi)?Draw(Arrays|Elements)(Instanced|Indirect).*")

# What clang-tidy would say of any switch that is really a table.
TABLE_CHECKS = "readability-function-size,bugprone-branch-clone"


def copying(*sizes: str) -> str:
    """Records a call with so many bytes from behind each of its pointers."""
    return f"gl_record_copying(context, call, (const int64_t[]){{{{{', '.join(sizes)}}}}})"


def image(extent: str, target: str = "{target}") -> str:
    return f"gl_record_image(context, call, {target}, {extent}, {{format}}, {{type}})"


def blocks(extent: str, internal_format: str) -> str:
    return f"gl_record_blocks(context, call, {{target}}, {extent}, {internal_format})"


def attribute(location: str, size: str = "{size}", reading: str = "{reading}") -> str:
    return f"gl_record_attribute(context, call, {location}, {size}, {{type}}, {reading})"


def elements(count: str, base_vertex: str, draw_count: str = "1") -> str:
    indices = "&(const void *){{{indices}}}" if draw_count == "1" else "{indices}"
    arguments = f"{{mode}}, {count}, {{type}}, {indices}, {draw_count}, {base_vertex}"
    return f"gl_record_elements(context, {arguments})"


def ranged(recording: str) -> str:
    return f"gl_record_index_range(context, {{start}}, {{end}}) ? {recording} : (void)0"


def address(name: str) -> str:
    return f"&(GLint){{{{{{{name}}}}}}}"


EXTENTS = {
    "1D": "1, (gl_extent){{{width}, 1, 1}}",
    "2D": "2, (gl_extent){{{width}, {height}, 1}}",
    "3D": "3, (gl_extent){{{width}, {height}, {depth}}}",
}
TYPED = "gl_type_size({type})"

# How to record a command, or a family's function, where its arguments alone will not do. Names in
# braces are its parameters.
RECORDERS = {
    "glBegin": "gl_record_begin(context, call, {mode})",
    "glEnd": "gl_record_end(context, call)",
    "gl_set_conventional": attribute("{attribute}"),
    "gl_set_coordinates": attribute("gl_coordinates_location({attribute})"),
    "gl_set_attribute": attribute("gl_generic_location({index})"),
    "gl_set_packed_conventional": (
        "gl_record_packed(context, call, {attribute}, {size}, {type}, {reading})"
    ),
    "gl_set_packed_coordinates": (
        "gl_record_packed(context, call, gl_coordinates_location({attribute}), {size}, {type}, "
        "{reading})"
    ),
    "gl_set_packed_attribute": (
        "gl_record_packed(context, call, gl_generic_location({index}), {size}, {type}, "
        "{is_normalized} ? GL_READ_NORMALIZED : GL_READ_SCALED)"
    ),
    "glArrayElement": "gl_record_array_element(context, {i})",
    "glDrawArrays": (
        f"gl_record_arrays(context, {{mode}}, {address('first')}, {address('count')}, 1)"
    ),
    "glMultiDrawArrays": "gl_record_arrays(context, {mode}, {first}, {count}, {drawcount})",
    "glDrawElements": elements(address("count"), "NULL"),
    "glDrawElementsBaseVertex": elements(address("count"), address("basevertex")),
    "glDrawRangeElements": ranged(elements(address("count"), "NULL")),
    "glDrawRangeElementsBaseVertex": ranged(elements(address("count"), address("basevertex"))),
    "glMultiDrawElements": elements("{count}", "NULL", "{drawcount}"),
    "glMultiDrawElementsBaseVertex": elements("{count}", "{basevertex}", "{drawcount}"),
    **{f"glTex(Sub)?Image{name}": image(extent) for name, extent in EXTENTS.items()},
    **{
        f"glCompressedTex{kind}Image{name}": blocks(extent, internal_format)
        for name, extent in EXTENTS.items()
        for kind, internal_format in [("", "{internalformat}"), ("Sub", "{format}")]
    },
    "glDrawPixels": image(EXTENTS["2D"], "GL_NONE"),
    "glBitmap": "gl_record_bitmap(context, call, {width}, {height})",
    "glPolygonStipple": "gl_record_bitmap(context, call, GL_STIPPLE_SIDE, GL_STIPPLE_SIDE)",
    "glPixelMap(f|ui)v": "gl_record_table(context, call, {mapsize}, 4)",
    "glPixelMapusv": "gl_record_table(context, call, {mapsize}, 2)",
    "gl_set_(program_)?uniform": copying("gl_shape_size({shape}) * {count}"),
    "gl_set_double_attribute": copying("8LL * {size}"),
    "gl_(set_raster_position|set_window_position|evaluate)": copying(f"{TYPED} * {{size}}"),
    "gl_draw_rectangle": copying(f"2 * {TYPED}", f"2 * {TYPED}"),
    "gl_set_(light|light_model|material|fog|texture_environment|generator)": (
        copying(f"{TYPED} * ({{is_vector}} ? gl_parameter_length({{pname}}) : 1)")
    ),
    r"gl(Tex|Sampler|Point|Patch)Parameter\w+v": copying("4 * gl_parameter_length({pname})"),
    "glClearBuffer(f|i|ui)v": copying("4 * gl_parameter_length({buffer})"),
    "glCallLists": copying(f"{TYPED} * {{n}}"),
    "gl(Load|Mult)(Transpose)?Matrixf": copying("64"),
    "gl(Load|Mult)(Transpose)?Matrixd": copying("128"),
    "glClipPlane": copying("32"),
    "gl(Scissor|Viewport)Indexedf?v": copying("16"),
    "gl(Scissor|Viewport|DepthRange)Arrayv": copying("16LL * {count}"),
    "glDrawBuffers": copying("4LL * {n}"),
    "glPrioritizeTextures": copying("4LL * {n}", "4LL * {n}"),
    "glUniformSubroutinesuiv": copying("4LL * {count}"),
    **{
        f"glMap{dimensions}{suffix}": copying(f"{size} * gl_map_span({{target}}, {layout})")
        for suffix, size in [("f", 4), ("d", 8)]
        for dimensions, layout in [
            (1, "(gl_map_layout){{1, {{{stride}}}, {{{order}}}}}"),
            (2, "(gl_map_layout){{2, {{{ustride}, {vstride}}}, {{{uorder}, {vorder}}}}}"),
        ]
    },
}


def is_forbidden_in_lists(implementation: Implementation) -> bool:
    return bool(FORBIDDEN_IN_LISTS.fullmatch(implementation.command.name))


def is_recorded(implementation: Implementation) -> bool:
    command = implementation.command
    is_immediate = command.result != "void" or EXECUTED_AT_ONCE.fullmatch(command.name)
    is_compatible = any(api.profile == "compatibility" for api in command.apis)
    return is_compatible and not is_immediate and not is_forbidden_in_lists(implementation)


def opcode(implementation: Implementation) -> str:
    return "GL_CALL_" + implementation.function.name.removeprefix("gl_").upper()


def type_of(parameter: Parameter) -> str:
    return parameter.declaration.removesuffix(parameter.name).strip()


def is_float(parameter: Parameter) -> bool:
    """A float travels as its bits, for making it a double would compute in the caller's mode."""
    return type_of(parameter) in ("GLfloat", "GLclampf")


def packed_arguments(implementation: Implementation, arguments: list[str]) -> list[str]:
    pairs = zip(implementation.function.parameters, arguments)
    return [f"base_float_bits({text})" if is_float(each) else text for each, text in pairs]


def kind_of(parameter: Parameter) -> str:
    """How it passes through `...`, as gl_call_traits spells it."""
    name = type_of(parameter)
    if parameter.is_pointer or name == "GLsync":
        return "p"
    if name in ("GLdouble", "GLclampd"):
        return "f"
    return "l" if name.endswith(("64", "ptr")) else "i"


def unpacked_arguments(implementation: Implementation) -> dict[str, str]:
    arguments = {}
    for index, each in enumerate(implementation.function.parameters):
        member = {"p": "pointer", "f": "real"}.get(kind_of(each), "integer")
        held = f"arguments[{index}].{member}"
        arguments[each.name] = (
            f"base_bits_float((uint32_t){held})" if is_float(each) else f"({type_of(each)}){held}"
        )
    return arguments


def recorder(implementation: Implementation) -> Optional[str]:
    function = implementation.function
    name = function.name if function.header else implementation.command.name
    for pattern, template in RECORDERS.items():
        if re.fullmatch(pattern, name):
            return template.format(**unpacked_arguments(implementation))
    if any(each.is_pointer for each in function.parameters):
        raise SystemExit(f"{name} takes a pointer: add it to RECORDERS or EXECUTED_AT_ONCE")
    return None


def traits_row(implementation: Implementation) -> str:
    function = implementation.function
    kinds = "".join(kind_of(each) for each in function.parameters)
    flags = [function.locks, bool(ALLOWED_BETWEEN_BEGIN_AND_END.fullmatch(function.name))]
    values = ", ".join(str(each).lower() for each in flags)
    return f'    [{opcode(implementation)}] = {{"{kinds}", {values}}},'


def switch(name: str, statements: dict[str, str], default: str) -> list[str]:
    lines = [
        f"void {name}(gl_context *context, const gl_call *call) {{",
        "    const gl_argument *arguments = call->arguments;",
        "    switch (call->opcode) {",
    ]
    for case, statement in statements.items():
        lines += [f"    case {case}:", f"        {statement};", "        break;"]
    return [*lines, "    default:", f"        {default};", "    }", "}"]


def recorded_calls(found: list[Implementation]) -> dict[str, Implementation]:
    return {opcode(each): each for each in found if is_recorded(each)}


def opcodes(found: list[Implementation]) -> str:
    rows = "".join(f"    {name},\n" for name in recorded_calls(found))
    return f"#pragma once\n\nenum {{\n{rows}}};\n"


def calls(found: list[Implementation]) -> str:
    recorded = recorded_calls(found)
    replays = {
        name: each.function.call(list(unpacked_arguments(each).values()))
        for name, each in recorded.items()
    }
    recorders = {name: text for name, each in recorded.items() if (text := recorder(each))}
    lines = [
        "const gl_call_traits gl_calls[] = {",
        *(traits_row(each) for each in recorded.values()),
        "};",
        "",
        f"/* NOLINTBEGIN({TABLE_CHECKS}) */",
        *switch("gl_call_function", replays, "break"),
        "",
        *switch("gl_call_recorder", recorders, "gl_record(context, call)"),
        f"/* NOLINTEND({TABLE_CHECKS}) */",
    ]
    return "\n".join(lines) + "\n"
