"""Draws with moderngl, and gets colour and depth as NumPy arrays, as a simulator's camera would.

    softgl-run python3 numpy_array.py OUT.npz
"""
import argparse

import moderngl  # type: ignore
import numpy as np
from numpy.typing import NDArray

WIDTH, HEIGHT = 320, 240

VERTEX_SHADER = """
#version 330 core
in vec3 position;
in vec3 color;
out vec3 blend;
void main() {
    blend = color;
    gl_Position = vec4(position, 1.0);
}
"""

FRAGMENT_SHADER = """
#version 330 core
in vec3 blend;
out vec4 pixel;
void main() {
    pixel = vec4(blend, 1.0);
}
"""

# Each row is x, y, z, red, green, blue.
TRIANGLE = np.array([[-0.8, -0.8, -0.5, 1, 0, 0],
                     [0.8, -0.8, -0.5, 0, 1, 0],
                     [0.0, 0.8, 0.5, 0, 0, 1]], dtype=np.float32)


def render(vertices: NDArray[np.float32]) -> tuple[NDArray[np.uint8], NDArray[np.float32]]:
    """Returns RGB and depth (0 is near, 1 is far), indexed by row from the top, then column."""
    context = moderngl.create_standalone_context(require=330, backend="egl")
    print(f"Drawing on {context.info['GL_RENDERER']}")
    program = context.program(vertex_shader=VERTEX_SHADER, fragment_shader=FRAGMENT_SHADER)
    mesh = context.vertex_array(program, [(context.buffer(vertices), "3f 3f", "position", "color")])

    framebuffer = context.simple_framebuffer((WIDTH, HEIGHT))
    framebuffer.use()
    framebuffer.clear()
    context.enable(moderngl.DEPTH_TEST)
    mesh.render()

    color = np.empty((HEIGHT, WIDTH, 3), np.uint8)
    depth = np.empty((HEIGHT, WIDTH), np.float32)
    framebuffer.read_into(color, components=3)
    framebuffer.read_into(depth, components=1, attachment=-1, dtype="f4")
    context.release()
    # OpenGL's first row is the bottom one.
    return color[::-1], depth[::-1]


def main() -> None:
    parser = argparse.ArgumentParser(description="Saves a triangle's colour and depth as arrays.")
    parser.add_argument("output", metavar="OUT.npz")
    output = parser.parse_args().output

    color, depth = render(TRIANGLE)
    print(f"The triangle covers {np.count_nonzero(depth < 1)} of {depth.size} pixels")
    np.savez_compressed(output, color=color, depth=depth)


if __name__ == "__main__":
    main()
