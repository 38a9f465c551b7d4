/* Goes before the switched or counted text of a controller's first file, and is no part of the program
   itself. It is C89. The worker that loads the object fills these in. */
static unsigned long wheeltap_spare;
unsigned char *wheeltap_choices, *wheeltap_probes;
unsigned long *wheeltap_steps = &wheeltap_spare, wheeltap_limit = ~0UL;
void (*wheeltap_stop)(void *listener);
void *wheeltap_listener;

int wheeltap_overrun(void);

int wheeltap_overrun(void) {
    wheeltap_stop(wheeltap_listener);
    return 0;
}
