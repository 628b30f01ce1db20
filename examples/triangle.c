/* A first triangle: a whole softgl program, from context to PNG file.
 *
 *     cc triangle.c $(pkg-config --cflags --libs softgl stb) && ./a.out triangle.png */
#include <softgl/softgl.h>
#include <stb_image_write.h>

#include <stdio.h>

enum {
    WIDTH = 960,
    HEIGHT = 540
};

static const char vertex_source[] = "#version 330 core\n"
                                    "layout(location = 0) in vec2 position;\n"
                                    "layout(location = 1) in vec3 color;\n"
                                    "out vec3 blend;\n"
                                    "void main() {\n"
                                    "    blend = color;\n"
                                    "    gl_Position = vec4(position, 0.0, 1.0);\n"
                                    "}\n";

/* Colours mix as light does, and are then encoded for the screen. */
static const char fragment_source[] = "#version 330 core\n"
                                      "in vec3 blend;\n"
                                      "out vec4 pixel;\n"
                                      "void main() {\n"
                                      "    pixel = vec4(pow(blend, vec3(1.0 / 2.2)), 1.0);\n"
                                      "}\n";

static void attach_shader(GLuint program, GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void draw_triangle(void) {
    static const float vertices[3][5] = {
        {-0.47F, -0.72F, 1.00F, 0.04F, 0.10F},
        {0.47F, -0.72F, 0.01F, 0.35F, 1.00F},
        {0.00F, 0.72F, 1.00F, 0.70F, 0.02F},
    };
    static const GLubyte indices[] = {0, 1, 2};

    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex_source);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
    glLinkProgram(program);
    glUseProgram(program);

    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);

    GLuint buffers[2];
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, sizeof vertices[0], NULL);
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, sizeof vertices[0], (void *)sizeof(float[2]));
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);

    glClearColor(0.07F, 0.08F, 0.12F, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, NULL);
}

int main(int argc, char **argv) {
    if (argc != 2 || argv[1][0] == '-') {
        fprintf(stderr, "usage: triangle OUT.png\n");
        return 2;
    }

    softgl_context_desc desc = {
        .size = sizeof desc, .width = WIDTH, .height = HEIGHT, .samples = 4};
    softgl_context *context;
    softgl_status status = softgl_create_context(&desc, &context);
    if (status != SOFTGL_OK) {
        fprintf(stderr, "triangle: %s\n", softgl_status_string(status));
        return 1;
    }
    softgl_make_current(context);

    static GLubyte pixels[HEIGHT][WIDTH][4];
    draw_triangle();
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    softgl_destroy_context(context);

    /* OpenGL's first row is the bottom one. */
    stbi_flip_vertically_on_write(1);
    if (!stbi_write_png(argv[1], WIDTH, HEIGHT, 4, pixels, 0)) {
        perror(argv[1]);
        return 1;
    }
    return 0;
}
