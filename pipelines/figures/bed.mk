# The runs and data of the pebble on a rough bed. Each run ends soon after the pebble has left its place.
bed/friction1.set := pebble.friction=0.2 time.end=10
bed/friction2.set := pebble.friction=0.3 time.end=10
bed/friction3.set := pebble.friction=1 time.end=14.5
BEDS := $(addprefix bed/friction,1 2 3)
$(foreach run,$(BEDS),$(eval $(run).case := papers/cases/bed.ini))
view.bed = plot --field speed --streamlines --zoom -0.15,0.15,0,0.15 $(PANEL)
bed.data := $(BEDS:%=%.series.csv) bed/friction3.bed@12.gp
