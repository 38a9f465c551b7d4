#include "engine/suites/origin.h"
#include "tests/support/support.h"

SUITE(route);

#define CONTROLLERS ROOT "/examples/controllers"
#define ROUTE_7 EIGHT_ROUTES " --route 7"
#define CARLISLE_ROUTES ROOT "/examples/carlisle " CARLISLE_DATA

// Makes these changes to the inputs, as in "t11_occ=1 t11_pos=MINUS". Returns the outputs that are not 0.
static const char *apply(const Model *model, uint32_t *mode, double *inputs, uint8_t *outputs,
                         const char *changes) {
    g_auto(GStrv) words = g_strsplit_set(changes, " =", -1);
    for (char **word = words; *word; word += 2) {
        const Port *port = ports_find(&model->inputs, word[0]);
        cr_assert(port && port_read(port, word[1], &inputs[ports_index(&model->inputs, port)]), "%s", *word);
    }
    *mode = model_step(model, *mode, inputs, outputs);
    const char *text = model_mode(model, *mode)->name.text;
    for (uint32_t i = 0; i < ports_count(&model->outputs); i++) {
        const Port *port = ports_at(&model->outputs, i);
        if (port_get(port, outputs) > 0)
            text = TEXT("%s %s=%s", text, port->name,
                        port_text(port, port_get(port, outputs), (char[NUMBER_SIZE]){0}));
    }
    return text;
}

// Changes and what they must lead to, in turn, up to a NULL.
static void assert_story(const char *const *story) {
    put("7.model", wheeltap("generate " ROUTE_7 " --format model").out);
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Model *model =
        blueprint_read(scratch_arena(), (FileName){.path = "7.model"}, diagnostics)->abstraction->model;
    double inputs[64] = {0};
    uint8_t outputs[64] = {0};
    for (uint32_t mode = 0; *story; story += 2) {
        const char *found = apply(model, &mode, inputs, outputs, story[0]);
        cr_assert_str_eq(found, story[1], "after %s: %s", story[0], found);
    }
}

#define HELD "t11_lock=1 t10_lock=1 t11_throw=MINUS "
#define PROTECTED "mb10_show=HALT mb12_show=HALT"
#define SET "request=1 t11_pos=MINUS", ("LOCKED " HELD "mb20_show=GO " PROTECTED)

Test(route, a_train_passes_and_releases_each_section) {
    assert_story((const char *[]){
        "request=1 route_2=LOCKED", "MARKED", "request=0 route_2=OCCUPIED t10_occ=1", "MARKED",
        "t10_occ=0 route_4=LOCKED t14_occ=1", "ALLOCATING " HELD PROTECTED, "t11_pos=MINUS",
        "LOCKED " HELD "mb20_show=GO " PROTECTED, "t11_occ=1", "OCCUPIED_1 " HELD "mb20_show=HALT " PROTECTED,
        "t10_occ=1 cancel=1", "OCCUPIED_1 " HELD "mb20_show=HALT " PROTECTED, "t11_occ=0",
        "OCCUPIED_2 t10_lock=1 mb20_show=HALT " PROTECTED, "t11_pos=PLUS t11_locked=1",
        "OCCUPIED_2 t10_lock=1 mb20_show=HALT " PROTECTED, "t10_occ=0", "FREE", NULL});
}

Test(route, it_is_cancelled_or_falls_safe) {
    assert_story((const char *[]){SET, "request=0 cancel=1", "FREE", NULL});
    for (const char *const *fault =
             (const char *[]){"t11_pos=PLUS", "mb12_act=GO", "t10_occ=1", "t10_locked=1", NULL};
         *fault; fault++)
        assert_story((const char *[]){SET, *fault, "SAFE error=1 " HELD "mb20_show=HALT " PROTECTED,
                                      "request=0 cancel=1", "SAFE error=1 " HELD "mb20_show=HALT " PROTECTED,
                                      NULL});
}

Test(route, both_controllers_pass_by_every_strategy) {
    for (const char *const *strategy = (const char *[]){"1", "2", "3", "4", "random", NULL}; *strategy;
         strategy++)
        cr_assert_eq(
            wheeltap(TEXT("run " ROUTE_7 " --strategy %s --source " CONTROLLERS "/route7.c", *strategy))
                .status,
            0);
    cr_assert_eq(wheeltap("generate " EIGHT_ROUTES " --output all").status, 0);
    for (int route = 1; route <= 8; route++) {
        cr_assert_eq(wheeltap(TEXT("run all/route-%d.json --source " CONTROLLERS "/generic.c", route)).status,
                     0);
        cr_assert_eq(wheeltap(TEXT("run all/route-%d.json --source " CONTROLLERS "/route7.c", route)).status,
                     route != 7);
    }
}

static int status_with(const char *from, const char *to) {
    g_autoptr(GString) text = g_string_new(contents(CONTROLLERS "/route7.c"));
    cr_assert(g_string_replace(text, from, to, 1));
    put("faulty.c", text->str);
    return wheeltap("run " ROUTE_7 " --source faulty.c").status;
}

Test(route, foreign_inputs_are_varied_and_foreign_outputs_watched) {
    cr_assert_eq(status_with("in(\"cancel\")", "in(\"cancel\") && !in(\"t14_occ\")"), 1);
    cr_assert_eq(status_with("out(\"error\", true);", "out(\"error\", true); out(\"t13_throw\", 1);"), 1);
    cr_assert_eq(status_with("out(\"error\", true);", "out(\"error\", true); out(\"far_away\", 1);"), 1);
    cr_assert_eq(status_with("out(\"error\", true);", "out(\"error\", true); out(\"t13_throw\", 0);"), 0);
}

Test(route, the_seed_decides_a_suite_and_threads_do_not) {
    cr_assert_eq(
        shell("g() { wheeltap generate " EIGHT_ROUTES " --format csv \"$@\"; }; g --jobs 1 --output a && "
              "g --jobs 3 --output b && g --seed 1 --output c && g --route 5 >5.csv && diff -r a b && "
              "cmp 5.csv a/route-5.csv && ! cmp -s a/route-5.csv c/route-5.csv")
            .status,
        0);
}

Test(route, random_tests_have_the_same_size) {
    const json_t *complete = json_object_get(wheeltap_json("generate " ROUTE_7, 0), "suite");
    const json_t *random =
        json_object_get(wheeltap_json("generate " ROUTE_7 " --strategy random", 0), "suite");
    cr_assert(field_true(complete, "complete") && !field_true(random, "complete"));
    cr_assert_eq(field_count(complete, "test_count"), field_count(random, "test_count"));
    cr_assert_eq(field_count(complete, "step_count"), field_count(random, "step_count"));
}

Test(route, a_model_is_drawn) {
    const char *drawing = wheeltap("generate " ROUTE_7 " --format dot").out;
    assert_has(drawing, "digraph");
    assert_has(drawing, "s2 -> s3 [label=\"not(cancelled) &amp; all_set");
}

Test(route, a_table_that_gives_no_controller_is_refused) {
    assert_refused("generate " EIGHT_ROUTES " --route 77", "no route '77'");
    assert_refused("generate " JUNCTION, "'controller'");
    shell("cp -r " EIGHT_ROUTES
          " e && sed -i 's/^7,mb20,mb11,t11;t10,-/7,mb20,mb11,t11;t10,t11/' e/routes.csv");
    assert_refused("generate e", "route '7' needs point 't11' both normal and reverse");
}

Test(route, the_generic_controller_passes_on_a_long_route_of_carlisle) {
    NEEDS_SHARED();
    const json_t *run =
        wheeltap_json("run " CARLISLE_ROUTES " --route T_SA1_321 --source " CONTROLLERS "/generic.c", 0);
    cr_assert_gt(field_count(run, "passed"), 1000);
}
