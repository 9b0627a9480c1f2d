/* The declarations of release 0.1, without their comments. Never edited. */
#ifndef RHETOR_H
#define RHETOR_H
#include <stddef.h>
#include <stdint.h>
#define RHETOR_VERSION_MAJOR 0
#define RHETOR_VERSION_MINOR 1
#define RHETOR_VERSION_PATCH 0
#define RHETOR_NO_PARENT -1
typedef struct rhetor_buffer rhetor_buffer;
typedef struct rhetor_cancel rhetor_cancel;
typedef struct rhetor_document rhetor_document;
typedef struct rhetor_error rhetor_error;
typedef struct rhetor_extract rhetor_extract;
typedef struct rhetor_graph rhetor_graph;
typedef struct rhetor_model rhetor_model;
typedef struct rhetor_options rhetor_options;
typedef struct rhetor_syntax rhetor_syntax;
typedef struct rhetor_thread rhetor_thread;
typedef int32_t rhetor_status;
typedef struct rhetor_str {
  const char *data;
  size_t length;
} rhetor_str;
typedef int32_t rhetor_job;
typedef int32_t rhetor_format;
typedef struct rhetor_edu {
  size_t start;
  size_t end;
  size_t sentence;
  size_t paragraph;
  size_t depth;
  float probability;
} rhetor_edu;
typedef int32_t rhetor_nuclearity;
typedef struct rhetor_node {
  size_t first;
  size_t split;
  size_t last;
  size_t head;
  const char *relation;
  rhetor_nuclearity nuclearity;
  float probability;
} rhetor_node;
typedef struct rhetor_alternative {
  const struct rhetor_node *nodes;
  size_t count;
  float log_probability;
} rhetor_alternative;
typedef struct rhetor_excerpt {
  size_t start;
  size_t end;
  size_t words;
  size_t first;
  size_t last;
} rhetor_excerpt;
typedef struct rhetor_message {
  struct rhetor_str speaker;
  struct rhetor_str text;
  double time;
  int32_t has_time;
} rhetor_message;
typedef struct rhetor_link {
  size_t parent;
  size_t child;
  const char *relation;
  float probability;
} rhetor_link;
typedef struct rhetor_unit {
  size_t message;
  size_t start;
  size_t end;
  size_t conversation;
} rhetor_unit;
typedef int32_t rhetor_units;
typedef struct rhetor_word {
  size_t start;
  size_t end;
  size_t parent;
  const char *tag;
} rhetor_word;
typedef struct rhetor_phrase {
  size_t first;
  size_t last;
  size_t head;
  ptrdiff_t parent;
  const char *label;
} rhetor_phrase;
typedef struct rhetor_sentence {
  size_t root;
  float log_probability;
  int32_t is_flat;
} rhetor_sentence;
typedef struct rhetor_branch {
  ptrdiff_t parent;
  size_t last;
  size_t size;
  size_t topic;
  size_t post_topic;
  const char *keywords;
  float probability;
} rhetor_branch;
typedef struct rhetor_topic {
  const char *name;
  const char *words;
} rhetor_topic;
#define RHETOR_NUCLEARITY_NS 1
#define RHETOR_NUCLEARITY_SN 2
#define RHETOR_NUCLEARITY_NN 3
#define RHETOR_OK 0
#define RHETOR_ERROR_ARGUMENT 1
#define RHETOR_ERROR_ENCODING 2
#define RHETOR_ERROR_INPUT 3
#define RHETOR_ERROR_LIMIT 4
#define RHETOR_ERROR_MODEL 5
#define RHETOR_ERROR_UNSUPPORTED 6
#define RHETOR_ERROR_IO 7
#define RHETOR_ERROR_CANCELLED 8
#define RHETOR_ERROR_INTERNAL 9
#define RHETOR_FORMAT_TEXT 1
#define RHETOR_FORMAT_OUTLINE 2
#define RHETOR_FORMAT_JSON 3
#define RHETOR_FORMAT_RS3 4
#define RHETOR_FORMAT_DIS 5
#define RHETOR_FORMAT_IRC 6
#define RHETOR_FORMAT_TRANSCRIPT 7
#define RHETOR_FORMAT_PTB 8
#define RHETOR_FORMAT_GLOZZ 9
#define RHETOR_FORMAT_RSD 10
#define RHETOR_FORMAT_TOK 11
#define RHETOR_FORMAT_CONLLU 12
#define RHETOR_FORMAT_TOK_2023 13
#define RHETOR_FORMAT_CONLLU_2023 14
#define RHETOR_FORMAT_CSV 15
#define RHETOR_FORMAT_TSV 16
#define RHETOR_FORMAT_SLACK 17
#define RHETOR_FORMAT_DISCORD 18
#define RHETOR_FORMAT_MBOX 19
#define RHETOR_FORMAT_HTML 20
#define RHETOR_FORMAT_SVG 21
#define RHETOR_FORMAT_DOT 22
#define RHETOR_UNITS_EDUS 1
#define RHETOR_UNITS_SENTENCES 2
#define RHETOR_UNITS_GIVEN 3
#define RHETOR_UNITS_MESSAGES 4
#define RHETOR_JOB_SEGMENT 1
#define RHETOR_JOB_TREE 2
#define RHETOR_JOB_GRAPH 3
#define RHETOR_JOB_THREAD 4
#define RHETOR_JOB_SYNTAX 5
#ifdef __cplusplus
extern "C" {
#endif // __cplusplus
const char *rhetor_version(void);
rhetor_status rhetor_tree_batch(const struct rhetor_model *model, const struct rhetor_str *texts, size_t count, size_t threads, const struct rhetor_options *options, struct rhetor_document **out, struct rhetor_error **errors, struct rhetor_error **error);
rhetor_status rhetor_run_batch(const struct rhetor_model *model, rhetor_job job, const struct rhetor_str *records, size_t count, rhetor_format from, rhetor_format to, size_t threads, const struct rhetor_options *options, struct rhetor_buffer **out, struct rhetor_error **errors, struct rhetor_error **error);
const char *rhetor_buffer_text(const struct rhetor_buffer *buffer, size_t *length);
void rhetor_buffer_free(struct rhetor_buffer *buffer);
rhetor_status rhetor_document_read(const char *record, size_t length, rhetor_format format, const struct rhetor_options *options, struct rhetor_document **out, struct rhetor_error **error);
rhetor_status rhetor_convert(rhetor_job job, const char *file, size_t length, rhetor_format from, rhetor_format to, const struct rhetor_options *options, struct rhetor_buffer **out, struct rhetor_error **error);
rhetor_status rhetor_split(rhetor_job job, const char *file, size_t length, rhetor_format from, const struct rhetor_options *options, struct rhetor_buffer **out, struct rhetor_error **error);
rhetor_status rhetor_segment(const struct rhetor_model *model, const char *text, size_t length, const struct rhetor_options *options, struct rhetor_document **out, struct rhetor_error **error);
rhetor_status rhetor_tree(const struct rhetor_model *model, const char *text, size_t length, const struct rhetor_options *options, struct rhetor_document **out, struct rhetor_error **error);
rhetor_status rhetor_tree_from_units(const struct rhetor_model *model, const struct rhetor_str *units, size_t count, const struct rhetor_options *options, struct rhetor_document **out, struct rhetor_error **error);
rhetor_status rhetor_tree_from_record(const struct rhetor_model *model, const char *record, size_t length, rhetor_format format, const struct rhetor_options *options, struct rhetor_document **out, struct rhetor_error **error);
const char *rhetor_document_text(const struct rhetor_document *document, size_t *length);
const struct rhetor_edu *rhetor_document_edus(const struct rhetor_document *document, size_t *count);
const struct rhetor_node *rhetor_document_nodes(const struct rhetor_document *document, size_t *count);
const struct rhetor_alternative *rhetor_document_k_best(const struct rhetor_document *document, size_t *count);
const char *const *rhetor_document_warnings(const struct rhetor_document *document, size_t *count);
rhetor_status rhetor_document_write(const struct rhetor_document *document, rhetor_format format, const char *id, struct rhetor_buffer **out, struct rhetor_error **error);
void rhetor_document_free(struct rhetor_document *document);
const char *rhetor_error_message(const struct rhetor_error *error);
rhetor_status rhetor_error_status(const struct rhetor_error *error);
void rhetor_error_free(struct rhetor_error *error);
rhetor_status rhetor_document_summarize(const struct rhetor_document *document, size_t words, struct rhetor_extract **out, struct rhetor_error **error);
rhetor_status rhetor_document_chunk(const struct rhetor_document *document, size_t max_words, struct rhetor_extract **out, struct rhetor_error **error);
const struct rhetor_excerpt *rhetor_extract_excerpts(const struct rhetor_extract *extract, size_t *count);
const char *rhetor_extract_text(const struct rhetor_extract *extract, size_t *length);
rhetor_status rhetor_extract_write(const struct rhetor_extract *extract, rhetor_format format, const char *id, struct rhetor_buffer **out, struct rhetor_error **error);
void rhetor_extract_free(struct rhetor_extract *extract);
rhetor_status rhetor_graph_from_messages(const struct rhetor_model *model, const struct rhetor_message *messages, size_t count, const struct rhetor_link *known, size_t known_count, const struct rhetor_options *options, struct rhetor_graph **out, struct rhetor_error **error);
rhetor_status rhetor_graph_from_record(const struct rhetor_model *model, const char *record, size_t length, rhetor_format format, const struct rhetor_options *options, struct rhetor_graph **out, struct rhetor_error **error);
const struct rhetor_message *rhetor_graph_messages(const struct rhetor_graph *graph, size_t *count);
const struct rhetor_unit *rhetor_graph_units(const struct rhetor_graph *graph, size_t *count);
const struct rhetor_link *rhetor_graph_links(const struct rhetor_graph *graph, size_t *count);
const char *rhetor_graph_domain(const struct rhetor_graph *graph);
rhetor_status rhetor_graph_write(const struct rhetor_graph *graph, rhetor_format format, const char *id, struct rhetor_buffer **out, struct rhetor_error **error);
void rhetor_graph_free(struct rhetor_graph *graph);
rhetor_status rhetor_model_builtin(const char *name, struct rhetor_model **out, struct rhetor_error **error);
rhetor_status rhetor_model_open(const char *path, struct rhetor_model **out, struct rhetor_error **error);
rhetor_status rhetor_model_from_bytes(const void *bytes, size_t length, struct rhetor_model **out, struct rhetor_error **error);
rhetor_status rhetor_model_from_grammar(const char *grammar, size_t length, struct rhetor_model **out, struct rhetor_error **error);
rhetor_status rhetor_model_info(const struct rhetor_model *model, struct rhetor_buffer **out, struct rhetor_error **error);
void rhetor_model_free(struct rhetor_model *model);
struct rhetor_options *rhetor_options_new(void);
rhetor_status rhetor_options_set_method(struct rhetor_options *options, const char *method, struct rhetor_error **error);
rhetor_status rhetor_options_set_units(struct rhetor_options *options, rhetor_units units, struct rhetor_error **error);
rhetor_status rhetor_options_set_domain(struct rhetor_options *options, const char *domain, struct rhetor_error **error);
rhetor_status rhetor_options_set_keep_links(struct rhetor_options *options, int32_t keep, struct rhetor_error **error);
rhetor_status rhetor_options_set_k_best(struct rhetor_options *options, size_t count, struct rhetor_error **error);
rhetor_status rhetor_options_set_encoding(struct rhetor_options *options, const char *encoding, struct rhetor_error **error);
rhetor_status rhetor_options_set_dates(struct rhetor_options *options, const char *order, struct rhetor_error **error);
rhetor_status rhetor_options_set_separator(struct rhetor_options *options, int32_t separator, struct rhetor_error **error);
rhetor_status rhetor_options_set_column(struct rhetor_options *options, const char *column, const char *name, struct rhetor_error **error);
rhetor_status rhetor_options_set_cancel(struct rhetor_options *options, const struct rhetor_cancel *cancel, struct rhetor_error **error);
void rhetor_options_free(struct rhetor_options *options);
struct rhetor_cancel *rhetor_cancel_new(void);
void rhetor_cancel_request(const struct rhetor_cancel *cancel);
void rhetor_cancel_free(struct rhetor_cancel *cancel);
rhetor_status rhetor_run(const struct rhetor_model *model, rhetor_job job, const char *record, size_t length, rhetor_format from, rhetor_format to, const struct rhetor_options *options, struct rhetor_buffer **out, struct rhetor_error **error);
rhetor_status rhetor_syntax_from_text(const struct rhetor_model *model, const char *text, size_t length, const struct rhetor_options *options, struct rhetor_syntax **out, struct rhetor_error **error);
const char *rhetor_syntax_text(const struct rhetor_syntax *syntax, size_t *length);
const struct rhetor_word *rhetor_syntax_words(const struct rhetor_syntax *syntax, size_t *count);
const struct rhetor_phrase *rhetor_syntax_phrases(const struct rhetor_syntax *syntax, size_t *count);
const struct rhetor_sentence *rhetor_syntax_sentences(const struct rhetor_syntax *syntax, size_t *count);
rhetor_status rhetor_syntax_write(const struct rhetor_syntax *syntax, rhetor_format format, const char *id, struct rhetor_buffer **out, struct rhetor_error **error);
void rhetor_syntax_free(struct rhetor_syntax *syntax);
rhetor_status rhetor_thread_from_posts(const struct rhetor_model *model, const char *title, size_t title_length, const struct rhetor_message *posts, size_t count, const ptrdiff_t *parents, const struct rhetor_options *options, struct rhetor_thread **out, struct rhetor_error **error);
rhetor_status rhetor_thread_from_record(const struct rhetor_model *model, const char *record, size_t length, rhetor_format format, const struct rhetor_options *options, struct rhetor_thread **out, struct rhetor_error **error);
const char *rhetor_thread_title(const struct rhetor_thread *thread, size_t *length);
const struct rhetor_message *rhetor_thread_posts(const struct rhetor_thread *thread, size_t *count);
const struct rhetor_branch *rhetor_thread_branches(const struct rhetor_thread *thread, size_t *count);
const struct rhetor_topic *rhetor_thread_topics(const struct rhetor_thread *thread, size_t *count);
const char *const *rhetor_thread_warnings(const struct rhetor_thread *thread, size_t *count);
const char *rhetor_thread_domain(const struct rhetor_thread *thread);
rhetor_status rhetor_thread_write(const struct rhetor_thread *thread, rhetor_format format, const char *id, struct rhetor_buffer **out, struct rhetor_error **error);
void rhetor_thread_free(struct rhetor_thread *thread);
#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus
#endif  
