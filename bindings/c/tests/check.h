/* The checks that the C tests share. Each failure is printed, and counted in the exit status. */
#ifndef RHETOR_TESTS_CHECK_H
#define RHETOR_TESTS_CHECK_H

#include <stdio.h>
#include <string.h>

#include <rhetor.h>

static int passed, failed;
static rhetor_error *error;

static void check(int holds, const char *what, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s (%s)\n", file, line, what, rhetor_error_message(error));
    }
    *(holds ? &passed : &failed) += 1;
    rhetor_error_free(error);
    error = NULL;
}

#define STR(literal) {literal, sizeof literal - 1}

#define CHECK(condition) check((condition) != 0, #condition, __FILE__, __LINE__)

/* `call` must pass `&error`, return `status`, and give a message that holds `words`. */
#define REFUSED(call, status, words)                                                                         \
    CHECK((call) == (status) && rhetor_error_status(error) == (status) &&                                    \
          strstr(rhetor_error_message(error), words))

static int summary(void) {
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}

#endif
