# The Debian and Ubuntu packages that each job needs. A rule asks for a list by the order-only prerequisite
# $(call packages,NAME). INSTALL_PACKAGES=no names what is missing and installs nothing.
INSTALL_PACKAGES ?= yes

PACKAGES.build := gcc libarpack2-dev libc6-dev libdeflate-dev libgeos-dev libgmsh-dev libgsl-dev libinih-dev \
	libmuparser-dev libopenblas-dev libsuitesparse-dev
PACKAGES.run := fonts-dejavu-core gmsh gnuplot-nox
PACKAGES.tools = $(PACKAGES.build) $(PACKAGES.run)
PACKAGES.paper := pandoc
PACKAGES.manual := fonts-lmodern pandoc
PACKAGES.pdf := librsvg2-bin weasyprint
PACKAGES.test := bats bsdutils chromium chromium-driver locales pkgconf python3-numpy python3-selenium time
PACKAGES.lint := clang-format clang-tidy libomp-dev mypy shellcheck
PACKAGES.fuzz := clang libclang-rt-dev libomp-dev
PACKAGES.petsc := libpetsc-real-dev openmpi-bin pkgconf
PACKAGES.bench := freefem++ g++ python3-dev python3-dolfinx python3-gmsh
PACKAGES.deb := binutils dpkg-dev

packages = $(BUILD)/packages/$1.$(INSTALL_PACKAGES)

.PRECIOUS: $(call packages,%)
$(call packages,%): pipelines/packages.mk
	@pipelines/packages.sh $(INSTALL_PACKAGES) $(PACKAGES.$*)
	@mkdir -p $(@D) && touch $@
