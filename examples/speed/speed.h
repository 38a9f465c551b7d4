/* Supervises a train's speed against the line's limits and the end of its movement authority.
   Speeds are in km/h, distances in metres, and deceleration in cm/s². */
#ifndef SPEED_H
#define SPEED_H

enum Status { NORMAL, OVERSPEED, WARNING, SERVICE_BRAKE, EMERGENCY_BRAKE };
enum Fault { FAULT_ODOMETER = 1, FAULT_BRAKE = 2, FAULT_RADIO = 4 };

typedef struct Restriction {
    int start;
    int end;
    int limit;
} Restriction;

typedef struct Line {
    const Restriction *restrictions;
    int count;
    int limit;
    int authority; /* where it ends */
} Line;

typedef struct Train {
    int front;
    int length;
    int speed;
    int deceleration;
    unsigned faults;
} Train;

typedef struct Supervisor {
    enum Status status;
    int warned; /* cycles on end */
    int interventions;
} Supervisor;

/* The highest speed from which the train can slow to `target` within the distance. */
int approach_speed(int distance, int target, int deceleration);
int permitted_speed(const Line *line, const Train *train);
enum Status speed_status(int speed, int permitted);
/* One cycle. A service brake holds until the speed is permitted, and an emergency brake until standstill. */
void supervise(Supervisor *supervisor, const Line *line, const Train *train);

#endif
