# The runs and data of Figures 4 to 6: how the paper's wedge mesh is built round a body (the runs `marks` and `mapped`),
# and how it follows an ellipse and a diamond as they rotate.
$(foreach run,marks mapped ellipse diamond,$(eval wedges/$(run).case := papers/cases/wedges.ini))
STILL_ROD := rod.centre=0.5,0.5 rod.angle=0.5 time.end=0
wedges/marks.set := $(STILL_ROD) rod.cells=8
wedges/mapped.set := $(STILL_ROD) rod.cells=32
wedges/diamond.set := 'rod.shape=polygon(0.11,0,0,0.075,-0.11,0,0,-0.075)'

view.nodes = dump --array mesh.nodes
view.cells = dump --array mesh.cells

fig04.data := $(foreach run,marks mapped,wedges/$(run).nodes.txt wedges/$(run).cells.txt)
rotation_data = $(foreach time,0 0.25 0.5 0.875,wedges/$1.mesh@$(time).gp) wedges/$1.quality.csv
fig05.data := $(call rotation_data,ellipse)
fig06.data := $(call rotation_data,diamond)
