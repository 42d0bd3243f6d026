"""Compiles the variational forms of the DOLFINx benchmarks with full optimisation for this processor."""

# mypy: ignore-errors
# DOLFINx and its libraries are installed only for the benchmark, and some have no types.
import ufl
from dolfinx import fem


def compiled(form: ufl.Form) -> fem.FormMetaClass:
    return fem.form(form, jit_params={"cffi_extra_compile_args": ["-O3", "-march=native", "-ffast-math"]})
