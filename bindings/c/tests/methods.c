/* Phrase structure, written grammars and k-best lists. */
#include "check.h"

static void sentences_get_phrase_structure(void) {
    rhetor_model *model;
    rhetor_syntax *syntax;
    rhetor_buffer *brackets;
    size_t words, phrases, length;
    CHECK(rhetor_model_builtin("syntax", &model, &error) == RHETOR_OK);
    CHECK(rhetor_syntax_from_text(model, "We won.", 7, NULL, &syntax, &error) == RHETOR_OK);
    rhetor_model_free(model);
    const rhetor_word *word = rhetor_syntax_words(syntax, &words);
    const rhetor_phrase *phrase = rhetor_syntax_phrases(syntax, &phrases);
    CHECK(words == 3 && word[1].start == 3 && strcmp(word[1].tag, "VBD") == 0);
    CHECK(phrases == 4 && phrase[0].parent == RHETOR_NO_PARENT && phrase[0].head == 1);
    CHECK(strcmp(phrase[word[1].parent].label, "VP") == 0);
    CHECK(rhetor_syntax_text(syntax, &length)[3] == 'w' && length == 7);
    CHECK(rhetor_syntax_write(syntax, RHETOR_FORMAT_PTB, NULL, &brackets, &error) == RHETOR_OK);
    CHECK(strcmp(rhetor_buffer_text(brackets, NULL), "(ROOT (S (NP (PRP We)) (VP (VBD won)) (. .)))\n") == 0);
    rhetor_buffer_free(brackets);
    rhetor_syntax_free(syntax);
    CHECK(rhetor_syntax_words(NULL, &words) == NULL && words == 0);
}

static void a_written_grammar_parses_or_leaves_flat(void) {
    const char *grammar = "S -> 'a' S | 'b' 'b'";
    rhetor_model *model;
    rhetor_syntax *syntax;
    size_t count;
    REFUSED(rhetor_model_from_grammar("\nS 'a'", 6, &model, &error), RHETOR_ERROR_INPUT, "line 2");
    CHECK(rhetor_model_from_grammar(grammar, strlen(grammar), &model, &error) == RHETOR_OK);
    CHECK(rhetor_syntax_from_text(model, "a b b\nb a", 9, NULL, &syntax, &error) == RHETOR_OK);
    const rhetor_sentence *sentence = rhetor_syntax_sentences(syntax, &count);
    CHECK(count == 2 && !sentence[0].is_flat && sentence[0].log_probability < -1 && sentence[1].is_flat);
    rhetor_syntax_free(syntax);
    rhetor_model_free(model);
}

static void trees_come_with_their_k_best(void) {
    const char *text = "If it rains, we stay in because it is cold.";
    rhetor_options *options = rhetor_options_new();
    rhetor_model *model;
    rhetor_document *document;
    size_t count;
    CHECK(rhetor_model_builtin("text", &model, &error) == RHETOR_OK);
    CHECK(rhetor_options_set_k_best(options, 3, &error) == RHETOR_OK);
    CHECK(rhetor_tree(model, text, strlen(text), options, &document, &error) == RHETOR_OK);
    const rhetor_alternative *tree = rhetor_document_k_best(document, &count);
    CHECK(count == 3 && tree[0].log_probability > tree[2].log_probability);
    CHECK(tree[2].count == 2 && tree[2].nodes[1].last == 2 && strlen(tree[2].nodes[1].relation) > 0);
    rhetor_document_free(document);
    CHECK(rhetor_options_set_method(options, "svm", &error) == RHETOR_OK);
    REFUSED(rhetor_tree(model, text, 2, options, &document, &error), RHETOR_ERROR_UNSUPPORTED,
            "--method svm");
    rhetor_options_free(options);
    rhetor_model_free(model);
}

int main(void) {
    sentences_get_phrase_structure();
    a_written_grammar_parses_or_leaves_flat();
    trees_come_with_their_k_best();
    return summary();
}
