# The runs and data of Figures 16 to 18: die swell on the paper's coarse mesh at three scales, beside converged planar
# and axisymmetric jets.
SWELL_REYNOLDS := 1 4 10 18

# $(call swell_run,NAME,CASE,SETTINGS)
define swell_run
swell/$1.case := $2
swell/$1.set := $3
endef
$(foreach re,0 $(SWELL_REYNOLDS),$(eval $(call swell_run,planar$(re),data/cases/dieswell.ini,Re=$(re))))
$(foreach re,0 2 10,$(eval $(call swell_run,round$(re),data/cases/dieswell.ini,Re=$(re) mesh.axis=x peak=2)))
$(foreach scale,1 10 20,$(foreach re,$(SWELL_REYNOLDS), \
	$(eval $(call swell_run,scale$(scale)-$(re),papers/cases/swell.ini,scale=$(scale) Re=$(re)))))

view.jet = plot --field speed --mesh --zoom -3.5,8,0,1.3 --format gp

# $(call swell_data,SCALE,REYNOLDS NUMBER OF THE PICTURE)
swell_data = swell/scale$1-$2.jet.gp $(SWELL_REYNOLDS:%=swell/scale$1-%.profile.csv) \
	$(foreach run,planar0 $(SWELL_REYNOLDS:%=planar%) round0 round2 round10, \
		swell/$(run).profile.csv swell/$(run).series.csv)
fig16.data := $(call swell_data,1,1)
fig17.data := $(call swell_data,10,10)
fig18.data := $(call swell_data,20,18)
