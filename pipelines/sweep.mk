# Runs a case once for each value of a setting, and makes a table and a plot of what each run ends with:
#
#   make -j4 sweep CASE=tank.ini VARY=stiffness VALUES='2 4 8 16' COLUMN=disc.y
#
# It also works alone, with the tools on PATH: make -f sweep.mk CASE=...
.PHONY: sweep
sweep:

include $(dir $(lastword $(MAKEFILE_LIST)))run.mk

# MEASURE is a shell command that reads a run and prints a table, of which the last row is taken. COLUMN is plotted.
MEASURE ?= post series
COLUMN ?=

ifeq ($(and $(CASE),$(VARY),$(VALUES)),)
sweep:
	$(error name a case, a setting and its values, as in: make sweep CASE=tank.ini VARY=stiffness VALUES='2 4 8')
else
SWEEP := $(RUN)-$(call plain_name,$(VARY))
sweep: $(RUNS)/$(SWEEP).csv $(RUNS)/$(SWEEP).svg

# A run is named for its value, so a longer list runs only what is new. A value that is no safe file name gets a
# checksum too, so that 1/2 and 1*2 have different names.
sweep_run = $(SWEEP)/$(if $(call same,$(call plain_name,$1),$1),$1,$(call plain_name,$1)-$(call checksum,$1))
checksum = $(firstword $(shell cksum <<< $(call quote,$1)))

define add_sweep_run
SWEEP_RUNS += $(RUNS)/$1.flo
$1.case = $$(CASE)
$1.set := $$(SET) $$(call quote,$$(VARY)=$$(sweep_value))
$1.loop = $$(QUICKEST_LOOP)
$1.flags = $$(COUPLEFLAGS)
endef
SWEEP_RUNS :=
$(foreach sweep_value,$(VALUES),$(eval $(call add_sweep_run,$(call sweep_run,$(sweep_value)))))

SWEEP_TABLE = $(call quote,$(VARY)) $(call quote,$(MEASURE)) \
	$(foreach sweep_value,$(VALUES),$(call quote,$(sweep_value))) $(SWEEP_RUNS)
$(RUNS)/$(SWEEP).csv: $(SWEEP_RUNS) $(PIPELINES)sweep.sh $(filter %/post,$(TOOLS)) \
		$(call if_changed,$(RUNS)/$(SWEEP).csv.made,$(SWEEP_TABLE))
	@$(PIPELINES)sweep.sh $(SWEEP_TABLE) > $@
	@$(call record,$@.made,$(SWEEP_TABLE))
	@echo "wrote $@"

$(RUNS)/$(SWEEP).svg: $(RUNS)/$(SWEEP).csv $(PIPELINES)sweep.gp \
		$(call if_changed,$(RUNS)/$(SWEEP).svg.made,column $(COLUMN))
	@gnuplot -c $(PIPELINES)sweep.gp $< $(call quote,$(COLUMN)) $$(sed 1d $< | grep -c '^[^-+.0-9]') \
		"$$(head -n 1 $<)" > $@
	@$(call record,$@.made,column $(COLUMN))
	@echo "wrote $@"
endif
