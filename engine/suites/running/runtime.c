/* Compiled together with a controller, and no part of the program itself. The host is set on loading. */
#include <wheeltap_controller.h>
#include <wheeltap_host.h>

WheeltapHost wheeltap_host;

int wheeltap_input(const char *name) {
    return wheeltap_host.find(wheeltap_host.pool, name, 0);
}

int wheeltap_output(const char *name) {
    return wheeltap_host.find(wheeltap_host.pool, name, 1);
}

int wheeltap_read(int port) {
    return (int)wheeltap_read_real(port);
}

double wheeltap_read_real(int port) {
    return wheeltap_host.read(wheeltap_host.pool, port);
}

const char *wheeltap_read_text(int port) {
    return wheeltap_host.read_text(wheeltap_host.pool, port);
}

void wheeltap_write(int port, int value) {
    wheeltap_write_real(port, value);
}

void wheeltap_write_real(int port, double value) {
    wheeltap_host.write(wheeltap_host.pool, port, value);
}

void wheeltap_write_text(int port, const char *text) {
    wheeltap_host.write_text(wheeltap_host.pool, port, text);
}

const char *wheeltap_table(const char *column, int index) {
    return wheeltap_host.table(wheeltap_host.pool, column, index);
}

const char *wheeltap_section_of(const char *point) {
    return wheeltap_host.section_of(wheeltap_host.pool, point);
}
