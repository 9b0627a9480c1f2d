/* The graph job through the C ABI. */
#include "check.h"

static const rhetor_message MESSAGES[] = {
    {STR("ann"), STR("any rope?"), 60.0, 1},
    {STR("bo"), STR("I have none because I sold it."), 0.0, 0},
};

static void messages_go_in_as_structs(const rhetor_model *model) {
    const rhetor_link known = {0, 1, NULL, 0.0f}, stray = {0, 2, "Comment", 0.0f};
    rhetor_options *options = rhetor_options_new();
    rhetor_graph *graph;
    size_t count;

    CHECK(rhetor_options_set_units(options, RHETOR_UNITS_EDUS, &error) == RHETOR_OK);
    CHECK(rhetor_options_set_domain(options, "stac", &error) == RHETOR_OK);
    CHECK(rhetor_graph_from_messages(model, MESSAGES, 2, &known, 1, options, &graph, &error) == RHETOR_OK);
    const rhetor_unit *units = rhetor_graph_units(graph, &count);
    CHECK(count == 3 && units[2].message == 1 && units[2].start == 12 && units[2].conversation == 0);
    const rhetor_link *links = rhetor_graph_links(graph, &count);
    CHECK(count >= 2 && links[0].child == 1 && links[0].probability == 1.0f);
    CHECK(strcmp(links[0].relation, "Question-answer_pair") == 0 &&
          strcmp(rhetor_graph_domain(graph), "stac") == 0);
    CHECK(rhetor_graph_messages(graph, &count)[0].time == 60.0 && count == 2);
    rhetor_graph_free(graph);
    rhetor_options_free(options);

    REFUSED(rhetor_graph_from_messages(model, MESSAGES, 2, &stray, 1, NULL, &graph, &error),
            RHETOR_ERROR_INPUT, "out of range");
    REFUSED(rhetor_graph_from_messages(model, NULL, 2, NULL, 0, NULL, &graph, &error), RHETOR_ERROR_ARGUMENT,
            "messages is NULL");
    REFUSED(rhetor_graph_from_messages(model, MESSAGES, 100001, NULL, 0, NULL, &graph, &error),
            RHETOR_ERROR_LIMIT, "100,000");
    CHECK(rhetor_graph_from_messages(model, NULL, 0, NULL, 0, NULL, &graph, &error) == RHETOR_OK);
    CHECK(!rhetor_graph_links(graph, &count) && count == 0);
    rhetor_graph_free(graph);
}

static void records_go_in_as_text(const rhetor_model *model) {
    const char *json =
        "{\"edus\":[{\"speaker\":\"ann\",\"text\":\"any rope?\"},{\"speaker\":\"bo\",\"text\":\"no\"}]}";
    const char *transcript = "ann: any rope?\nbo: no";
    const char *want = "[0] ann: any rope?\n[1] bo: no  <- [0] Question-answer_pair\n";
    rhetor_graph *graph;
    rhetor_buffer *outline;
    rhetor_document *document;
    for (int is_json = 0; is_json < 2; is_json++) {
        const char *record = is_json ? json : transcript;
        rhetor_format format = is_json ? RHETOR_FORMAT_JSON : RHETOR_FORMAT_TRANSCRIPT;
        CHECK(rhetor_graph_from_record(model, record, strlen(record), format, NULL, &graph, &error) ==
              RHETOR_OK);
        CHECK(rhetor_graph_write(graph, RHETOR_FORMAT_OUTLINE, NULL, &outline, &error) == RHETOR_OK);
        CHECK(strcmp(rhetor_buffer_text(outline, NULL), want) == 0);
        rhetor_buffer_free(outline);
        rhetor_graph_free(graph);
    }
    REFUSED(rhetor_graph_from_record(model, "{} {}", 5, RHETOR_FORMAT_JSON, NULL, &graph, &error),
            RHETOR_ERROR_INPUT, "several");
    REFUSED(rhetor_tree_from_record(model, json, strlen(json), RHETOR_FORMAT_JSON, NULL, &document, &error),
            RHETOR_ERROR_UNSUPPORTED, "no tree job");
}

int main(void) {
    rhetor_model *model;
    CHECK(rhetor_model_builtin("chat-fast", &model, &error) == RHETOR_OK);
    messages_go_in_as_structs(model);
    records_go_in_as_text(model);
    rhetor_model_free(model);
    return summary();
}
