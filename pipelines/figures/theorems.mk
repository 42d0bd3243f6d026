# The runs and data that test the paper's Theorem 1, on the error of linearising the convective term, and Theorem 2, on
# the convergence of Picard iteration as the Reynolds number rises.
LINEARISATIONS := extrapolated extrapolated_gradient lagged lagged_gradient
STEPS := 40 80 160

# $(call theorem1_run,SCHEME,NAME,STEPS,SETTING)
define theorem1_run
theorem1/$1-$2-$3.case := papers/cases/theorem1.ini
theorem1/$1-$2-$3.set := method.time=$1 $4 time.step=1.6/$3
theorem1.data += theorem1/$1-$2-$3.cross.csv
endef
$(eval $(call theorem1_run,bdf2,reference,1280))
$(foreach n,$(STEPS),$(eval $(call theorem1_run,euler,picard,$n,method.iteration=picard)) \
	$(foreach scheme,euler bdf2,$(foreach kind,$(LINEARISATIONS), \
		$(eval $(call theorem1_run,$(scheme),$(kind),$n,method.linearisation=$(kind))))))
view.cross = probe --line 0,0.8:1,0.8 --line 0.7,0:0.7,1 --count 25

PICARD_REYNOLDS := 1 3 10 30 100 300
$(foreach re,$(PICARD_REYNOLDS),$(eval theorem2/re$(re).case := papers/cases/theorem2.ini) \
	$(eval theorem2/re$(re).set := fluid.reynolds=$(re)) $(eval theorem2/re$(re).flags := --quiet))
view.passes = dump --array iteration.history
theorem2.data := $(PICARD_REYNOLDS:%=theorem2/re%.passes.txt)
