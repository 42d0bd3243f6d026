# Figure 14: the four pebbles, with the printed numbers read physically and literally.
PHYSICAL := X=0.025
LITERAL := fluid.viscosity=40
pebble/physical1.set := $(PHYSICAL) J=314.2
pebble/physical2.set := $(PHYSICAL) J=1 time.end=4
pebble/physical3.set := $(PHYSICAL) J=0.1
pebble/literal1.set := $(LITERAL) J=314.2
pebble/literal2.set := $(LITERAL) J=1 time.end=4
pebble/literal3.set := $(LITERAL) J=0.1
pebble/both4.set := m=1 J=0.1 time.end=2 method.preset=paper
BEYOND_THE_PAPER := $(addprefix pebble/,physical1 physical2 physical3 literal1 literal2 literal3)
PEBBLES := $(BEYOND_THE_PAPER) pebble/both4
$(foreach run,$(PEBBLES),$(eval $(run).case := papers/cases/pebble.ini))

pebble/none.case := papers/cases/pebble.ini
pebble/none.set := pebble= time= mesh.cells=24,24
view.backdrop = plot --streamlines --format gp
fig14.data := $(PEBBLES:%=%.series.csv) $(BEYOND_THE_PAPER:%=%.attempt.csv) pebble/none.backdrop.gp

# How far the paper's own methods get with the runs that they cannot finish.
command.attempt = pipelines/figures/attempt.sh $($1.case) $(call run_options,$1) --set method.preset=paper
