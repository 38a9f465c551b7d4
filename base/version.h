// The version of the program. With the seed and the inputs it decides every result.
#pragma once

#define WHEELTAP_VERSION "0.1.0"
