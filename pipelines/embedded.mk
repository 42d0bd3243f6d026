# The files that lib/plot/embedded.c takes in, which the compiler does not list.
$(BUILD)/obj/lib/plot/embedded.o: lib/plot/style.gp $(addprefix lib/plot/report.,html css js)
