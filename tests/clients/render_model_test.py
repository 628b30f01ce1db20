"""usage: render_model_test.py PROGRAM

Runs the render_model example on small files, good and bad, and looks at its pictures and messages.
"""
import base64
import json
import struct
import subprocess
import sys
import tempfile
import unittest
import zlib
from pathlib import Path

SIDE = 33
CORNERS = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]
TRIANGLES = [(0, 1, 2), (0, 2, 3)]

# The ways in which editors and shells save one text.
TEXT_FORMS = {
    "CR LF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "byte-order mark": lambda text: "\ufeff" + text,
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "big-endian UTF-16": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "no last newline": lambda text: text.rstrip("\n"),
    "spaces round lines": lambda text: text.replace("\n", " \t\n  "),
    "tabs": lambda text: text.replace(" ", "\t"),
}


def obj_square(scale=1.0, head="", tail="f 1 2 3 4\n"):
    return head + "".join(f"v {x * scale} {y * scale} {z}\n" for x, y, z in CORNERS) + tail


def ply(points, faces):
    head = ["ply", "format ascii 1.0", f"element vertex {len(points)}"]
    head += [f"property float {axis}" for axis in "xyz"]
    head += [f"property uchar {channel}" for channel in ("red", "green", "blue")]
    if faces:
        head += [f"element face {len(faces)}", "property list uchar int vertex_indices"]
    rows = [(*point, 0, 255, 0) for point in points] + [(len(face), *face) for face in faces]
    return "\n".join(head + ["end_header"] + [" ".join(map(str, row)) for row in rows]) + "\n"


def ascii_stl():
    facets = "".join("facet normal 0 0 1\n outer loop\n"
                     + "".join("  vertex %d %d %d\n" % CORNERS[i] for i in corners)
                     + " endloop\nendfacet\n" for corners in TRIANGLES)
    return f"solid square\n{facets}endsolid square\n"


def binary_stl(head):
    return head.ljust(80) + struct.pack("<I", 2) + b"".join(
        struct.pack("<12fH", 0, 0, 1, *sum((CORNERS[i] for i in corners), ()), 0x0a0d)
        for corners in TRIANGLES)


def binary_ply(newline):
    head = ply(CORNERS, TRIANGLES).split("end_header")[0] + "end_header\n"
    return (head.replace("ascii", "binary_little_endian").replace("\n", newline).encode()
            + b"".join(struct.pack("<3f3B", *corner, 0, 255, 0) for corner in CORNERS)
            + b"".join(struct.pack("<B3i", 3, *corners) for corners in TRIANGLES))


def flag_obj(library):
    return obj_square(head=f"mtllib {library}\nusemtl look\nvt 0 0\nvt 0 1\n",
                      tail="f 1/1 2/1 3/2 4/2\n")


def flag_mtl(texture):
    return f"newmtl look\nKd 0 1 0\nmap_Kd {texture}\n"


def red_over_blue_png():
    def chunk(kind, data):
        body = kind + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))
    rows = b"\0\xff\0\0" * 4 + b"\0\0\0\xff" * 4
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 8, 8, 2, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def textured_gltf(nodes):
    def uri(kind, data):
        return f"data:{kind};base64,{base64.b64encode(data).decode()}"
    data = b"".join(struct.pack("<5f", x, y, z, (1 + x) / 2, (1 - y) / 2)
                    for x, y, z in (CORNERS[i] for i in (0, 1, 2, 2, 3, 0)))
    accessor = {"bufferView": 0, "componentType": 5126, "count": 6}
    return json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": nodes,
        "meshes": [{"primitives": [
            {"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
        "textures": [{"source": 0}], "images": [{"uri": uri("image/png", red_over_blue_png())}],
        "accessors": [{**accessor, "type": "VEC3"}, {**accessor, "type": "VEC2", "byteOffset": 12}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data), "byteStride": 20}],
        "buffers": [{"byteLength": len(data), "uri": uri("application/octet-stream", data)}]})


def decode(png):
    """The rows of an RGB picture that has one IDAT chunk, from the top."""
    data = zlib.decompressobj().decompress(png[png.index(b"IDAT") + 4:])
    rows = [[0] * (3 * SIDE + 3)]
    for start in range(0, len(data), 3 * SIDE + 1):
        row, above = [0, 0, 0], rows[-1]
        for i, byte in enumerate(data[start + 1:start + 3 * SIDE + 1]):
            left, up, corner = row[i], above[i + 3], above[i]
            paeth = min(left, up, corner, key=lambda near: abs(left + up - corner - near))
            row.append((byte + (0, left, up, (left + up) // 2, paeth)[data[start]]) % 256)
        rows.append(row)
    return [[tuple(row[i:i + 3]) for i in range(3, len(row), 3)] for row in rows[1:]]


def hue(pixel):
    return "grey" if max(pixel) - min(pixel) < 40 else "rgb"[pixel.index(max(pixel))]


class RenderModelTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *arguments):
        return subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True,
                              text=True, errors="replace")

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)

    def render(self, name, content, *options, warning=""):
        self.write(name, content)
        done = self.run_program(name, "-o", "out.png", "-s", f"{SIDE}x{SIDE}", "-a", "0", "-e", "0",
                                *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stderr, warning or "^$")
        return decode((self.folder / "out.png").read_bytes())

    def assert_halves(self, picture, top, bottom):
        self.assertEqual((hue(picture[9][16]), hue(picture[23][16])), (top, bottom))

    def assert_refused(self, arguments, words):
        done = self.run_program(*arguments)
        self.assertEqual(done.returncode, 1)
        self.assertIn(words, done.stderr)
        self.assertFalse((self.folder / "out.png").exists())

    def test_a_model_is_framed_with_a_margin(self):
        row = self.render("square.obj", obj_square())[16]
        self.assertEqual([hue(row[x]) for x in (1, 4, 28, 31)], ["grey", "r", "r", "grey"])

    def test_scale_and_winding_do_not_change_the_picture(self):
        plain = self.render("square.obj", obj_square())
        for text in (obj_square(1e30), obj_square(1e-30), obj_square(tail="f 1 4 3 2\n"),
                     obj_square(tail="f 1 2 3 4\nv nan 0 0\nf 1 2 5\n")):
            with self.subTest(text):
                self.assertEqual(self.render("other.obj", text), plain)

    def test_vertex_colours_show_on_faces_and_on_points(self):
        face = "\ufeff" + ply(CORNERS, [(0, 1, 2, 3)])
        self.assert_halves(self.render("face.ply", face), "g", "g")
        cloud = [(x, y, 0) for x in range(60) for y in range(60)]
        self.assert_halves(self.render("cloud.ply", ply(cloud, [])), "g", "g")

    def test_materials_and_their_texture_files_show(self):
        model = flag_obj("look.mtl")
        self.write("look.mtl", flag_mtl("C:\\art\\flag.png"))
        self.assert_halves(self.render("flag.obj", model, warning="flag.png"), "g", "g")
        (self.folder / "flag.png").write_bytes(red_over_blue_png())
        self.assert_halves(self.render("flag.obj", model), "r", "b")

    def test_each_text_format_may_be_saved_in_any_form(self):
        self.write("flag.png", red_over_blue_png())
        texts = {"a.obj": flag_obj("look.mtl"), "a.ply": ply(CORNERS, TRIANGLES),
                 "a.stl": ascii_stl(), "a.gltf": textured_gltf([{"mesh": 0}])}
        for name, text in texts.items():
            self.write("look.mtl", flag_mtl("flag.png"))
            plain = self.render(name, text)
            for form, save in TEXT_FORMS.items():
                with self.subTest(name=name, form=form):
                    self.write("look.mtl", save(flag_mtl("flag.png")))
                    self.assertEqual(self.render(name.upper(), save(text)), plain)

    def test_no_break_spaces_separate_numbers(self):
        for name, text in (("a.obj", obj_square()), ("a.ply", ply(CORNERS, TRIANGLES))):
            self.assertEqual(self.render(name, text.replace(" ", "\xa0")), self.render(name, text))

    def test_binary_files_are_not_taken_for_text(self):
        plain = self.render("a.stl", ascii_stl())
        self.assertEqual(self.render("b.STL", binary_stl(b"solid square\r\n")), plain)
        plain = self.render("a.ply", ply(CORNERS, TRIANGLES))
        for newline in ("\n", "\r\n"):
            self.assertEqual(self.render("b.ply", binary_ply(newline)), plain)

    def test_files_are_found_by_the_names_of_other_machines(self):
        # The material library and the texture: each as it is named, then as it is on the disk.
        for number, (library, library_file, texture, texture_file) in enumerate([
                ("mes matériaux.mtl", "mes matériaux.mtl", "île de Ré.png", "île de Ré.png"),
                (".\\looks\\a.mtl", "looks/a.mtl", "..\\maps\\a.png", "maps/a.png"),
                ("looks/a.mtl", "looks/a.mtl", "a.png", "looks/a.png"),
                ("looks/a.mtl", "looks/a.mtl", "a.png", "a.png"),
                ("C:\\Me\\a.mtl", "a.mtl", "C:\\Me\\maps\\a.png", "maps/a.png"),
                ("/home/me/a.mtl", "a.mtl", "/home/me/a.png", "a.png"),
                ("a.mtl", "A.MTL", "Maps\\a.png", "maps/A.PNG"),
                ('"a b.mtl"', "a b.mtl", '"a b.png"', "a b.png"),
                ("a.mtl", "a.mtl", "caf%C3%A9%20noir.png", "café noir.png"),
                ("a.mtl", "a.mtl", "100%20.png", "100%20.png"),
                ("a.mtl", "a.mtl", "café.png", "cafe\u0301.png"),
                ("a.mtl", "a.mtl", "caf\udce9.png", "café.png"),
                ("a.mtl", "a.mtl", "旗.png", "旗.png")]):
            with self.subTest(library=library, texture=ascii(texture)):
                folder = f"modèle {number}"
                self.write(f"{folder}/{library_file}",
                           flag_mtl(texture).encode(errors="surrogateescape"))
                self.write(f"{folder}/{texture_file}", red_over_blue_png())
                self.assert_halves(self.render(f"{folder}/été 1.OBJ", flag_obj(library)), "r", "b")

    def test_what_is_missing_is_named_and_never_guessed(self):
        self.render("a.obj", flag_obj("look.mtl"), warning="material file look.mtl")
        self.write("look.mtl", "")
        self.render("a.obj", flag_obj("look.mtl"), warning="material look")
        for name in ("Flag.png", "FLAG.png", "海.png"):
            self.write(name, red_over_blue_png())
        self.write("note.png", "This is not a picture.")
        for name in ("flag.png", "旗.png", "note.png"):
            self.write("look.mtl", flag_mtl(name))
            picture = self.render("a.obj", flag_obj("look.mtl"), warning=f"the texture {name}")
            self.assert_halves(picture, "g", "g")

    def test_embedded_textures_show_and_nodes_transform(self):
        self.assert_halves(self.render("flag.gltf", textured_gltf([{"mesh": 0}])), "r", "b")
        turned = [{"rotation": [0, 0, 1, 0], "children": [1]},
                  {"mesh": 0, "translation": [1e9, 0, 0]}]
        self.assert_halves(self.render("turned.gltf", textured_gltf(turned)), "b", "r")

    def test_z_may_be_up(self):
        standing = "".join(f"v {x} 0 {y}\n" for x, y, _ in CORNERS) + "f 1 2 3 4\n"
        self.assertEqual(self.render("z.obj", standing, "--up", "z"),
                         self.render("y.obj", obj_square()))

    def test_bad_files_are_named_with_their_cause(self):
        self.assert_refused(["none.obj", "-o", "out.png"], "none.obj: No such file")
        self.assert_refused([".", "-o", "out.png"], "Is a directory")
        for name, content, words in [("empty.obj", "", "it is empty"),
                                     ("noise.glb", "not a model at all", "cannot read noise.glb"),
                                     ("far.ply", ply(CORNERS, [(0, 1, 2, 9)]), "vertex 9"),
                                     ("note.obj", "# There are no vertices here.\n", "note.obj")]:
            (self.folder / name).write_text(content)
            self.assert_refused([name, "-o", "out.png"], words)
        self.write("word.ply", ply([*CORNERS, ("one", 0, 0)], TRIANGLES))
        self.assert_refused(["word.ply", "-o", "out.png"], "line 17 has something other")
        self.write("word.obj", "v one 0 0\n" + obj_square(tail="v 2 2 2\nf 2 3 4 5\n"))
        self.assert_refused(["word.obj", "-o", "out.png"], "line 1 has something other")
        self.write("short.ply", ply(CORNERS, TRIANGLES).removesuffix("3 0 2 3\n"))
        self.assert_refused(["short.ply", "-o", "out.png"], "cut short, with 5 of its 6 rows")
        self.write("wide.obj", obj_square().encode("utf-16")[:-1])
        self.assert_refused(["wide.obj", "-o", "out.png"], "UTF-16")

    def test_bad_options_are_named(self):
        (self.folder / "a.obj").write_text(obj_square())
        self.assertIn("--size", self.run_program("--help").stdout)
        self.assert_refused([], "one model file")
        self.assert_refused(["a.obj"], "-o OUT.png")
        self.assert_refused(["a.obj", "-o", "./a.obj"], "overwrite")
        self.assert_refused(["a.obj", "-s", "9x9", "-o", "none/out.png"], "cannot write none/")
        self.assert_refused(["a.obj", "-s", "9x9", "-o", "/dev/full"], "No space left")
        for option, value in [("-s", "0x5"), ("-s", "640"), ("-s", "9x99999"), ("-a", "nan"),
                              ("-a", "left"), ("-e", "91"), ("-u", "x")]:
            self.assert_refused(["a.obj", "-o", "out.png", option, value], f"'{value}'")


if __name__ == "__main__":
    PROGRAM = Path(sys.argv.pop(1)).resolve()
    unittest.main()
