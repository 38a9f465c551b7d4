#include "speed.h"

#define MIN(a, b) ((a) < (b) ? (a) : (b))

enum { DEGRADED_LIMIT = 40, WARNING_CYCLES = 3 };

static int square_root(int square) {
    int root = 0;
    while ((root + 1) * (root + 1) <= square)
        root++;
    return root;
}

int approach_speed(int distance, int target, int deceleration) {
    if (distance <= 0)
        return target;
    /* v² = u² + 2as, where 2 × 3.6² / 100 is a little over a quarter. */
    return square_root(target * target + distance * deceleration / 4);
}

int permitted_speed(const Line *line, const Train *train) {
    const int rear = train->front - train->length;
    int deceleration = train->deceleration;
    int permitted = line->limit;
    if (train->faults & FAULT_BRAKE)
        deceleration /= 2;
    if (train->faults & (FAULT_ODOMETER | FAULT_RADIO))
        permitted = MIN(permitted, DEGRADED_LIMIT);
    for (int i = 0; i < line->count; i++) {
        const Restriction *restriction = &line->restrictions[i];
        if (rear >= restriction->end)
            continue;
        const int speed = approach_speed(restriction->start - train->front, restriction->limit, deceleration);
        permitted = MIN(permitted, speed);
    }
    return MIN(permitted, approach_speed(line->authority - train->front, 0, deceleration));
}

enum Status speed_status(int speed, int permitted) {
    const int margin = permitted > 110 ? 5 : 4;
    const int excess = speed - permitted;
    if (excess > 3 * margin)
        return EMERGENCY_BRAKE;
    if (excess > 2 * margin)
        return SERVICE_BRAKE;
    if (excess > margin)
        return WARNING;
    return excess > 0 ? OVERSPEED : NORMAL;
}

void supervise(Supervisor *supervisor, const Line *line, const Train *train) {
    const enum Status before = supervisor->status;
    enum Status status = speed_status(train->speed, permitted_speed(line, train));
    supervisor->warned = status == WARNING ? supervisor->warned + 1 : 0;
    if (supervisor->warned > WARNING_CYCLES)
        status = SERVICE_BRAKE;
    if (train->front > line->authority)
        status = EMERGENCY_BRAKE;
    switch (before) {
    case EMERGENCY_BRAKE:
        if (train->speed != 0)
            status = EMERGENCY_BRAKE;
        break;
    case SERVICE_BRAKE:
        if (status != NORMAL && status != EMERGENCY_BRAKE)
            status = SERVICE_BRAKE;
        break;
    default:
        if (status >= SERVICE_BRAKE)
            supervisor->interventions++;
        break;
    }
    supervisor->status = status;
}
