# make soak runs random cases of several kinds, and fails unless all the gentle ones and 99% of each other kind pass.
# It prints a line for each case, which it also writes to $(SOAK)/results.tsv, and keeps the failing cases' files there.
#   SOAK_SEED=1 SOAK_COUNT=200    the first seed, and the number of cases of each kind
#   SOAK_KINDS='gentle violent'   only these kinds
#   SOAK_SECONDS=40               the processor time that a case may take
#   SOAK_JOBS=N                   how many cases run at a time; by default, one for each core
SOAK := $(BUILD)/soak
SOAK_SEED ?= 1
SOAK_COUNT ?= 200
SOAK_KINDS ?= gentle violent mud grains
SOAK_SECONDS ?= 40
SOAK_JOBS ?= $(shell nproc)

.PHONY: soak
soak: tools
	@$(RM) -r $(SOAK) && mkdir -p $(SOAK)
	@printf 'kind\tseed\tverdict\tseconds\tvolume\tenergy\tspike\tmessage\n'
	@for ((seed = $(SOAK_SEED); seed < $(SOAK_SEED) + $(SOAK_COUNT); seed++)); do \
		printf "%s $$seed $(SOAK)\n" $(SOAK_KINDS); \
	done | FLOTSAM_BIN=$(call quote,$(abspath $(BIN))) SOAK_SECONDS=$(SOAK_SECONDS) \
		xargs -r -n 3 -P $(SOAK_JOBS) tests/soak/run.sh | tee $(SOAK)/results.tsv || true
	@sort -k 2,2n $(SOAK)/results.tsv | awk -v kinds='$(SOAK_KINDS)' -v count=$(SOAK_COUNT) -f tests/soak/tally.awk
