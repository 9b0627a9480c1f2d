/* usage: peer TEXT_FILE. For each line of input, parses the text twice and prints the second parse's seconds.
 * The bindings' benchmarks take turns with it. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <time.h>

#include <rhetor.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    static char text[1 << 20];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    rhetor_model *model;
    if (!file || rhetor_model_builtin("text-fast", &model, NULL)) {
        return 1;
    }
    size_t length = fread(text, 1, sizeof text, file);
    while (getchar() != EOF) {
        double start = 0;
        for (int parse = 0; parse < 2; parse++) {
            rhetor_document *document;
            start = now();
            if (rhetor_tree(model, text, length, NULL, &document, NULL)) {
                return 1;
            }
            rhetor_document_free(document);
        }
        printf("%.9f\n", now() - start);
        fflush(stdout);
    }
    return 0;
}
