/* The natives of rhetor.Native that make, set and free handles. */
#include <string.h>

#include "marshal.h"
#include "rhetor_Native.h"

NATIVE(jbyteArray, version)(JNIEnv *env, jclass type) {
    call c = {.env = env};
    put_bytes(&c, rhetor_version(), strlen(rhetor_version()));
    return finish(&c, true);
}

static jlong load(JNIEnv *env, jbyteArray name,
                  rhetor_status (*from)(const char *, rhetor_model **, rhetor_error **)) {
    call c = {.env = env};
    rhetor_model *model = NULL;
    from(bytes_of(&c, name), &model, &c.error);
    finish(&c, false);
    return NUMBER(model);
}

NATIVE(jlong, modelBuiltin)(JNIEnv *env, jclass type, jbyteArray name) {
    return load(env, name, rhetor_model_builtin);
}

NATIVE(jlong, modelOpen)(JNIEnv *env, jclass type, jbyteArray path) {
    return load(env, path, rhetor_model_open);
}

NATIVE(jlong, modelFromBytes)(JNIEnv *env, jclass type, jbyteArray file) {
    call c = {.env = env};
    rhetor_model *model = NULL;
    const char *bytes = bytes_of(&c, file);
    rhetor_model_from_bytes(bytes, count_of(&c, file), &model, &c.error);
    finish(&c, false);
    return NUMBER(model);
}

NATIVE(jlong, modelFromGrammar)(JNIEnv *env, jclass type, jbyteArray grammar) {
    call c = {.env = env};
    rhetor_model *model = NULL;
    const char *bytes = bytes_of(&c, grammar);
    rhetor_model_from_grammar(bytes, count_of(&c, grammar), &model, &c.error);
    finish(&c, false);
    return NUMBER(model);
}

NATIVE(void, modelFree)(JNIEnv *env, jclass type, jlong model) { rhetor_model_free(POINTER(model)); }

NATIVE(jlong, cancelNew)(JNIEnv *env, jclass type) { return NUMBER(rhetor_cancel_new()); }

NATIVE(void, cancelRequest)(JNIEnv *env, jclass type, jlong cancel) {
    rhetor_cancel_request(POINTER(cancel));
}

NATIVE(void, cancelFree)(JNIEnv *env, jclass type, jlong cancel) { rhetor_cancel_free(POINTER(cancel)); }

NATIVE(jlong, optionsNew)(JNIEnv *env, jclass type, jlong cancel) {
    rhetor_options *options = rhetor_options_new();
    rhetor_options_set_cancel(options, POINTER(cancel), NULL);
    return NUMBER(options);
}

static void set_name(JNIEnv *env, jlong options, jbyteArray name,
                     rhetor_status (*set)(rhetor_options *, const char *, rhetor_error **)) {
    call c = {.env = env};
    set(POINTER(options), bytes_of(&c, name), &c.error);
    finish(&c, false);
}

static void set_number(JNIEnv *env, jlong options, jint number,
                       rhetor_status (*set)(rhetor_options *, int32_t, rhetor_error **)) {
    call c = {.env = env};
    set(POINTER(options), number, &c.error);
    finish(&c, false);
}

NATIVE(void, optionsSetMethod)(JNIEnv *env, jclass type, jlong options, jbyteArray method) {
    set_name(env, options, method, rhetor_options_set_method);
}

NATIVE(void, optionsSetUnits)(JNIEnv *env, jclass type, jlong options, jint units) {
    set_number(env, options, units, rhetor_options_set_units);
}

NATIVE(void, optionsSetDomain)(JNIEnv *env, jclass type, jlong options, jbyteArray domain) {
    set_name(env, options, domain, rhetor_options_set_domain);
}

NATIVE(void, optionsSetEncoding)(JNIEnv *env, jclass type, jlong options, jbyteArray encoding) {
    set_name(env, options, encoding, rhetor_options_set_encoding);
}

NATIVE(void, optionsSetDates)(JNIEnv *env, jclass type, jlong options, jbyteArray order) {
    set_name(env, options, order, rhetor_options_set_dates);
}

NATIVE(void, optionsSetSeparator)(JNIEnv *env, jclass type, jlong options, jint separator) {
    set_number(env, options, separator, rhetor_options_set_separator);
}

NATIVE(void, optionsSetColumn)(JNIEnv *env, jclass type, jlong options, jbyteArray column, jbyteArray name) {
    call c = {.env = env};
    const char *what = bytes_of(&c, column);
    rhetor_options_set_column(POINTER(options), what, bytes_of(&c, name), &c.error);
    finish(&c, false);
}

NATIVE(void, optionsSetKeepLinks)(JNIEnv *env, jclass type, jlong options, jboolean keep) {
    rhetor_options_set_keep_links(POINTER(options), keep, NULL);
}

NATIVE(void, optionsSetKBest)(JNIEnv *env, jclass type, jlong options, jint count) {
    rhetor_options_set_k_best(POINTER(options), (size_t)count, NULL);
}

NATIVE(void, optionsFree)(JNIEnv *env, jclass type, jlong options) { rhetor_options_free(POINTER(options)); }
