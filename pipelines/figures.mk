# make figures, make fig14: the figures of Childs and Reddy's paper, from the real tools.
#
#   case --couple--> $(RUNS)/RUN.flo --post--> $(STUDY)/RUN.VIEW.csv --gnuplot--> $(FIGURES)/NAME.svg
#
# A view is a table or a plot that post takes from a run. The files in pipelines/figures/ name the runs (by the
# variables of run.mk), the views, and each figure's data:
#
#   view.VIEW = probe --at 0,0    the arguments of post, in which $1 is the run's name
#   command.VIEW = ...            or else a whole shell command, which is repeated whenever the run is
#   NAME.data := RUN.VIEW.csv     what papers/figures/NAME.gp reads. RUN.VIEW@T.csv is the view at time T
#
# A figure's gnuplot script draws on standard output, and prints what it measures to $(STUDY)/NAME.numbers.
FIGURES := $(BUILD)/figures
STUDY := $(BUILD)/study
SCRIPTS := papers/figures

PANEL := --format gp --width 320
view.series = series
view.quality = quality --all
view.profile = surface
view.mesh = plot --mesh $(PANEL)
# The difference from the run that RUN.control names. The tolerance is so large that post diff never fails.
view.diff = diff --tolerance 1e30 $(RUNS)/$($1.control).flo

include $(sort $(wildcard pipelines/figures/*.mk))

FIGURE_NAMES := $(patsubst $(SCRIPTS)/%.gp,%,$(sort $(wildcard $(SCRIPTS)/fig[0-9]*.gp)))
CLAIM_NAMES := $(patsubst $(SCRIPTS)/%.gp,%,$(sort $(wildcard $(SCRIPTS)/claims/*.gp)))
DRAWINGS := $(FIGURE_NAMES) $(CLAIM_NAMES)
SHARED_SCRIPTS := $(wildcard $(SCRIPTS)/parts/*.gp)

# fig14 is short for fig14-pebbles.
short_name = $(firstword $(subst -, ,$(notdir $1)))
data_of = $($(call short_name,$1).data)
VIEWS := $(sort $(foreach name,$(DRAWINGS),$(call data_of,$(name))))

# These take a view's file name, RUN.VIEW[@T].EXT, and give its run, its words VIEW and T, its command and its inputs.
view_run = $(firstword $(subst ., ,$1))
view_words = $(subst @, ,$(patsubst $(call view_run,$1).%,%,$(basename $1)))
view_command = $(call command_for,$(call view_run,$1),$(firstword $(view_words)),$(word 2,$(view_words)))
command_for = $(if $(value command.$2),$(command.$2),post $(view.$2) $(RUNS)/$1.flo$(if $3, --time $3))
view_inputs = $(RUNS)/$(view_run).flo $(filter %.flo pipelines/%,$(view_command))

.PHONY: figures $(foreach name,$(DRAWINGS),$(call short_name,$(name)))
figures: $(FIGURE_NAMES:%=$(FIGURES)/%.svg)
$(foreach name,$(DRAWINGS),$(eval $(call short_name,$(name)): $(FIGURES)/$(name).svg))

$(VIEWS:%=$(STUDY)/%): $(STUDY)/%: $$(call view_inputs,$$*) $(BIN)/post \
		$$(call if_changed,$$@.made,$$(call view_command,$$*))
	@mkdir -p $(@D)
	$(call view_command,$*) > $@
	@$(call record,$@.made,$(call view_command,$*))

# gnuplot only warns of a missing column or an empty curve, so here a warning is a failure.
$(FIGURES)/%.svg $(STUDY)/%.numbers: $(SCRIPTS)/%.gp $(SHARED_SCRIPTS) $(BIN)/post \
		$$(addprefix $(STUDY)/,$$(call data_of,$$*))
	@mkdir -p $(dir $(FIGURES)/$* $(STUDY)/$*)
	@echo "gnuplot $< > $(FIGURES)/$*.svg"
	@warnings=$$(GNUPLOT_LIB=$(SCRIPTS)/parts:$(STUDY) gnuplot --default-settings \
		-e "set print '$(STUDY)/$*.numbers'" $< 2>&1 > $(FIGURES)/$*.svg) && [[ -z $$warnings ]] || \
		{ echo "$$warnings" >&2; exit 1; }

# The figures and their data are named in an explicit rule, or Make would delete them as intermediate files.
$(DRAWINGS:%=$(FIGURES)/%.svg): $$(addprefix $(STUDY)/,$$(call data_of,$$(basename $$@)))
