/* usage: parity JOB < RECORDS. Prints what `rhetor JOB --from json --format json --units edus` would (threads
 * have no units), with eight threads sharing the model and agreeing on each record. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <rhetor.h>

enum { THREADS = 8 };

static rhetor_model *model;
static rhetor_options *options;
static rhetor_job job;

static void *run(void *line) {
    rhetor_buffer *json = NULL;
    rhetor_run(model, job, line, strlen(line), RHETOR_FORMAT_JSON, RHETOR_FORMAT_JSON, options, &json, NULL);
    return json;
}

int main(int argc, char **argv) {
    const char *jobs[] = {"segment", "tree", "graph", "thread"},
               *models[] = {"text", "text", "chat", "thread"};
    char *line = NULL;
    size_t room = 0;
    int failed = 0;
    for (int at = 0; at < 4; at++) {
        if (argc == 2 && strcmp(argv[1], jobs[at]) == 0) {
            job = RHETOR_JOB_SEGMENT + at;
            failed |= rhetor_model_builtin(models[at], &model, NULL);
        }
    }
    options = rhetor_options_new();
    failed |= job != RHETOR_JOB_THREAD && rhetor_options_set_units(options, RHETOR_UNITS_EDUS, NULL);
    while (!failed && getline(&line, &room, stdin) > 0) {
        pthread_t threads[THREADS];
        void *results[THREADS];
        for (int at = 0; at < THREADS; at++) {
            if (pthread_create(&threads[at], NULL, run, line) != 0) {
                return 1;
            }
        }
        for (int at = 0; at < THREADS; at++) {
            failed |=
                pthread_join(threads[at], &results[at]) || !results[at] ||
                strcmp(rhetor_buffer_text(results[at], NULL), rhetor_buffer_text(results[0], NULL)) != 0;
        }
        fputs(rhetor_buffer_text(results[0], NULL), stdout);
        for (int at = 0; at < THREADS; at++) {
            rhetor_buffer_free(results[at]);
        }
    }
    free(line);
    rhetor_options_free(options);
    rhetor_model_free(model);
    return failed;
}
