# The files that lib/post/embedded.c takes in, which the compiler does not list.
$(BUILD)/obj/lib/post/embedded.o: lib/post/style.gp $(addprefix lib/post/report.,html css js)
