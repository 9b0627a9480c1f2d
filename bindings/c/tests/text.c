/* The C ABI's conventions, models and text jobs. Run it from the root of the checkout. */
#include "check.h"

static void results_outlive_their_model_and_input(void) {
    char text[] = "  Zo\xc3\xab hid because it barked.";
    rhetor_model *model;
    rhetor_document *document;
    size_t count, length;
    CHECK(rhetor_model_builtin("text-fast", &model, &error) == RHETOR_OK && !error);
    CHECK(rhetor_tree(model, text, strlen(text), NULL, &document, &error) == RHETOR_OK);
    rhetor_model_free(model);
    memset(text, 0, sizeof text);

    const rhetor_edu *edus = rhetor_document_edus(document, &count);
    CHECK(count == 2 && edus[0].start == 2 && edus[0].end == 10 && edus[1].start == 11 && edus[1].depth == 1);
    CHECK(memcmp(rhetor_document_text(document, &length) + 11, "because", 7) == 0 && length == edus[1].end);
    const rhetor_node *root = rhetor_document_nodes(document, &count);
    CHECK(count == 1 && root->split == 1 && root->head == 0 && root->nuclearity == RHETOR_NUCLEARITY_NS);
    CHECK(strcmp(root->relation, "causal-cause") == 0 && root->probability > 0 && root->probability <= 1);
    rhetor_document_free(document);
}

static void empty_text_and_nul_are_text(const rhetor_model *model) {
    rhetor_document *document;
    rhetor_buffer *json;
    size_t count = 9;
    CHECK(rhetor_tree(model, NULL, 0, NULL, &document, NULL) == RHETOR_OK);
    CHECK(rhetor_document_edus(document, &count) == NULL && count == 0);
    rhetor_document_free(document);

    CHECK(rhetor_segment(model, "a\0b", 3, NULL, &document, NULL) == RHETOR_OK);
    CHECK(rhetor_document_write(document, RHETOR_FORMAT_JSON, "x", &json, NULL) == RHETOR_OK);
    CHECK(strstr(rhetor_buffer_text(json, NULL), "{\"id\":\"x\",\"text\":\"a\\u0000b\""));
    rhetor_buffer_free(json);
    REFUSED(rhetor_document_write(document, RHETOR_FORMAT_DIS, NULL, &json, &error), RHETOR_ERROR_UNSUPPORTED,
            "without a tree");
    REFUSED(rhetor_document_write(document, -1, NULL, &json, &error), RHETOR_ERROR_ARGUMENT, "format is -1");
    rhetor_document_free(document);
}

static void units_and_options_are_honoured(const rhetor_model *model) {
    const char *text = "I ran because I was late. The bus had gone.";
    const rhetor_str units[] = {{"Tired,", 6}, {"she ran. And ran.", 17}, {NULL, 0}};
    rhetor_options *options = rhetor_options_new();
    rhetor_cancel *cancel = rhetor_cancel_new();
    rhetor_document *document;
    size_t count;

    CHECK(rhetor_tree_from_units(model, units, 2, NULL, &document, &error) == RHETOR_OK);
    CHECK(rhetor_document_edus(document, &count)[1].start == 7 && count == 2);
    rhetor_document_free(document);
    REFUSED(rhetor_tree_from_units(model, units, 3, NULL, &document, &error), RHETOR_ERROR_INPUT, "unit 2");

    REFUSED(rhetor_options_set_units(options, 99, &error), RHETOR_ERROR_ARGUMENT, "units is 99");
    REFUSED(rhetor_options_set_method(options, "magic", &error), RHETOR_ERROR_ARGUMENT, "unknown method");
    CHECK(rhetor_options_set_method(options, "1s1s", &error) == RHETOR_OK);
    CHECK(rhetor_options_set_units(options, RHETOR_UNITS_SENTENCES, &error) == RHETOR_OK);
    CHECK(rhetor_options_set_cancel(options, cancel, &error) == RHETOR_OK);
    CHECK(rhetor_tree(model, text, strlen(text), options, &document, &error) == RHETOR_OK);
    CHECK(rhetor_document_edus(document, &count) && count == 2);
    rhetor_document_free(document);

    rhetor_cancel_request(cancel);
    rhetor_cancel_free(cancel);
    REFUSED(rhetor_tree(model, text, strlen(text), options, &document, &error), RHETOR_ERROR_CANCELLED,
            "cancelled");
    rhetor_options_free(options);
}

static void bad_arguments_are_refused(const rhetor_model *model) {
    rhetor_document *document = (rhetor_document *)&passed;
    rhetor_buffer *buffer;
    REFUSED(rhetor_tree(model, "ok \xff", 4, NULL, &document, &error), RHETOR_ERROR_ENCODING,
            "invalid UTF-8 at byte 3");
    CHECK(document == NULL);
    REFUSED(rhetor_tree(NULL, "a", 1, NULL, &document, &error), RHETOR_ERROR_ARGUMENT, "model is NULL");
    REFUSED(rhetor_tree(model, NULL, 1, NULL, &document, &error), RHETOR_ERROR_ARGUMENT, "text is NULL");
    REFUSED(rhetor_tree(model, "a", 1, NULL, NULL, &error), RHETOR_ERROR_ARGUMENT, "out is NULL");
    REFUSED(rhetor_segment(model, "a", SIZE_MAX, NULL, &document, &error), RHETOR_ERROR_LIMIT, "64 MiB");
    REFUSED(rhetor_tree_from_units(model, NULL, 2, NULL, &document, &error), RHETOR_ERROR_ARGUMENT,
            "units is NULL");
    REFUSED(rhetor_document_write(NULL, RHETOR_FORMAT_JSON, NULL, &buffer, &error), RHETOR_ERROR_ARGUMENT,
            "document is NULL");
    REFUSED(rhetor_model_info(NULL, &buffer, &error), RHETOR_ERROR_ARGUMENT, "model is NULL");
    REFUSED(rhetor_options_set_method(NULL, "crf", &error), RHETOR_ERROR_ARGUMENT, "options is NULL");
    CHECK(rhetor_tree(NULL, NULL, 0, NULL, NULL, NULL) == RHETOR_ERROR_ARGUMENT);
    CHECK(!rhetor_document_nodes(NULL, NULL) && !*rhetor_buffer_text(NULL, NULL) &&
          !*rhetor_error_message(NULL));
    rhetor_model_free(NULL);
    rhetor_document_free(NULL);
    rhetor_cancel_request(NULL);
}

static void models_load_from_files_and_bytes(void) {
    static char bytes[1 << 16];
    const char *path = "tests/data/models/text-v1.rhetor";
    FILE *file = fopen(path, "rb");
    size_t length = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    rhetor_model *model;
    rhetor_buffer *info;
    CHECK(file && fclose(file) == 0);

    CHECK(rhetor_model_open(path, &model, &error) == RHETOR_OK);
    rhetor_model_free(model);
    CHECK(rhetor_model_from_bytes(bytes, length, &model, &error) == RHETOR_OK);
    CHECK(rhetor_model_info(model, &info, &error) == RHETOR_OK);
    CHECK(strstr(rhetor_buffer_text(info, NULL), "\"labels\":[\"also\",\"when\",\"why\"]"));
    rhetor_buffer_free(info);
    rhetor_model_free(model);

    REFUSED(rhetor_model_from_bytes(bytes, length / 2, &model, &error), RHETOR_ERROR_MODEL, "truncated");
    REFUSED(rhetor_model_open("Cargo.toml", &model, &error), RHETOR_ERROR_MODEL,
            "Cargo.toml: not a rhetor model");
    REFUSED(rhetor_model_open("no/such/file", &model, &error), RHETOR_ERROR_IO, "no/such/file");
    REFUSED(rhetor_model_open(NULL, &model, &error), RHETOR_ERROR_ARGUMENT, "path is NULL");
    REFUSED(rhetor_model_builtin("text-slow", &model, &error), RHETOR_ERROR_ARGUMENT, "text-fast");
}

int main(void) {
    char version[32];
    rhetor_model *model;
    snprintf(version, sizeof version, "%d.%d.%d", RHETOR_VERSION_MAJOR, RHETOR_VERSION_MINOR,
             RHETOR_VERSION_PATCH);
    CHECK(strcmp(rhetor_version(), version) == 0);
    CHECK(rhetor_model_builtin("text", &model, &error) == RHETOR_OK);
    results_outlive_their_model_and_input();
    empty_text_and_nul_are_text(model);
    units_and_options_are_honoured(model);
    bad_arguments_are_refused(model);
    models_load_from_files_and_bytes();
    rhetor_model_free(model);
    return summary();
}
