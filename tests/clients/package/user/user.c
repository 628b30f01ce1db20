/* An outside program, in C99 and C++ alike. It draws a green triangle over the lower left half of a
 * blue picture, and prints a pixel of each. */
#include <softgl/softgl.h>

#include <stdio.h>
#include <string.h>

/* A name that the library also uses, inside. */
int render_flush;

static void attach(GLuint program, GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void draw(void) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER,
           "#version 330 core\n"
           "void main() {\n"
           "    gl_Position = vec4(gl_VertexID == 1 ? 1 : -1, gl_VertexID == 2 ? 1 : -1, 0, 1);\n"
           "}\n");
    attach(program, GL_FRAGMENT_SHADER,
           "#version 330 core\n"
           "out vec4 pixel;\n"
           "void main() { pixel = vec4(0, 1, 0, 1); }\n");
    glLinkProgram(program);
    glUseProgram(program);

    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

int main(void) {
    unsigned pixels[4][4] = {{0}};
    softgl_context_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.size = sizeof desc;
    desc.width = 4;
    desc.height = 4;
    desc.pixels = pixels;

    softgl_context *context;
    softgl_status status = softgl_create_context(&desc, &context);
    if (status != SOFTGL_OK) {
        fprintf(stderr, "%s\n", softgl_status_string(status));
        return 1;
    }
    softgl_make_current(context);
    draw();
    softgl_destroy_context(context);
    printf("%08x %08x\n", pixels[0][0], pixels[3][3]);
    return 0;
}
