# Turns, mirrors and renumbers a 2D mesh of meshgen's: awk -v angle=A -v mirror=-1|1 -v seed=S -f transform.awk
# A point (x, y) goes to (mirror x, y), turned by the angle. Unless the seed is 0, nodes get new tags, elements are
# shuffled, and each cell starts from another corner.
function shuffle(list, count,    i, j, kept) {
    for (i = count; seed && i > 1; i--) {
        j = 1 + int(rand() * i)
        kept = list[i]; list[i] = list[j]; list[j] = kept
    }
}

function element(line,    words, count, text, turns, i, from) {
    count = split(line, words, " ") - 1
    turns = seed && count == 9 ? int(rand() * 4) : 0
    text = words[1]
    for (i = 0; i < count; i++) {
        from = count == 9 && i < 8 ? i - i % 4 + (i + turns) % 4 : i
        text = text " " tag[words[2 + from]]
    }
    return text
}

BEGIN { srand(seed) }
{ print }

$0 == "$Nodes" {
    getline; print
    getline; print
    count = $4
    for (n = 1; n <= count; n++) tag[n] = n
    shuffle(tag, count)
    for (n = 1; n <= count; n++) { getline; print tag[$1] }
    for (n = 1; n <= count; n++) {
        getline
        x = mirror * $1
        printf "%.17g %.17g 0\n", x * cos(angle) - $2 * sin(angle), x * sin(angle) + $2 * cos(angle)
    }
}

$0 == "$Elements" {
    getline; print
    for (blocks = $1; blocks > 0; blocks--) {
        getline; print
        count = $4
        for (n = 1; n <= count; n++) { getline; lines[n] = element($0) }
        shuffle(lines, count)
        for (n = 1; n <= count; n++) print lines[n]
    }
}
