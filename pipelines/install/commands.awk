# awk -v script=FILE -f commands.awk PAGE.md: does what a reader of the page would do before typing its commands.
# Each code block that follows a line ending in "`NAME`:" is saved under that name in the working folder, and the
# blocks marked sh are appended, in order, to the shell script FILE.
/^```/ && inside { inside = 0; name = ""; next }
/^```/ { inside = 1; destination = $0 == "```sh" ? script : name; next }
inside { if (destination) print >> destination; next }
NF { name = match($0, /`[a-z-]+\.[a-z]+`:$/) ? substr($0, RSTART + 1, RLENGTH - 3) : "" }
