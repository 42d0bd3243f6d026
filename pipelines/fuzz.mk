# make fuzz: libFuzzer on the readers of cases, frames and meshes, under ASan and UBSan. Each corpus is kept in
# $(BUILD)/fuzz/NAME.corpus, and an input that fails is saved as $(BUILD)/fuzz/NAME-crash-*.
#   FUZZ_OPTIONS=...  options for libFuzzer
FUZZ_OPTIONS ?= -max_total_time=60

FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
# The folders of the library that the readers need. Only these are compiled for the fuzzers.
FUZZ_LAYERS := base case domain fem frame gmsh mesh meshing rawmesh wedges
FUZZ_SEEDS.case := $(wildcard data/cases/*.ini tests/fuzz/seeds/*.ini)
FUZZ_SEEDS.frame := $(wildcard tests/samples/*.flo)
FUZZ_SEEDS.mesh := $(foreach kind,msh22 msh41 msh22-bin msh41-bin,$(BUILD)/seeds/$(kind).msh)

.PHONY: fuzz $(FUZZERS:%=fuzz-%)
fuzz: | $(call packages,fuzz) $(call packages,tools)
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g1 -w' STRICT= \
		SANITIZE=fuzzer-no-link,address,undefined $(FUZZERS:%=fuzz-%)

$(FUZZ_SEEDS.mesh): $(BUILD)/seeds/%.msh: tests/fuzz/seeds/plate.geo
	@mkdir -p $(@D) && gmsh -2 -v 1 -order 2 -format $(subst -, -,$*) $< -o $@

$(BUILD)/libfuzzed.a: $(foreach layer,$(FUZZ_LAYERS),$(filter $(BUILD)/obj/lib/$(layer)/%,$(OBJECTS)))
	@$(RM) $@ && $(AR) rcs $@ $^

$(FUZZERS:%=$(BUILD)/%.fuzzer): $(BUILD)/%.fuzzer: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/libfuzzed.a
	@$(LINK) -fsanitize=fuzzer $^ $(LIBRARIES) -o $@

$(FUZZERS:%=fuzz-%): fuzz-%: $(BUILD)/%.fuzzer $$(FUZZ_SEEDS.$$*)
	@mkdir -p $(BUILD)/$*.corpus && cp $(FUZZ_SEEDS.$*) $(BUILD)/$*.corpus
	@$< $(BUILD)/$*.corpus -artifact_prefix=$(BUILD)/$*- -timeout=20 -malloc_limit_mb=256 $(FUZZ_OPTIONS) \
		> $(BUILD)/$*.log 2>&1 || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"
