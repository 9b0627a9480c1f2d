/* The thread job through the C ABI. */
#include "check.h"

static const rhetor_message POSTS[] = {
    {STR("ann"), STR("Which glue holds leather?"), 600.0, 1},
    {STR("bo"), STR("Contact cement holds well."), 300.0, 1},
    {STR("ann"), STR("Thanks bo, the cement worked."), 0.0, 0},
};

static void posts_go_in_as_structs(const rhetor_model *model) {
    const ptrdiff_t known[] = {RHETOR_NO_PARENT, RHETOR_NO_PARENT, 0}, stray[] = {-1, -7, 0};
    rhetor_thread *thread;
    size_t count;

    CHECK(rhetor_thread_from_posts(model, "Glue", 4, POSTS, 3, NULL, NULL, &thread, &error) == RHETOR_OK);
    const rhetor_branch *branches = rhetor_thread_branches(thread, &count);
    CHECK(count == 3 && branches[0].parent == RHETOR_NO_PARENT && branches[2].parent == 1 &&
          branches[1].size == 2);
    CHECK(strncmp(branches[1].keywords, "cement ", 7) == 0);
    CHECK(rhetor_thread_topics(thread, NULL)[branches[0].topic].name[0] == 'S' &&
          *rhetor_thread_domain(thread));
    CHECK(strstr(rhetor_thread_warnings(thread, &count)[0], "post 1 is dated before") && count == 1);
    CHECK(rhetor_thread_posts(thread, NULL)[1].speaker.length == 2 && rhetor_thread_title(thread, &count) &&
          count == 4);
    rhetor_thread_free(thread);

    CHECK(rhetor_thread_from_posts(model, NULL, 0, POSTS, 3, known, NULL, &thread, &error) == RHETOR_OK);
    CHECK(rhetor_thread_branches(thread, NULL)[2].parent == 0);
    rhetor_thread_free(thread);
    REFUSED(rhetor_thread_from_posts(model, NULL, 0, POSTS, 3, stray, NULL, &thread, &error),
            RHETOR_ERROR_INPUT, "post 1 has parent -7");
    REFUSED(rhetor_thread_from_posts(model, NULL, 0, POSTS, 20001, NULL, NULL, &thread, &error),
            RHETOR_ERROR_LIMIT, "20,000");
}

static void a_record_keeps_its_parents_when_asked(const rhetor_model *model) {
    const char *record = "{\"posts\":[{\"text\":\"a\"},{\"text\":\"b\"},{\"text\":\"c\",\"parent\":0}]}";
    rhetor_options *options = rhetor_options_new();
    rhetor_thread *thread;
    rhetor_buffer *json;
    CHECK(rhetor_options_set_method(options, "rbt", &error) == RHETOR_OK);
    for (int keep = 0; keep < 2; keep++) {
        CHECK(rhetor_options_set_keep_links(options, keep, &error) == RHETOR_OK);
        CHECK(rhetor_thread_from_record(model, record, strlen(record), RHETOR_FORMAT_JSON, options, &thread,
                                        &error) == RHETOR_OK);
        CHECK(rhetor_thread_write(thread, RHETOR_FORMAT_JSON, NULL, &json, &error) == RHETOR_OK);
        CHECK(strstr(rhetor_buffer_text(json, NULL), keep ? "\"c\",\"parent\":0" : "\"c\",\"parent\":1"));
        rhetor_buffer_free(json);
        rhetor_thread_free(thread);
    }
    rhetor_options_free(options);
}

int main(void) {
    rhetor_model *model;
    CHECK(rhetor_model_builtin("thread", &model, &error) == RHETOR_OK);
    posts_go_in_as_structs(model);
    a_record_keeps_its_parents_when_asked(model);
    rhetor_model_free(model);
    return summary();
}
