/* Many inputs in one call. */
#include "check.h"

static void a_failed_input_leaves_the_others_their_trees(void) {
    const rhetor_str texts[] = {STR("We hid because it hailed."), STR("bad \xff"), {NULL, 0}, {NULL, 3}};
    rhetor_model *model;
    rhetor_document *trees[4];
    rhetor_error *errors[4];
    size_t count;
    CHECK(rhetor_model_builtin("text", &model, &error) == RHETOR_OK);
    REFUSED(rhetor_tree_batch(model, texts, 4, 0, NULL, trees, NULL, &error), RHETOR_ERROR_ARGUMENT,
            "threads is 0");
    CHECK(trees[0] == NULL && trees[3] == NULL);
    REFUSED(rhetor_tree_batch(model, texts, 4, 1, NULL, NULL, NULL, &error), RHETOR_ERROR_ARGUMENT,
            "out is NULL");
    CHECK(rhetor_tree_batch(model, NULL, 0, 2, NULL, NULL, NULL, &error) == RHETOR_OK);
    REFUSED(rhetor_tree_batch(model, texts, 4, 3, NULL, trees, errors, &error), RHETOR_ERROR_ENCODING,
            "input 1: invalid UTF-8");
    CHECK(strcmp(rhetor_document_nodes(trees[0], &count)->relation, "causal-cause") == 0 && count == 1);
    CHECK(trees[1] == NULL && trees[2] != NULL && errors[0] == NULL && errors[2] == NULL);
    CHECK(rhetor_error_status(errors[3]) == RHETOR_ERROR_ARGUMENT);
    for (int at = 0; at < 4; at++) {
        rhetor_document_free(trees[at]);
        rhetor_error_free(errors[at]);
    }
    rhetor_model_free(model);
}

static void threads_do_not_change_the_results(void) {
    const rhetor_str chats[] = {STR("ann: tea?\nbo: no"), STR("cy: hi"), STR("di: ok?\ned: yes\ndi: good")};
    rhetor_model *model;
    rhetor_buffer *together[3], *alone;
    CHECK(rhetor_model_builtin("chat", &model, &error) == RHETOR_OK);
    CHECK(rhetor_run_batch(model, RHETOR_JOB_GRAPH, chats, 3, RHETOR_FORMAT_TRANSCRIPT, RHETOR_FORMAT_JSON, 2,
                           NULL, together, NULL, &error) == RHETOR_OK);
    for (int at = 0; at < 3; at++) {
        CHECK(rhetor_run(model, RHETOR_JOB_GRAPH, chats[at].data, chats[at].length, RHETOR_FORMAT_TRANSCRIPT,
                         RHETOR_FORMAT_JSON, NULL, &alone, &error) == RHETOR_OK);
        CHECK(strcmp(rhetor_buffer_text(together[at], NULL), rhetor_buffer_text(alone, NULL)) == 0);
        rhetor_buffer_free(together[at]);
        rhetor_buffer_free(alone);
    }
    rhetor_model_free(model);
}

int main(void) {
    a_failed_input_leaves_the_others_their_trees();
    threads_do_not_change_the_results();
    return summary();
}
