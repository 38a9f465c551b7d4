/* The tests of speed.c. They run every line of it, and still miss faults: none takes a train past the end of
   its authority by just one metre, for one. */
#include "speed.h"

#include <stdio.h>

#define CHECK(condition) check(condition, __LINE__)

static const Restriction RESTRICTIONS[] = {{2000, 2400, 60}, {5000, 5100, 30}};
static const Line LINE = {RESTRICTIONS, 2, 120, 9000};

static int failures;

static void check(int passed, int line) {
    if (!passed)
        printf("check.c:%d: failed\n", line);
    failures += !passed;
}

static int permitted(int front, unsigned faults) {
    const Train train = {front, 200, 0, 80, faults};
    return permitted_speed(&LINE, &train);
}

static enum Status cycle(Supervisor *supervisor, int front, int speed) {
    const Train train = {front, 200, speed, 80, 0};
    supervise(supervisor, &LINE, &train);
    return supervisor->status;
}

static void check_limits(void) {
    CHECK(approach_speed(500, 0, 80) == 100);
    CHECK(approach_speed(1, 0, 80) == 4);
    CHECK(approach_speed(1, 0, 1) == 0);
    CHECK(approach_speed(-5, 30, 80) == 30);
    CHECK(permitted(0, 0) == 120);
    CHECK(permitted(1900, 0) == 74);
    CHECK(permitted(1900, FAULT_BRAKE) == 67);
    CHECK(permitted(2599, 0) == 60);
    CHECK(permitted(2600, 0) == 120);
    CHECK(permitted(5000, FAULT_RADIO) == 30);
    CHECK(permitted(0, FAULT_RADIO) == 40);
    CHECK(permitted(0, FAULT_ODOMETER) == 40);
    CHECK(permitted(8980, 0) == 20);
    CHECK(permitted(9000, 0) == 0);
}

static void check_margins(void) {
    static const int HIGHEST[][4] = {{110, 114, 118, 122}, {111, 116, 121, 126}};
    for (int row = 0; row < 2; row++) {
        for (int status = NORMAL; status < EMERGENCY_BRAKE; status++) {
            CHECK((int)speed_status(HIGHEST[row][status], HIGHEST[row][0]) == status);
            CHECK((int)speed_status(HIGHEST[row][status] + 1, HIGHEST[row][0]) == status + 1);
        }
    }
    CHECK(speed_status(0, 100) == NORMAL);
}

static void check_brakes(void) {
    Supervisor supervisor = {NORMAL, 0, 0};
    CHECK(cycle(&supervisor, 0, 100) == NORMAL);
    for (int i = 0; i < 3; i++)
        CHECK(cycle(&supervisor, 0, 127) == WARNING);
    CHECK(cycle(&supervisor, 0, 127) == SERVICE_BRAKE);
    CHECK(cycle(&supervisor, 0, 121) == SERVICE_BRAKE);
    CHECK(cycle(&supervisor, 0, 120) == NORMAL);
    CHECK(cycle(&supervisor, 0, 133) == SERVICE_BRAKE);
    CHECK(cycle(&supervisor, 0, 140) == EMERGENCY_BRAKE);
    CHECK(cycle(&supervisor, 0, 1) == EMERGENCY_BRAKE);
    CHECK(cycle(&supervisor, 0, 0) == NORMAL);
    CHECK(cycle(&supervisor, 9050, 2) == EMERGENCY_BRAKE);
    CHECK(supervisor.interventions == 3);
}

int main(void) {
    check_limits();
    check_margins();
    check_brakes();
    return failures != 0;
}
