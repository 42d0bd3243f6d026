/* Each tests/fuzz/NAME.c is a target for libFuzzer. */
#ifndef FLOTSAM_TESTS_FUZZ_H
#define FLOTSAM_TESTS_FUZZ_H

#include <stdlib.h>

#define REQUIRE(holds) ((holds) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const char *bytes, size_t size);

#endif
