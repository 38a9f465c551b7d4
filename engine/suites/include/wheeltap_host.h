/* How the runtime that is compiled with a controller reaches the program that tests it. */
#ifndef WHEELTAP_HOST_H
#define WHEELTAP_HOST_H

typedef struct Pool Pool;

typedef struct WheeltapHost {
    Pool *pool;
    int (*find)(Pool *pool, const char *name, int output);
    double (*read)(Pool *pool, int port);
    const char *(*read_text)(Pool *pool, int port);
    void (*write)(Pool *pool, int port, double value);
    void (*write_text)(Pool *pool, int port, const char *text);
    const char *(*table)(Pool *pool, const char *column, int index);
    const char *(*section_of)(Pool *pool, const char *point);
} WheeltapHost;

#endif
