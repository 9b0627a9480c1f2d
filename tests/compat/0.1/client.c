/* A program written against release 0.1. It is never changed, and must work with every later release.
 * Its argument is the folder of tiny models. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <rhetor.h>

#define STR(literal) {literal, sizeof literal - 1}

static const char *folder;
static rhetor_error *error;

static void must(rhetor_status status) {
    if (status != RHETOR_OK) {
        fprintf(stderr, "%s\n", rhetor_error_message(error));
        exit(1);
    }
}

static rhetor_model *load(const char *name) {
    char path[4096];
    rhetor_model *model;
    snprintf(path, sizeof path, "%s/%s-v1.rhetor", folder, name);
    must(rhetor_model_open(path, &model, &error));
    return model;
}

static void print(rhetor_buffer *buffer) {
    fputs(rhetor_buffer_text(buffer, NULL), stdout);
    rhetor_buffer_free(buffer);
}

static void text(void) {
    const char *text = "When the wind dropped, we sailed. The pot cracked because the kiln cooled.";
    rhetor_model *model = load("text");
    rhetor_options *options = rhetor_options_new();
    rhetor_document *document;
    rhetor_extract *extract;
    rhetor_buffer *written;
    size_t count;
    must(rhetor_options_set_method(options, "crf", &error));
    must(rhetor_tree(model, text, strlen(text), options, &document, &error));
    for (const rhetor_edu *edu = rhetor_document_edus(document, &count); count > 0; count--, edu++) {
        printf("edu %zu %zu %zu %zu\n", edu->start, edu->end, edu->sentence, edu->depth);
    }
    for (const rhetor_node *node = rhetor_document_nodes(document, &count); count > 0; count--, node++) {
        const char *kind = node->nuclearity == RHETOR_NUCLEARITY_NN ? "multinuclear" : "mononuclear";
        printf("node %zu %zu %zu %zu %s %s\n", node->first, node->split, node->last, node->head, kind,
               node->relation);
    }
    must(rhetor_document_summarize(document, 5, &extract, &error));
    const char *summary = rhetor_extract_text(extract, &count);
    printf("summary %.*s\n", (int)count, summary);
    rhetor_extract_free(extract);
    must(rhetor_document_chunk(document, 8, &extract, &error));
    for (const rhetor_excerpt *part = rhetor_extract_excerpts(extract, &count); count > 0; count--, part++) {
        printf("chunk %zu %zu %zu\n", part->start, part->end, part->words);
    }
    rhetor_extract_free(extract);
    rhetor_document_free(document);
    must(rhetor_run(model, RHETOR_JOB_TREE, text, 33, RHETOR_FORMAT_TEXT, RHETOR_FORMAT_RSD, NULL, &written,
                    &error));
    const char *rsd = rhetor_buffer_text(written, &count);
    rhetor_buffer *dis;
    must(rhetor_convert(RHETOR_JOB_TREE, rsd, count, RHETOR_FORMAT_RSD, RHETOR_FORMAT_DIS, NULL, &dis,
                        &error));
    print(dis);
    rhetor_buffer_free(written);
    rhetor_options_free(options);
    rhetor_model_free(model);
}

static void chat(void) {
    const rhetor_message messages[] = {
        {STR("a"), STR("anyone got tea?"), 0, 0},
        {STR("b"), STR("no, sorry"), 0, 0},
        {STR("c"), STR("none here"), 0, 0},
        {STR("a"), STR("ok thanks"), 0, 0},
    };
    rhetor_model *model = load("chat");
    rhetor_graph *graph;
    rhetor_syntax *syntax;
    size_t count;
    must(rhetor_graph_from_messages(model, messages, 4, NULL, 0, NULL, &graph, &error));
    for (const rhetor_link *link = rhetor_graph_links(graph, &count); count > 0; count--, link++) {
        printf("link %zu %zu %s\n", link->parent, link->child, link->relation);
    }
    if (rhetor_syntax_from_text(model, "a", 1, NULL, &syntax, NULL) == RHETOR_ERROR_UNSUPPORTED) {
        puts("unsupported");
    }
    rhetor_graph_free(graph);
    rhetor_model_free(model);
}

static void thread(void) {
    const rhetor_message posts[] = {
        {STR("ann"), STR("I have no sound."), 0, 0},
        {STR("bo"), STR("Try the driver."), 0, 0},
        {STR("ann"), STR("Thanks, that worked."), 0, 0},
    };
    const ptrdiff_t parents[] = {RHETOR_NO_PARENT, RHETOR_NO_PARENT, 1};
    rhetor_model *model = load("thread");
    rhetor_thread *thread;
    size_t count;
    must(rhetor_thread_from_posts(model, "Sound", 5, posts, 3, parents, NULL, &thread, &error));
    for (const rhetor_branch *branch = rhetor_thread_branches(thread, &count); count > 0; count--, branch++) {
        printf("branch %td %zu\n", branch->parent, branch->size);
    }
    rhetor_thread_free(thread);
    rhetor_model_free(model);
}

static void syntax(void) {
    const char *grammar = "S -> 'a' S | 'b' 'b'";
    rhetor_model *model;
    rhetor_syntax *syntax;
    size_t count;
    must(rhetor_model_from_grammar(grammar, strlen(grammar), &model, &error));
    must(rhetor_syntax_from_text(model, "a b b", 5, NULL, &syntax, &error));
    for (const rhetor_phrase *phrase = rhetor_syntax_phrases(syntax, &count); count > 0; count--, phrase++) {
        printf("phrase %zu %zu %s\n", phrase->first, phrase->last, phrase->label);
    }
    rhetor_syntax_free(syntax);
    rhetor_model_free(model);
}

int main(int count, char **arguments) {
    folder = arguments[count - 1];
    text();
    chat();
    thread();
    syntax();
    return 0;
}
