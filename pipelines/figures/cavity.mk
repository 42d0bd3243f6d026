# The runs and data of Figures 7 to 13, the lid-driven cavity, and of the paper's claim about the penalty method.
# The run `steady` has a uniform mesh. The inner nodes are displaced by 5 or 25%, for one step in the runs `moved` and
# permanently in the runs `held`.
$(foreach run,steady moved5 moved25 held5 held25 exact, \
	$(eval cavity/$(run).case := papers/cases/cavity.ini))
STEADY := time= mesh.motion=
cavity/steady.set := $(STEADY)
cavity/moved5.set := squeeze=0.05
cavity/moved25.set := squeeze=0.25
cavity/held5.set := $(STEADY) squeeze=0.05 held=1
cavity/held25.set := $(STEADY) squeeze=0.25 held=1

view.points = probe --at 0.5,0.5 --at 0.25,0.5 --at 0.5,0.75
# Profiles along the vertical centre line, the horizontal centre line, and a horizontal line near the lid.
view.upright = probe --line 0.5,0:0.5,1 --count 97
view.level = probe --line 0,0.5:1,0.5 --count 97
view.high = probe --line 0.005,0.8:0.995,0.8 --count 100

view.pressure = plot --field p --range -10,10 $(PANEL)
view.stream = plot --field speed --streamlines $(PANEL)

fig07.data := $(addprefix cavity/steady.,points.csv stream.gp mesh.gp pressure.gp)

# $(call pressure_data,PERCENT,TIME)
pressure_data = $(addprefix cavity/moved$1.,mesh@$2.gp pressure@$2.gp high@$2.csv) cavity/steady.high.csv
# $(call profile_data,PERCENT)
profile_data = $(foreach line,upright level, \
	$(addprefix cavity/,steady.$(line).csv held$1.$(line).csv moved$1.$(line)@1.05.csv moved$1.$(line)@1.1.csv))
fig08.data := $(call pressure_data,5,1.05)
fig09.data := $(call pressure_data,5,1.1)
fig10.data := $(call profile_data,5)
fig11.data := $(call pressure_data,25,1.05)
fig12.data := $(call pressure_data,25,1.1)
fig13.data := $(call profile_data,25)

# The penalty and augmented Lagrangian methods, with penalties 1e-2 to 1e-12, against exact incompressibility.
PENALTIES := 2 4 6 8 10 12
cavity/exact.set := $(STEADY) method.incompressibility=exact method.solver_tolerance=1e-13
define penalty_run
cavity/$1$2.case := papers/cases/cavity.ini
cavity/$1$2.set := $(STEADY) method.incompressibility=$1 method.penalty=1e-$2
cavity/$1$2.control := cavity/exact
penalty.data += cavity/$1$2.diff.csv
endef
$(foreach method,penalty augmented,$(foreach power,$(PENALTIES),$(eval $(call penalty_run,$(method),$(power)))))
