# make bench-race times flotsam against FreeFEM and DOLFINx at equal error. make bench-scale measures how time and
# memory grow with size, threads and pipes. make bench does both. Results go in $(BUILD)/bench, and a missed aim is a
# failure. Run them on an idle machine.
#   ONLY='slosh cavity'  only these problems or measures
BENCH := $(BUILD)/bench
# $(call bench_script,NAME): runs tests/bench/NAME.py with Debian's Python, which has DOLFINx, and keeps its table.
bench_script = mkdir -p $(BENCH) && cd $(BENCH) && OPENBLAS_NUM_THREADS=1 /usr/bin/python3 \
	$(call quote,$(CURDIR)/tests/bench/$1.py) $(ONLY) | tee $1.md

.PHONY: bench bench-race bench-scale
bench:
	@$(MAKE) --no-print-directory tools
	@$(MAKE) --no-print-directory --keep-going -j1 bench-race bench-scale

bench-race: $(TOOLS) | $(call packages,bench)
	@status=0; ($(call bench_script,race)) || status=$$?; \
		$(if $(ONLY),,(cd $(BENCH) && gnuplot $(call quote,$(CURDIR)/tests/bench/race.gp)) &&) exit $$status

bench-scale: $(TOOLS) | $(call packages,test)
	@$(call bench_script,scale)
