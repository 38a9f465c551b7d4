#include "tests/support/support.h"

SUITE(layers);

Test(layers, no_folder_includes_one_that_the_architecture_forbids) {
    const char *const allowed[][2] = {{"base", "base"},
                                      {"datasets", "base|datasets"},
                                      {"rules", "base|datasets|rules"},
                                      {"gp", "base|datasets|gp"},
                                      {"reports", "base|reports"},
                                      {"engine", "base|datasets|rules|gp|reports|engine"}};
    for (size_t i = 0; i < G_N_ELEMENTS(allowed); i++) {
        const char *includes = TEXT("grep -rn '^#include \"' " ROOT "/%s", allowed[i][0]);
        cr_assert_str_not_empty(shell(includes).out);
        const char *strays = shell(TEXT("%s | grep -Ev '#include \"(%s)/[^.]'", includes, allowed[i][1])).out;
        cr_assert_str_empty(strays, "%s", strays);
    }
}
