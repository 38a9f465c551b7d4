#include "engine/suites/model/model.h"

#include "base/text.h"

void settings_apply(const Model *model, const GArray *settings, uint8_t *outputs) {
    for (guint i = 0; i < settings->len; i++) {
        const Setting *setting = &g_array_index(settings, Setting, i);
        port_put(ports_at(&model->outputs, setting->output), outputs, setting->value);
    }
}

uint32_t mode_enabled(const Model *model, const Mode *mode) {
    uint32_t move = 0;
    while (move < mode->moves->len && !logic_holds(model->logic, mode_move(mode, move)->guard))
        move++;
    return move;
}

uint32_t model_take(const Model *model, const Move *move, uint8_t *outputs) {
    settings_apply(model, move->settings, outputs);
    settings_apply(model, model_mode(model, move->target)->settings, outputs);
    return move->target;
}

uint32_t model_step(const Model *model, uint32_t mode, const double *inputs, uint8_t *outputs) {
    logic_assign(model->logic, inputs);
    for (uint32_t move;
         (move = mode_enabled(model, model_mode(model, mode))) < model_mode(model, mode)->moves->len;)
        mode = model_take(model, mode_move(model_mode(model, mode), move), outputs);
    return mode;
}

static void append_line(GString *out, const char *text) {
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            g_string_append_c(out, '\\');
        if (*text == '&')
            g_string_append(out, "&amp;");
        else
            g_string_append_c(out, *text);
    }
    g_string_append(out, "\\n");
}

static void append_settings(Arena *arena, const Model *model, const GArray *settings, GString *out) {
    for (guint i = 0; i < settings->len; i++) {
        const Setting *setting = &g_array_index(settings, Setting, i);
        const Port *port = ports_at(&model->outputs, setting->output);
        append_line(out, arena_printf(arena, "%s = %s", port->name,
                                      port_text(port, setting->value, (char[NUMBER_SIZE]){0})));
    }
}

void model_draw(const Model *model, GString *out) {
    g_autoptr(Arena) arena = arena_new();
    g_string_append(out, "digraph model {\n    node [shape=box, style=rounded];\n"
                         "    start [shape=point];\n    start -> s0;\n");
    for (uint32_t i = 0; i < model->modes->len; i++) {
        const Mode *mode = model_mode(model, i);
        g_string_append_printf(out, "    s%u [label=\"", i);
        append_line(out, mode->name.text);
        append_settings(arena, model, mode->settings, out);
        g_string_append(out, "\"];\n");
        for (uint32_t m = 0; m < mode->moves->len; m++) {
            const Move *move = mode_move(mode, m);
            g_string_append_printf(out, "    s%u -> s%u [label=\"", i, move->target);
            append_line(out, text_tidy(arena, model->source->text + move->place.offset, move->place.length));
            append_settings(arena, model, move->settings, out);
            g_string_append(out, "\"];\n");
        }
    }
    g_string_append(out, "}\n");
}
