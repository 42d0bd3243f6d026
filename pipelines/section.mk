# Finds a floating section's added mass, damping, quadratic drag and response in waves, with the tools on PATH:
#
#   make -j4 -f section.mk CASE=section.ini PERIODS='4 5 6 8' MOTION=roll
#
# CASE is data/examples/section.ini, or a copy of it with another [body hull].
.PHONY: section
section:

include $(dir $(lastword $(MAKEFILE_LIST)))run.mk

# PERIODS are numbers. MOTION is heave, sway or roll. The coefficients are for the amplitude SMALL, and the response for waves of the height
# WAVE_HEIGHT. The drag is fitted to the AMPLITUDES, at DRAG_PERIOD.
MOTION ?= heave
SMALL ?= $(if $(filter roll,$(MOTION)),0.002,0.01)
AMPLITUDES ?= $(if $(filter roll,$(MOTION)),0.05 0.1 0.15,0.2 0.4 0.6)
DRAG_PERIOD ?= $(word $(shell echo $$((($(words $(PERIODS)) + 1) / 2))),$(PERIODS))
WAVE_HEIGHT ?= 0.02

ifeq ($(and $(CASE),$(PERIODS),$(filter heave sway roll,$(MOTION)),$(word 2,$(AMPLITUDES))),)
section:
	$(error give a CASE, its PERIODS, a MOTION of heave, sway or roll, and at least two AMPLITUDES, \
		as in: make -f section.mk CASE=section.ini PERIODS='4 5 6 8')
else
SECTION := $(RUNS)/$(RUN)-$(MOTION)
section: $(SECTION).svg
COLUMN_heave := hull.y
COLUMN_sway := hull.x
COLUMN_roll := hull.angle

# $(call add_section_run,NAME,SETTINGS)
define add_section_run
$1.case = $$(CASE)
$1.set := $$(SET) heave=0 sway=0 roll=0 $2
$1.loop = $$(QUICKEST_LOOP)
$1.flags = $$(COUPLEFLAGS)
endef

# A run is named for its values, so a longer list runs only what is new. The three motions share the runs in waves.
small_run = $(RUN)-$(MOTION)/$(call plain_name,$1)
drag_run = $(RUN)-$(MOTION)/drag-$(call plain_name,$1)
free_run = $(RUN)-waves/$(call plain_name,$1)
IN_WAVES = left.type=wave left.absorb= left.wave_height=$(WAVE_HEIGHT) left.period=period 'mesh.box=-reach,reach+zone,-depth,0' \
	'left.ramp=6*period' 'hull.free=x y angle' hull.velocity= hull.spin= 'time.end=24*period'
add_forced_run = $(eval $(call add_section_run,$1,$(call quote,period=$2) $(call quote,$(MOTION)=$3) $4))
$(foreach period,$(PERIODS),$(call add_forced_run,$(call small_run,$(period)),$(period),$(SMALL)) \
	$(eval $(call add_section_run,$(call free_run,$(period)),$(call quote,period=$(period)) $$(IN_WAVES))))
# The flow separates because it sticks to the hull, so the runs for the drag have no slip.
$(foreach amplitude,$(AMPLITUDES),$(call add_forced_run,$(call drag_run,$(amplitude)),$(DRAG_PERIOD),$(amplitude),hull.slip=))

# $(call table,NAME,COMMAND,PERIODS,RUNS): a table with a row for each run, which section.sh measures at its period.
define table
$(SECTION)-$1.csv: $(4:%=$(RUNS)/%.flo) $(PIPELINES)section.sh $(filter %/post,$(TOOLS)) \
		$(call if_changed,$(SECTION)-$1.csv.made,$2 $4)
	@$(PIPELINES)section.sh $2 $(foreach period,$3,$(call quote,$(period))) $(4:%=$(RUNS)/%.flo) > $$@
	@$$(call record,$$@.made,$2 $4)
	@echo "wrote $$@"
endef
$(eval $(call table,coefficients,forced,$(PERIODS),$(foreach period,$(PERIODS),$(call small_run,$(period)))))
$(eval $(call table,drag,drag,$(foreach amplitude,$(AMPLITUDES),$(DRAG_PERIOD)),\
	$(foreach amplitude,$(AMPLITUDES),$(call drag_run,$(amplitude)))))
$(eval $(call table,response,free $(WAVE_HEIGHT) $(COLUMN_$(MOTION)),$(PERIODS),$(foreach period,$(PERIODS),$(call free_run,$(period)))))

$(SECTION).svg: $(addprefix $(SECTION)-,coefficients.csv drag.csv response.csv) $(PIPELINES)section.gp
	@gnuplot -c $(PIPELINES)section.gp $(SECTION) $(MOTION) > $@
	@echo "wrote $@"
endif
