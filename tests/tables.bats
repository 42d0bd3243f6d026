# Tables as spreadsheets and other programs save them, read by post converge.

load helpers

# reads TABLE COLUMN VALUE: the last row of the table, which is a format for printf, has that value.
reads() {
    # shellcheck disable=SC2059
    printf -- "$1" >a.csv
    near "$(post converge a.csv a.csv a.csv --column "$2" | tail -n 1 | awk -F, '{ print $(NF - 5) }')" "$3" 0
}

# rejects TABLE WORDS [OPTION]...
rejects() {
    # shellcheck disable=SC2059
    printf -- "$1" >a.csv
    refuses 2 "$2" post converge a.csv a.csv a.csv "${@:3}"
}

@test "a table with semicolons and decimal commas gives the right limit" {
    for value in 16 04 01; do
        printf 't;fx, N\r\n1;1,%s\r\n;\r\n;\r\n' $value >$value.csv
    done
    post converge 16.csv 04.csv 01.csv >result.csv
    [[ $(wc -l <result.csv) == 4 && $(tail -n 1 result.csv) == '"fx, N",2,1.01,'*,converging ]]
    near "$(tail -n 1 result.csv | cut -d, -f7)" 1 1e-12
}

@test "the separator is found from the contents" {
    reads 't\tfx, N\n1\t1,16\n' 'fx, N' 1.16
    reads 't, s;fx, N\n0,5;1,16\n' 'fx, N' 1.16
    reads 't,a;b.y\n1,2.5\n' 'a;b.y' 2.5
    reads 't,\tfx\n1,\t2.5\n' fx 2.5
    reads '"t","fx"\r"1","1,16"\r' fx 1.16
    reads 'sep=:\nt:fx\n1:2.5\n' fx 2.5
    reads 't;fx;\n1;2,5;\n' fx 2.5
    reads '# a probe, at 2 m\n#  t   fx\n  1   2.5 \n' fx 2.5
    reads 'drag force\n1,16\n' 'drag force' 1.16
    reads '1,2.5\n2,3.5\n' 2 3.5
}

@test "any common encoding is read, from a pipe too" {
    for encoding in UTF-16 UTF-16BE UTF-32 WINDOWS-1252; do
        printf 't\tF µN\r\n1\t-2,5\r\n' | iconv -f UTF-8 -t $encoding >a.csv
        [[ $(post converge a.csv a.csv <(cat a.csv) | tail -n 1) == 'F µN,2,-2.5,'* ]]
    done
    reads '\xef\xbb\xbffx\n−2.5\n' fx -2.5
}

@test "titles, units, comments and empty rows are skipped" {
    reads 'Tank test, coarse\n\nt,fx\ns,N\n0,1\n,\n1,2.5\n# the end\n' fx 2.5
    reads 'Rate;100;\nt;fx;note\n1;2,5;"two\nlines; ""quoted"""\n' fx 2.5
    reads '# t,fx\n1,2.5\n' fx 2.5
    reads 'name,kind,fx\na,b,1\n\nc,d,2.5\n' fx 2.5
}

@test "the other numbers tell a decimal mark from a separator of thousands" {
    reads 't;fx\n1;1,234\n' fx 1.234
    reads 't,fx\n1,1.234\n' fx 1.234
    reads 't;fx\n0,5;1.234\n' fx 1234
    reads 't;fx\n0.5;1.234\n' fx 1.234
    reads 't,fx\n0.5,"1,234"\n' fx 1234
    reads 't;fx\n1;-1.234.567,5\n' fx -1234567.5
    reads 't;fx\n1;1\xc2\xa0234,5\n' fx 1234.5
    reads 't;fx\n1;1,234E-03\n' fx 0.001234
    reads 'cells,fx\n"6,4",1.234\n' fx 1.234
    rejects 't;fx\n1;1.234\n' "line 2: '1.234' may be 1.234 or 1234"
    rejects 't\tfx\n1\t1,234\n' "line 2: '1,234' may be 1234 or 1.234"
}

@test "a table that would give a wrong value is refused, with the cause" {
    rejects 't,fx\n1,1,16\n' 'a.csv: line 2 does not fit the header'
    rejects 't;fx, N\n1;1,16\n2\n' 'line 3 does not fit the header'
    rejects 'x,fx\n1,2\n2,3\nTotal,5\n' "line 4 starts with 'Total'"
    rejects 'run,fx\na,2\nb,3\nSumme,5\n' "line 4 starts with 'Summe'"
    rejects 't,fx\n1,2 N\n' "column 'fx' is left out"
    rejects 't,fx\n1,2\n2,3\n,5\n' 'no number in the column t'
    rejects 't,fx\n1,2\n2,#DIV/0!\n' 'no finite number' --column fx
    rejects 'fx,t\n1,2\n#N/A,3\n' '#N/A' --column fx
    rejects 't,fx\n1,"2\n2,3\n' 'line 2 opens a quote'
    rejects 't,fx,fx\n1,2,3\n' "two columns are named 'fx'"
    rejects 't,fx\n0,1\n2,3\n1,2\n' 'line 4: t goes back' --time 0.5
    rejects 't,fx\n' 'row of numbers'
    rejects 'PK\3\4\24\0\6\0' 'save the sheet as CSV'
}
