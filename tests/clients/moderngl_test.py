"""Draws textured, instanced quads with moderngl through EGL, and checks every pixel."""
import struct
import unittest

import moderngl

SIDE = 32
CELL = 8

VERTEX_SHADER = """
#version 330 core
in vec2 corner;
in vec2 cell;
in vec3 tint;
out vec2 uv;
flat out vec3 color;
void main() {
    uv = corner;
    color = tint;
    gl_Position = vec4((cell + corner) / 2.0 - 1.0, 0.0, 1.0);
}
"""

FRAGMENT_SHADER = """
#version 330 core
uniform sampler2D image;
in vec2 uv;
flat in vec3 color;
out vec4 pixel;
void main() {
    pixel = vec4(texture(image, uv).rgb * color, 1.0);
}
"""

TEXELS = [(200, 100, 50), (10, 220, 90), (70, 30, 240), (255, 255, 255)]
TINTS = {(0, 0): (1, 1, 1), (2, 0): (1, 0, 0), (1, 2): (0, 1, 1), (3, 3): (1, 0, 1)}
BACKGROUND = (0, 0, 255)


def expected_pixel(x, y):
    tint = TINTS.get((x // CELL, y // CELL))
    if tint is None:
        return BACKGROUND
    texel = TEXELS[y % CELL * 2 // CELL * 2 + x % CELL * 2 // CELL]
    return tuple(channel * factor for channel, factor in zip(texel, tint))


class ModernGLTest(unittest.TestCase):
    def setUp(self):
        self.context = moderngl.create_standalone_context(require=330, backend="egl")
        self.addCleanup(self.context.release)

    def draw(self, framebuffer):
        context = self.context
        texture = context.texture((2, 2), 3, bytes(sum(TEXELS, ())))
        texture.filter = (moderngl.NEAREST, moderngl.NEAREST)
        texture.use()
        program = context.program(vertex_shader=VERTEX_SHADER, fragment_shader=FRAGMENT_SHADER)
        corners = context.buffer(struct.pack("8f", 0, 0, 1, 0, 1, 1, 0, 1))
        instances = context.buffer(
            b"".join(struct.pack("5f", *cell, *tint) for cell, tint in TINTS.items()))
        quads = context.vertex_array(
            program, [(corners, "2f", "corner"), (instances, "2f 3f/i", "cell", "tint")],
            index_buffer=context.buffer(struct.pack("6H", 0, 1, 2, 2, 3, 0)), index_element_size=2)

        framebuffer.use()
        framebuffer.clear(0, 0, 1, 1)
        quads.render(instances=len(TINTS))

    def check(self, framebuffer):
        pixels = framebuffer.read(components=3)
        self.assertEqual(self.context.error, "GL_NO_ERROR")
        for index, pixel in enumerate(struct.iter_unpack("3B", pixels)):
            y, x = divmod(index, SIDE)
            self.assertEqual(pixel, expected_pixel(x, y), f"at ({x}, {y})")

    def test_the_renderer_is_softgl(self):
        self.assertRegex(self.context.info["GL_RENDERER"], "^softgl")

    def test_textured_instances(self):
        framebuffer = self.context.simple_framebuffer((SIDE, SIDE))
        self.draw(framebuffer)
        self.check(framebuffer)

    def test_textured_instances_multisampled(self):
        multisampled = self.context.simple_framebuffer((SIDE, SIDE), samples=4)
        resolved = self.context.simple_framebuffer((SIDE, SIDE))
        self.draw(multisampled)
        self.context.copy_framebuffer(resolved, multisampled)
        self.check(resolved)


if __name__ == "__main__":
    unittest.main()
