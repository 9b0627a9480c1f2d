/* Files without a model, summaries and chunks. */
#include "check.h"

static const char rsd[] = "1\tZo\xeb left\t0\t_\t_\t_\t0\tROOT\n2\tas it froze\t0\t_\t_\t_\t1\tcause_r\n";

/* Frees the buffer. */
static int holds(rhetor_buffer *buffer, const char *words) {
    int found = strstr(rhetor_buffer_text(buffer, NULL), words) != NULL;
    rhetor_buffer_free(buffer);
    return found;
}

static void a_tree_from_a_file_gives_a_summary_and_chunks(void) {
    rhetor_document *document;
    rhetor_extract *summary, *chunks;
    rhetor_buffer *out;
    size_t count;
    CHECK(rhetor_document_read(rsd, sizeof rsd - 1, RHETOR_FORMAT_RSD, NULL, &document, &error) == RHETOR_OK);
    CHECK(rhetor_document_warnings(document, &count) == NULL && count == 0);
    REFUSED(rhetor_document_chunk(document, 0, &chunks, &error), RHETOR_ERROR_ARGUMENT, "at least 1");
    REFUSED(rhetor_document_summarize(NULL, 1, &summary, &error), RHETOR_ERROR_ARGUMENT, "document is NULL");
    CHECK(rhetor_document_summarize(document, 2, &summary, &error) == RHETOR_OK);
    CHECK(rhetor_document_chunk(document, 3, &chunks, &error) == RHETOR_OK);
    rhetor_document_free(document);
    const char *text = rhetor_extract_text(summary, &count);
    CHECK(count == 9 && memcmp(text, "Zo\xc3\xab left", count) == 0);
    const rhetor_excerpt *chunk = rhetor_extract_excerpts(chunks, &count);
    CHECK(count == 2 && chunk[1].start == 10 && chunk[1].end == 21 && chunk[1].words == 3 &&
          chunk[1].first == 1);
    CHECK(rhetor_extract_write(chunks, RHETOR_FORMAT_OUTLINE, NULL, &out, &error) == RHETOR_OK);
    CHECK(holds(out, "[10..21] as it froze\n"));
    rhetor_extract_free(summary);
    rhetor_extract_free(chunks);
}

static void files_convert_in_the_encoding_that_is_named(void) {
    rhetor_options *options = rhetor_options_new();
    rhetor_buffer *out;
    REFUSED(rhetor_options_set_encoding(options, "morse", &error), RHETOR_ERROR_ARGUMENT, "unknown encoding");
    CHECK(rhetor_options_set_encoding(options, "koi8-r", &error) == RHETOR_OK);
    CHECK(rhetor_convert(RHETOR_JOB_TREE, rsd, sizeof rsd - 1, RHETOR_FORMAT_RSD, RHETOR_FORMAT_DIS, options,
                         &out, &error) == RHETOR_OK);
    CHECK(holds(out, "(text _!Zo\xd0\x9a left_!)"));
    const char *two = "{\"edus\": [\"a\"]}\n{\"id\": 7, \"edus\": [\"\"]}";
    REFUSED(rhetor_convert(RHETOR_JOB_TREE, two, strlen(two), RHETOR_FORMAT_JSON, RHETOR_FORMAT_TOK, NULL,
                           &out, &error),
            RHETOR_ERROR_INPUT, "line 2: id 7: ");
    rhetor_options_free(options);
}

static void a_table_splits_into_records(void) {
    const char *table = "room!said!when\na!hi!03/04/2024\nb!yo!04/04/2024\n";
    rhetor_options *options = rhetor_options_new();
    rhetor_buffer *out;
    REFUSED(rhetor_options_set_separator(options, 300, &error), RHETOR_ERROR_ARGUMENT, "ASCII");
    CHECK(rhetor_options_set_separator(options, '!', &error) == RHETOR_OK);
    CHECK(rhetor_options_set_dates(options, "dmy", &error) == RHETOR_OK);
    CHECK(rhetor_options_set_column(options, "text", "said", &error) == RHETOR_OK);
    CHECK(rhetor_options_set_column(options, "time", "3", &error) == RHETOR_OK);
    CHECK(rhetor_options_set_column(options, "record", "room", &error) == RHETOR_OK);
    CHECK(rhetor_split(RHETOR_JOB_THREAD, table, strlen(table), RHETOR_FORMAT_CSV, options, &out, &error) ==
          RHETOR_OK);
    CHECK(strstr(rhetor_buffer_text(out, NULL), "\"time\":1712102400") != NULL);
    CHECK(holds(out, "}\n{\"id\":\"b\""));
    rhetor_options_free(options);
}

int main(void) {
    a_tree_from_a_file_gives_a_summary_and_chunks();
    files_convert_in_the_encoding_that_is_named();
    a_table_splits_into_records();
    return summary();
}
