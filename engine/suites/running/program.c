// Any program, over its standard input and output. It is sent the lines `inputs NAME…` and `outputs NAME…`,
// and then `reset` and `step VALUE…`. It answers each step, and nothing else, with a line of the outputs'
// values.
#include "engine/suites/files/lines.h"
#include "engine/suites/running/driver.h"

#include <signal.h>
#include <sys/prctl.h>

enum { LONGEST_REPLY = 1 << 16 };

typedef struct Conversation {
    WheeltapHost host;
    Spellings inputs;
    FILE *to;
    FILE *from;
    GString *text;
    char *reply;
} Conversation;

static void prepare_child(void *data G_GNUC_UNUSED) {
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    (void)signal(SIGPIPE, SIG_DFL);
}

static void announce(Arena *arena, GString *text, const char *word, const Ports *ports) {
    g_string_append(text, word);
    for (uint32_t i = 0; i < ports_count(ports); i++)
        g_string_append_printf(text, " %s",
                               g_strdelimit(arena_string(arena, ports_at(ports, i)->name), " ", '_'));
    g_string_append_c(text, '\n');
}

static const char *on_one_line(Arena *arena, const char *name) {
    return g_strdelimit(arena_string(arena, name), "\n", ' ');
}

static void *start(Arena *arena, const void *command, Pool *pool, const char **reason) {
    const char *words[] = {"/bin/sh", "-c", command, NULL};
    int to = -1, from = -1;
    (void)signal(SIGPIPE, SIG_IGN);
    if (!g_spawn_async_with_pipes(NULL, (char **)words, NULL, G_SPAWN_DO_NOT_REAP_CHILD, prepare_child, NULL,
                                  NULL, &to, &from, NULL, NULL)) {
        *reason = "the shell cannot be started";
        return NULL;
    }
    const Suite *suite = pool->suite;
    Conversation *talk = ARENA_NEW(arena, Conversation);
    *talk = (Conversation){
        pool_host(pool),    spellings_new(arena, &suite->inputs, suite->symbolic ? on_one_line : NULL),
        fdopen(to, "w"),    fdopen(from, "r"),
        g_string_new(NULL), arena_take(arena, LONGEST_REPLY)};
    announce(arena, talk->text, "inputs", &suite->inputs);
    announce(arena, talk->text, "outputs", &suite->outputs);
    return talk;
}

static void reset(void *running) {
    g_string_append(((Conversation *)running)->text, "reset\n");
}

static const char *take_reply(const Conversation *talk) {
    Pool *pool = talk->host.pool;
    char *rest = g_strstrip(talk->reply);
    if (pool->suite->symbolic) {
        talk->host.write_text(pool, pool_output_port(pool, 0), rest);
        return NULL;
    }
    uint32_t count = 0;
    for (const char *word; (word = strtok_r(rest, " \t", &rest)); count++)
        if (count < ports_count(&pool->suite->outputs))
            talk->host.write_text(pool, pool_output_port(pool, count), word);
    return count == ports_count(&pool->suite->outputs) ? NULL
                                                       : "its reply does not have one value for each output";
}

static const char *step(void *running) {
    const Conversation *talk = running;
    g_string_append(talk->text, "step ");
    spellings_append(&talk->inputs, talk->host.pool->inputs, ' ', talk->text);
    g_string_append_c(talk->text, '\n');
    lines_flush(talk->text, talk->to);
    (void)fflush(talk->to);
    if (!fgets(talk->reply, LONGEST_REPLY, talk->from))
        return "it ended without a reply";
    return strchr(talk->reply, '\n') || feof(talk->from) ? take_reply(talk)
                                                         : "its reply is not a line of text under 64 KB";
}

Driver driver_of_program(const char *command) {
    return (Driver){start, reset, step, .setting = command};
}
