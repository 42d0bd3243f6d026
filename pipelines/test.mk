# make test: the bats files, the quick level of each validation problem, and the C unit tests.
#   TESTS='tests/post.bats tests/unit/frame.c'  only these files
#   SKIP=slow                                   leave out the tests with that tag
#   TEST_JOBS=N                                 how many files run at a time
TESTS ?= $(wildcard tests/*.bats tests/validation/*.sh tests/unit/*.c)
TEST_JOBS ?= 2

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))
TEST_FILES := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(TESTS))

$(UNIT_TESTS): $(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(LIBRARY)
	$(link_program)

.PHONY: test test-programs
test-programs: tools $(TEST_FILES) | $(call packages,test) $(call packages,paper)
test: test-programs
	@FLOTSAM_BIN=$(call quote,$(abspath $(BIN))) FLOTSAM_SANITIZE=$(SANITIZE) \
		tests/run $(BUILD)/tests $(TEST_JOBS) '$(SKIP)' $(TEST_FILES)
