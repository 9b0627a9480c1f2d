/*
 * rhetor: discourse parsing. Generated from src/ffi by `make header`; do not edit.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * - A call that can fail returns a status. Its last argument may be NULL; otherwise it receives NULL on
 *   success, or an error that you free with rhetor_error_free.
 * - A handle that a call puts in `*out` is yours to free with the matching _free function. `*out` is NULL
 *   after a failure.
 * - Text is UTF-8, as a pointer and a length in bytes; (NULL, 0) is empty. Offsets are bytes into exactly
 *   that text. Names and paths end in NUL. Input is borrowed only during the call.
 * - A const pointer that an accessor returns belongs to the handle that it came from. For a NULL handle or an
 *   empty array, accessors return NULL and a count of 0. The count's pointer may be NULL.
 * - Every function may be called from any thread. A handle passed as const may be shared between threads.
 * - The library prints nothing, never exits, and starts no thread unless asked to.
 */

#ifndef RHETOR_H
#define RHETOR_H

#include <stddef.h>
#include <stdint.h>

/**
 * The major version of this header.
 */
#define RHETOR_VERSION_MAJOR 0

/**
 * The minor version of this header.
 */
#define RHETOR_VERSION_MINOR 1

/**
 * The patch version of this header.
 */
#define RHETOR_VERSION_PATCH 0

/**
 * UTF-8 text that the library wrote. Immutable. Free it with `rhetor_buffer_free`.
 */
typedef struct rhetor_buffer rhetor_buffer;

/**
 * A flag that stops calls. Any thread may set it at any time. Free it with `rhetor_cancel_free`.
 */
typedef struct rhetor_cancel rhetor_cancel;

/**
 * A text with its units and, if it was parsed, its tree. Immutable; it owns its data and may outlive its
 * model. Free it with `rhetor_document_free`.
 */
typedef struct rhetor_document rhetor_document;

/**
 * Why a call failed. Immutable. Free it with `rhetor_error_free`.
 */
typedef struct rhetor_error rhetor_error;

/**
 * A trained model. Immutable: any number of threads may use one at once. Free it with `rhetor_model_free`
 * when no call is using it; its results stay valid.
 */
typedef struct rhetor_model rhetor_model;

/**
 * Choices for a call; NULL in its place means the defaults. Threads may share one as long as none is
 * setting it. Free it with `rhetor_options_free`.
 */
typedef struct rhetor_options rhetor_options;

/**
 * What a call came to: `RHETOR_OK`, or one of the `RHETOR_ERROR_` values. Later versions may add more.
 */
typedef int32_t rhetor_status;

/**
 * UTF-8 text that the caller owns. It need not end in NUL; `{NULL, 0}` is empty.
 */
typedef struct rhetor_str {
  /**
   * The first byte.
   */
  const char *data;
  /**
   * The number of bytes.
   */
  size_t length;
} rhetor_str;

/**
 * An elementary discourse unit.
 */
typedef struct rhetor_edu {
  /**
   * The byte of the document's text at which it starts.
   */
  size_t start;
  /**
   * The byte after its end.
   */
  size_t end;
  /**
   * The number of its sentence, from 0.
   */
  size_t sentence;
  /**
   * The number of its paragraph, from 0.
   */
  size_t paragraph;
  /**
   * How many satellites hold it: the most central units have 0.
   */
  size_t depth;
  /**
   * The probability that a unit starts here; 1 at the start of a sentence and for a given unit.
   */
  float probability;
} rhetor_edu;

/**
 * One of the `RHETOR_NUCLEARITY_` values.
 */
typedef int32_t rhetor_nuclearity;

/**
 * An inner node of a binary RST tree.
 */
typedef struct rhetor_node {
  /**
   * Its first EDU.
   */
  size_t first;
  /**
   * The first EDU of its right child.
   */
  size_t split;
  /**
   * Its last EDU, inclusive.
   */
  size_t last;
  /**
   * The EDU reached by following nuclei down, the left one where both are.
   */
  size_t head;
  /**
   * The relation's name, NUL-terminated and owned by the document.
   */
  const char *relation;
  /**
   * Which child is central.
   */
  rhetor_nuclearity nuclearity;
  /**
   * The probability of this node with this label.
   */
  float probability;
} rhetor_node;

/**
 * One of the `RHETOR_FORMAT_` values.
 */
typedef int32_t rhetor_format;

/**
 * One of the `RHETOR_UNITS_` values.
 */
typedef int32_t rhetor_units;

/**
 * The left child is the nucleus.
 */
#define RHETOR_NUCLEARITY_NS 1

/**
 * The right child is the nucleus.
 */
#define RHETOR_NUCLEARITY_SN 2

/**
 * Both children are nuclei.
 */
#define RHETOR_NUCLEARITY_NN 3

/**
 * Success.
 */
#define RHETOR_OK 0

/**
 * A NULL pointer, an unknown name or a number out of range.
 */
#define RHETOR_ERROR_ARGUMENT 1

/**
 * Text that is not valid UTF-8.
 */
#define RHETOR_ERROR_ENCODING 2

/**
 * A malformed record.
 */
#define RHETOR_ERROR_INPUT 3

/**
 * Input past a size limit.
 */
#define RHETOR_ERROR_LIMIT 4

/**
 * A model file that is damaged, foreign or too new.
 */
#define RHETOR_ERROR_MODEL 5

/**
 * The model, format or build cannot do what was asked.
 */
#define RHETOR_ERROR_UNSUPPORTED 6

/**
 * A file could not be read or written.
 */
#define RHETOR_ERROR_IO 7

/**
 * The call was cancelled.
 */
#define RHETOR_ERROR_CANCELLED 8

/**
 * A bug in rhetor, which was caught. Every handle is still usable.
 */
#define RHETOR_ERROR_INTERNAL 9

/**
 * Plain text. Read only.
 */
#define RHETOR_FORMAT_TEXT 1

/**
 * An indented outline for people. Written only.
 */
#define RHETOR_FORMAT_OUTLINE 2

/**
 * One JSON object, as the command line reads and writes it.
 */
#define RHETOR_FORMAT_JSON 3

/**
 * The XML of RSTTool and rstWeb.
 */
#define RHETOR_FORMAT_RS3 4

/**
 * The bracketed trees of the RST Discourse Treebank.
 */
#define RHETOR_FORMAT_DIS 5

/**
 * Elementary discourse units, found by the segmenter.
 */
#define RHETOR_UNITS_EDUS 1

/**
 * Whole sentences.
 */
#define RHETOR_UNITS_SENTENCES 2

/**
 * The input's own units. In a plain text, these are its lines.
 */
#define RHETOR_UNITS_GIVEN 3

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the library that is loaded, as "major.minor.patch". The string is static.
 */
const char *rhetor_version(void);

/**
 * The text, followed by a NUL that `*length` does not count. It lives as long as `buffer`.
 * `length` may be NULL.
 */
const char *rhetor_buffer_text(const struct rhetor_buffer *buffer, size_t *length);

/**
 * Frees a buffer. NULL is ignored.
 */
void rhetor_buffer_free(struct rhetor_buffer *buffer);

/**
 * Splits `length` bytes of UTF-8 text into discourse units.
 */
rhetor_status rhetor_segment(const struct rhetor_model *model,
                             const char *text,
                             size_t length,
                             const struct rhetor_options *options,
                             struct rhetor_document **out,
                             struct rhetor_error **error);

/**
 * Splits `length` bytes of UTF-8 text into discourse units, and builds an RST tree over them.
 */
rhetor_status rhetor_tree(const struct rhetor_model *model,
                          const char *text,
                          size_t length,
                          const struct rhetor_options *options,
                          struct rhetor_document **out,
                          struct rhetor_error **error);

/**
 * Builds an RST tree over exactly the caller's `count` units, none of which may be blank. The document's
 * text is the units joined by spaces; a unit that ends in a blank line ends a paragraph.
 */
rhetor_status rhetor_tree_from_units(const struct rhetor_model *model,
                                     const struct rhetor_str *units,
                                     size_t count,
                                     const struct rhetor_options *options,
                                     struct rhetor_document **out,
                                     struct rhetor_error **error);

/**
 * The document's own copy of the text, which is not NUL-terminated. It lives as long as `document`.
 */
const char *rhetor_document_text(const struct rhetor_document *document, size_t *length);

/**
 * The units, in order. The array lives as long as `document`.
 */
const struct rhetor_edu *rhetor_document_edus(const struct rhetor_document *document, size_t *count);

/**
 * The inner nodes, children before parents, so the root is last. The array lives as long as `document`.
 */
const struct rhetor_node *rhetor_document_nodes(const struct rhetor_document *document, size_t *count);

/**
 * Writes a document as the command line would. `id` names the record, and may be NULL.
 */
rhetor_status rhetor_document_write(const struct rhetor_document *document,
                                    rhetor_format format,
                                    const char *id,
                                    struct rhetor_buffer **out,
                                    struct rhetor_error **error);

/**
 * Frees a document. NULL is ignored.
 */
void rhetor_document_free(struct rhetor_document *document);

/**
 * A UTF-8 message that names the cause and the place. It lives as long as `error`. Empty for NULL.
 */
const char *rhetor_error_message(const struct rhetor_error *error);

/**
 * The status that the failed call returned. `RHETOR_OK` for NULL.
 */
rhetor_status rhetor_error_status(const struct rhetor_error *error);

/**
 * Frees an error. NULL is ignored.
 */
void rhetor_error_free(struct rhetor_error *error);

/**
 * Gets a built-in model by name ("text-fast") or by family ("text"), which gives the most accurate in the
 * build. It is decoded on first use, and then shared for the life of the process.
 */
rhetor_status rhetor_model_builtin(const char *name, struct rhetor_model **out, struct rhetor_error **error);

/**
 * Reads a model file.
 */
rhetor_status rhetor_model_open(const char *path, struct rhetor_model **out, struct rhetor_error **error);

/**
 * Reads a model from the bytes of its file, which are not needed after the call.
 */
rhetor_status rhetor_model_from_bytes(const void *bytes,
                                      size_t length,
                                      struct rhetor_model **out,
                                      struct rhetor_error **error);

/**
 * Describes a model as one JSON object: name, jobs, labels, corpora with their terms, settings, dev scores.
 */
rhetor_status rhetor_model_info(const struct rhetor_model *model,
                                struct rhetor_buffer **out,
                                struct rhetor_error **error);

/**
 * Frees a model. NULL is ignored.
 */
void rhetor_model_free(struct rhetor_model *model);

/**
 * New options, all at their defaults. Never NULL.
 */
struct rhetor_options *rhetor_options_new(void);

/**
 * Chooses a method by its name on the command line, such as "crf" or "1s1s". Each job keeps its own choice.
 */
rhetor_status rhetor_options_set_method(struct rhetor_options *options,
                                        const char *method,
                                        struct rhetor_error **error);

/**
 * Chooses the units.
 */
rhetor_status rhetor_options_set_units(struct rhetor_options *options,
                                       rhetor_units units,
                                       struct rhetor_error **error);

/**
 * Lets `cancel` stop the calls that use these options; NULL undoes that. Either handle may be freed first.
 */
rhetor_status rhetor_options_set_cancel(struct rhetor_options *options,
                                        const struct rhetor_cancel *cancel,
                                        struct rhetor_error **error);

/**
 * Frees options. NULL is ignored.
 */
void rhetor_options_free(struct rhetor_options *options);

/**
 * A new flag that is not set. Never NULL.
 */
struct rhetor_cancel *rhetor_cancel_new(void);

/**
 * Sets the flag for good: running and later calls that have it return `RHETOR_ERROR_CANCELLED`.
 * NULL is ignored.
 */
void rhetor_cancel_request(const struct rhetor_cancel *cancel);

/**
 * Frees a flag. NULL is ignored.
 */
void rhetor_cancel_free(struct rhetor_cancel *cancel);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* RHETOR_H */
