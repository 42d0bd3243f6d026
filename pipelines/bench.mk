# make bench-race times flotsam against FreeFEM, DOLFINx and OpenFOAM at equal error. make bench-agreement shows that
# flotsam and OpenFOAM converge to the same answers. make bench-release times this tree against the last release.
# make bench-scale measures how time and memory grow with size, threads and pipes. make bench-response times a response
# curve against time stepping. make bench-grains measures how a step grows with the number of grains.
# make bench does them all. Results go in $(BUILD)/bench, and a missed aim is a failure. Run them on an idle machine.
#   ONLY='slosh cavity'  only these problems or measures
#   TIME_ONLY=yes        time only the meshes and steps that the last sweep chose
#   OPENFOAM=FOLDER      where conda-forge's openfoam is installed
#   RELEASE_BIN=FOLDER   the release's tools, if they are built already; otherwise they are built from git
BENCH := $(BUILD)/bench
OPENFOAM ?= $(BUILD)/openfoam
RELEASE := 207a6d4
RELEASE_TREE := $(BENCH)/release-$(RELEASE)
RELEASE_BIN ?= $(RELEASE_TREE)/build/bin
# $(call bench_script,NAME,OPTIONS): runs tests/bench/NAME.py with Debian's Python, which has DOLFINx, and keeps its table.
bench_script = mkdir -p $(BENCH) && cd $(BENCH) && OPENBLAS_NUM_THREADS=1 OPENFOAM=$(call quote,$(abspath $(OPENFOAM))) \
	RELEASE_BIN=$(call quote,$(abspath $(RELEASE_BIN))) /usr/bin/python3 \
	$(call quote,$(CURDIR)/tests/bench/$1.py) $2 $(ONLY) | tee $1.md
BENCH_OPTIONS = $(if $(filter yes,$(TIME_ONLY)),--time-only)

.PHONY: bench bench-agreement bench-grains bench-race bench-release bench-response bench-scale
bench:
	@$(MAKE) --no-print-directory tools
	@$(MAKE) --no-print-directory --keep-going -j1 bench-agreement bench-grains bench-race bench-release bench-response bench-scale

bench-agreement: $(TOOLS)
	@$(call bench_script,agreement)

bench-grains: $(TOOLS)
	@$(call bench_script,grains)

bench-race: $(TOOLS) | $(call packages,bench)
	@status=0; ($(call bench_script,race,$(BENCH_OPTIONS))) || status=$$?; \
		(cd $(BENCH) && gnuplot $(call quote,$(CURDIR)/tests/bench/race.gp)) && exit $$status

bench-release: $(TOOLS) $(RELEASE_BIN)/couple
	@$(call bench_script,release,$(BENCH_OPTIONS))

bench-response: $(TOOLS)
	@$(call bench_script,response)

bench-scale: $(TOOLS) | $(call packages,test)
	@$(call bench_script,scale)

$(RELEASE_TREE)/build/bin/couple:
	@git cat-file -e $(RELEASE) || \
		{ echo 'bench: the release is built from commit $(RELEASE): use a full clone, or give RELEASE_BIN=FOLDER' >&2; exit 1; }
	@mkdir -p $(RELEASE_TREE) && git archive $(RELEASE) | tar -x -C $(RELEASE_TREE)
	@$(MAKE) --no-print-directory -C $(RELEASE_TREE) BUILD=build tools
