/* Goes before the switched text of each file, and is no part of the program itself. It is C89, brings in no
   name that a user's code might have, and is weak so that the files of one program share it.

   The board is a file that Wheeltap has mapped too; booth.h has its layout. */
#ifndef WHEELTAP_RUNTIME
#define WHEELTAP_RUNTIME
#include <asm/unistd.h>

#ifndef WHEELTAP_BOARD
#define WHEELTAP_BOARD ""
#define WHEELTAP_SITES 1UL
#endif
#ifdef __NR_mmap2
#define WHEELTAP_MMAP __NR_mmap2
#else
#define WHEELTAP_MMAP __NR_mmap
#endif
#define WHEELTAP_SHARED __attribute__((weak, visibility("hidden")))

extern long wheeltap_call(long number, ...) __asm__("syscall");
WHEELTAP_SHARED int wheeltap_overrun(void);

static unsigned long wheeltap_spare[4 + WHEELTAP_SITES];
WHEELTAP_SHARED unsigned long *wheeltap_steps = wheeltap_spare;
WHEELTAP_SHARED unsigned long wheeltap_limit = ~0UL;
WHEELTAP_SHARED unsigned char *wheeltap_choices = (unsigned char *)wheeltap_spare + 24;
WHEELTAP_SHARED unsigned char *wheeltap_probes = (unsigned char *)wheeltap_spare + 24 + WHEELTAP_SITES;

int wheeltap_overrun(void) {
    ((unsigned char *)wheeltap_steps)[17] = 1;
    return (int)wheeltap_call(__NR_kill, wheeltap_call(__NR_getpid), 9L);
}

/* The numbers are AT_FDCWD and O_RDWR, then PROT_READ | PROT_WRITE and MAP_SHARED. */
__attribute__((constructor(101))) static void wheeltap_attach(void) {
    const long file = wheeltap_call(__NR_openat, -100L, WHEELTAP_BOARD, 2L);
    const long address = wheeltap_call(WHEELTAP_MMAP, 0L, 24 + 2 * WHEELTAP_SITES, 3L, 1L, file, 0L);
    unsigned char *board = (unsigned char *)address;
    wheeltap_call(__NR_close, file);
    if (address == -1)
        return;
    wheeltap_steps = (unsigned long *)address;
    wheeltap_limit = wheeltap_steps[8 / sizeof(long)];
    wheeltap_choices = board + 24;
    wheeltap_probes = board + 24 + WHEELTAP_SITES;
    board[16] = 1;
}
#endif
