/* The interface between a controller written in C and `wheeltap run` or `wheeltap score`.
 *
 * A controller reads its inputs from a data pool and writes its outputs there. A Boolean is 0 or 1, and a
 * member of an enumeration is its position in the model's declaration, counted from 0. Outputs are 0 when a
 * test begins, and keep their values until they are written again. */
#ifndef WHEELTAP_CONTROLLER_H
#define WHEELTAP_CONTROLLER_H

/* What a controller defines. */

void controller_connect(void); /* optional: called once, to look up ports and read the table */
void controller_reset(void);   /* called before each test */
void controller_step(void);    /* called for each new set of inputs; runs to completion */

/* What it may call. */

/* A port is never 0. An input that the suite does not have reads 0, and such an output must stay 0. */
int wheeltap_input(const char *name);
int wheeltap_output(const char *name);

/* An output reads as it was last written. Text is the name of a member, or a Mealy machine's symbol. */
int wheeltap_read(int port);
double wheeltap_read_real(int port);
const char *wheeltap_read_text(int port);

void wheeltap_write(int port, int value);
void wheeltap_write_real(int port, double value);
void wheeltap_write_text(int port, const char *text);

/* The route's row of the control table: the names under "path", "entry", "normal", "reverse", "signals" and
 * "conflicts", from index 0. NULL past the last. */
const char *wheeltap_table(const char *column, int index);
const char *wheeltap_section_of(const char *point);

#endif
