#include "engine/suites/drawing/numbers.h"

#include <math.h>

enum { MOST_SHRINKINGS = 48, HALF_BITS = 32 };

double number_between(const Port *port, double low, double high, Random *random) {
    if (port->sort != SORT_FLOAT && high - low < UINT32_MAX)
        return low + random_below(random, (uint32_t)(high - low) + 1);
    const uint64_t upper = random_next(random);
    const double share = ldexp((double)(upper << HALF_BITS | random_next(random)), -2 * HALF_BITS);
    const double value = low * (1 - share) + high * share;
    return CLAMP(port->sort == SORT_FLOAT ? value : round(value), low, high);
}

typedef struct Slider {
    Logic *logic;
    Proposition comparison;
    const Port *port;
    double *value;
} Slider;

static int side_at(const Slider *slider, int64_t rank) {
    const Gate *gate = logic_gate(slider->logic, slider->comparison);
    *slider->value = port_ranked(slider->port, rank);
    const double left = logic_measure(slider->logic, gate->left),
                 right = logic_measure(slider->logic, gate->right);
    return (left > right) - (left < right);
}

static bool holds_now(const Slider *slider) {
    logic_assign(slider->logic, slider->logic->values);
    return logic_holds(slider->logic, slider->comparison);
}

// Bisects for the place where the two sides change their order. From below to above may take two such
// changes.
static bool slide(const Slider *slider, int64_t from, int64_t end) {
    for (int change = 0; change < 2; change++) {
        const int side = side_at(slider, from);
        int64_t to = end;
        if (side_at(slider, to) == side)
            return false;
        for (int64_t middle; (middle = (from & to) + ((from ^ to) >> 1)) != from && middle != to;)
            *(side_at(slider, middle) == side ? &from : &to) = middle;
        *slider->value = port_ranked(slider->port, to);
        if (holds_now(slider))
            return true;
        from = to;
    }
    return false;
}

void numbers_mend(Logic *logic, Proposition comparison, double *values, Random *random) {
    logic_assign(logic, values);
    if (logic_holds(logic, comparison))
        return;
    g_autoptr(GArray) ports = g_array_new(false, false, sizeof(uint32_t));
    quantity_inputs(logic_gate(logic, comparison)->left, ports);
    quantity_inputs(logic_gate(logic, comparison)->right, ports);
    const uint32_t ways = 2 * ports->len, first = random_below(random, ways);
    for (uint32_t i = 0; i < ways; i++) {
        const uint32_t way = (first + i) % ways, index = g_array_index(ports, uint32_t, way / 2);
        const Port *port = ports_at(logic->inputs, index);
        const double before = values[index];
        if (slide(&(Slider){logic, comparison, port, &values[index]}, port_rank(port, before),
                  port_rank(port, way % 2 ? port->high : port->low)))
            return;
        values[index] = before;
    }
}

void numbers_loosen(Logic *logic, Proposition proposition, uint32_t port, double *values, Random *random) {
    const Port *input = ports_at(logic->inputs, port);
    const double before = values[port];
    double low = input->low, high = input->high;
    for (int i = 0; i < (input->sort > SORT_ENUM ? MOST_SHRINKINGS : 1); i++) {
        values[port] = number_between(input, low, high, random);
        logic_assign(logic, values);
        if (logic_holds(logic, proposition))
            return;
        *(values[port] < before ? &low : &high) = values[port];
    }
    values[port] = before;
}
