# Builds the program and the tests of rules in a scratch folder, for scripts/score-self. Only SOURCES are
# compiled there; they come before the library that ROOT/build holds, and so replace their like in it.
CFLAGS := -std=gnu17 -D_GNU_SOURCE -O1 -I$(ROOT) -isystem $(ROOT)/build/include $(shell pkg-config --cflags glib-2.0)
LIBRARIES := $(ROOT)/build/libcore.a -fopenmp -s -lcsv -lm -Wl,--as-needed -static-libstdc++ \
	$(shell pkg-config --libs glib-2.0 jansson msgpack yaml-0.1 libcgraph criterion)
TESTS := $(filter-out %/support.c.o,$(wildcard $(addprefix $(ROOT)/build/tests/CMakeFiles/tests.dir/,\
	rules/*.o support/*.o engine/verify_test.c.o)))

all: wheeltap tests

wheeltap: $(SOURCES:.c=.o)
	c++ -o $@ $^ $(ROOT)/build/CMakeFiles/wheeltap.dir/engine/cli/main.c.o $(LIBRARIES)

tests: $(SOURCES:.c=.o) support.o
	c++ -o $@ $^ $(TESTS) $(LIBRARIES)

support.o:
	cc $(CFLAGS) -DROOT='"$(ROOT)"' -DPROGRAM='"$(CURDIR)/wheeltap"' -c $(ROOT)/tests/support/support.c
