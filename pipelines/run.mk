# make run solves a case with each of the five stages as a process, which a variable can replace by another command:
#
#   make run CASE=my.ini SET='stiffness=8 time.end=5' SURFSTEP=./mine
#
# It also works alone, with the tools on PATH: make -f run.mk CASE=my.ini
#
# A makefile that includes it names a run by setting NAME.case, and optionally NAME.set, NAME.loop (`none`
# for one process), NAME.flags and NAME.plot. Then $(RUNS)/NAME.flo, .csv and .svg can be made.
ifndef RUN_INCLUDED
RUN_INCLUDED := yes
PIPELINES := $(dir $(lastword $(MAKEFILE_LIST)))
include $(PIPELINES)common.mk

RUNS ?= runs
REMAP ?= remap
ASSEMBLE ?= assemble
FLUIDSTEP ?= fluidstep
SURFSTEP ?= surfstep
BODYSTEP ?= bodystep
LOOP ?= $(REMAP) | $(ASSEMBLE) | $(FLUIDSTEP) | $(SURFSTEP) | $(BODYSTEP)
LAUNCHER ?=

# A value for NAME.loop that runs all stages in one process, which is quicker, unless a stage has been replaced.
QUICKEST_LOOP = $(if $(call same,$(LOOP),remap | assemble | fluidstep | surfstep | bodystep),none,$(LOOP))

ifdef BIN
export PATH := $(abspath $(BIN)):$(PATH)
endif

.PHONY: run
ifdef CASE
RUN := $(or $(RUN),$(call plain_name,$(shell basename -- $(call quote,$(basename $(CASE))))))
$(RUN).case = $(CASE)
$(RUN).set = $(SET)
$(RUN).flags = $(COUPLEFLAGS)
$(RUN).plot = $(PLOTFLAGS)
run: $(addprefix $(RUNS)/$(RUN),.flo .csv .svg)
else
run:
	$(error name a case, as in: make run CASE=my.ini)
endif

# The shell splits NAME.set, so a setting with spaces goes in quotes.
run_loop = $(or $($1.loop),$(LOOP))
run_options = $(strip $(if $(call same,$(call run_loop,$1),none),,--loop $(call quote,$(call run_loop,$1))) \
	$($1.flags) $(if $($1.set),$(shell printf ' --set %q' $($1.set))))
run_inputs = $($1.case) $($1.set) $(filter-out --resume,$($1.flags)) $(call run_loop,$1)

# The case, its mesh files and the stages' programs are prerequisites through NAME.d. A run that fails or is
# stopped leaves its steps in NAME.flo.unfinished, from which the flag --resume carries on.
.PRECIOUS: $(RUNS)/%.flo
$(RUNS)/%.flo: $$(call if_changed,$$@.made,$$(call run_inputs,$$*)) $(filter-out %/post %/meshgen,$(TOOLS))
	$(if $($*.case),,$(error no case is named for $@: set $*.case))
	@mkdir -p $(@D) && $(RM) $@.made
	$(strip $(LAUNCHER) couple) $(call quote,$($*.case)) $(call run_options,$*) -o $@.unfinished
	@$(PIPELINES)inputs.sh $@ $(call quote,$($*.case)) $(call run_options,$*) > $(RUNS)/$*.d
	@mv $@.unfinished $@ && $(call record,$@.made,$(call run_inputs,$*))

$(RUNS)/%.csv: $(RUNS)/%.flo $(filter %/post,$(TOOLS))
	post series $< > $@

$(RUNS)/%.svg: $(RUNS)/%.flo $(filter %/post,$(TOOLS)) $$(call if_changed,$$@.made,$$($$*.plot))
	post plot $< $($*.plot) -o $@
	@$(call record,$@.made,$($*.plot))

-include $(wildcard $(RUNS)/*.d $(RUNS)/*/*.d)
endif
