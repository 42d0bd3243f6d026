# Random numbers that are the same in every awk, from Park and Miller's generator. Every product is exact in a double.
# Awks evaluate operands in different orders, so an expression may draw only once, unless && or ?: fixes the order.

# The generator is linear, so neighbouring seeds are first scattered by squaring, modulo a prime below 2^26.
function start_random(number,    i) {
    random_state = number
    for (i = 1; i <= 4; i++) random_state = (random_state * random_state + number + 7654321) % 67108859
    random_state++
}

function uniform(low, high) {
    random_state = random_state * 48271 % 2147483647
    return low + (high - low) * random_state / 2147483647
}

function log_uniform(low, high) { return exp(uniform(log(low), log(high))) }
function whole(low, high) { return int(uniform(low, high + 1)) }
function chance(probability) { return uniform(0, 1) < probability }
function one_of(words,    list, count) { count = split(words, list, " "); return list[whole(1, count)] }
