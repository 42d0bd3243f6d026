# make fuzz: libFuzzer on the readers of cases and frames, under ASan and UBSan. What it learns stays in
# $(BUILD)/fuzz/NAME.corpus, and an input that fails is saved as $(BUILD)/fuzz/NAME-crash-*.
#   FUZZ_OPTIONS=...  libFuzzer's own
FUZZ_OPTIONS ?= -max_total_time=60

FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
FUZZ_LAYERS := base case domain fem frame mesh
FUZZ_SEEDS.case := data/cases/*.ini tests/fuzz/seeds/*.ini
FUZZ_SEEDS.frame := tests/samples/*.flo

.PHONY: fuzz $(FUZZERS:%=fuzz-%)
fuzz: | $(call packages,fuzz) $(call packages,build)
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g' STRICT= \
		SANITIZE=fuzzer-no-link,address,undefined $(FUZZERS:%=fuzz-%)

$(FUZZERS:%=$(BUILD)/%.fuzzer): $(BUILD)/%.fuzzer: $(BUILD)/obj/tests/fuzz/%.o \
		$(foreach layer,$(FUZZ_LAYERS),$(filter $(BUILD)/obj/lib/$(layer)/%,$(OBJECTS)))
	@$(LINK) -fsanitize=fuzzer $^ $(LIBRARIES) -o $@

$(FUZZERS:%=fuzz-%): fuzz-%: $(BUILD)/%.fuzzer
	@mkdir -p $(BUILD)/$*.corpus && cp $(FUZZ_SEEDS.$*) $(BUILD)/$*.corpus
	@$< $(BUILD)/$*.corpus -artifact_prefix=$(BUILD)/$*- -timeout=20 -malloc_limit_mb=256 $(FUZZ_OPTIONS) \
		> $(BUILD)/$*.log 2>&1 || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"
