/* Prints the discourse tree of its argument, then the unit at the head of that tree. */
#include <stdio.h>
#include <string.h>

#include <rhetor.h>

int main(int argc, char **argv) {
    const char *text = argc > 1 ? argv[1] : "We stayed in because it snowed.";
    rhetor_model *model = NULL;
    rhetor_document *document = NULL;
    rhetor_buffer *outline = NULL;
    rhetor_error *error = NULL;

    int failed = rhetor_model_builtin("text", &model, &error) ||
                 rhetor_tree(model, text, strlen(text), NULL, &document, &error) ||
                 rhetor_document_write(document, RHETOR_FORMAT_OUTLINE, NULL, &outline, &error);
    if (failed) {
        fprintf(stderr, "%s\n", rhetor_error_message(error));
    } else {
        size_t count;
        const rhetor_node *nodes = rhetor_document_nodes(document, &count);
        fputs(rhetor_buffer_text(outline, NULL), stdout);
        if (count > 0) {
            rhetor_edu head = rhetor_document_edus(document, NULL)[nodes[count - 1].head];
            printf("head: %.*s\n", (int)(head.end - head.start), text + head.start);
        }
    }

    rhetor_error_free(error);
    rhetor_buffer_free(outline);
    rhetor_document_free(document);
    rhetor_model_free(model);
    return failed;
}
