# shellcheck shell=bash
# Works out a formula. Loaded on first use, since list and test need the rest of real but seldom this.

# Reads a line of names and numbers, then the formula. Prints the result, or else why not, with status 9.
# The program is fixed. The formula is only its input, read by a recursive-descent parser.
real::_evaluate() {
  LC_ALL=C command awk '
    function fail(why) { print why; exit 9 }
    function finite(x) { if (sprintf("%g", x) ~ /[nN]/) fail("the result is not a finite number"); return x }
    function accept(text) { if (token[at] != text) return 0; at++; return 1 }
    function unexpected() { fail(at > count ? "the formula ends too soon" : "unexpected " token[at]) }
    function divisor(x) { if (x == 0) fail("division by zero"); return x }
    # A decimal of up to 15 digits can be read back from its double. A sum or product of such decimals has a known
    # number of places, and whatever lies beyond them is binary noise. Any other number counts as endless.
    function places(x,  part) {
      if (x % 1 == 0) return 0
      split(sprintf("%.14e", x), part, "e")
      if ((part[1] "e" part[2]) + 0 != x) return 999
      sub(/^.*\./, "", part[1]); sub(/0+$/, "", part[1])
      return length(part[1]) - part[2]
    }
    function cut(x, n) { return n > 0 && n < 300 ? sprintf("%." n "f", finite(x)) + 0 : x }
    function plus(x, y,  m, n) { m = places(x); n = places(y); return cut(x + y, m > n ? m : n) }
    function times(x, y) { return cut(x * y, places(x) + places(y)) }
    function over(x, y,  q) {
      q = sprintf("%.14e", finite(x / y)) + 0
      return places(q) < 300 && places(x) < 300 && times(q, y) == x && x / y % 1 ? q : x / y
    }
    # Moving the point in the text keeps 1.005 from becoming 100.49999999999999.
    function rounded(x, n,  part, moved) {
      if (n % 1 || n > 300 || n < -300) fail("round takes a whole number of places, up to 300")
      split(sprintf(x % 1 && places(x) < 999 ? "%.14e" : "%.16e", x), part, "e")
      if (part[2] + n > 15) return x
      if (part[2] + n < -1) return 0
      moved = (part[1] "e" (part[2] + n)) + 0
      return (sprintf("%.0f", moved - moved % 1 + (moved % 1 >= 0.5) - (moved % 1 <= -0.5)) "e" (0 - n)) + 0
    }
    function sum(  x) {
      for (x = product(); ; x = finite(x))
        if (accept("+")) x = plus(x, product()); else if (accept("-")) x = plus(x, -product()); else return x
    }
    function product(  x) {
      for (x = signed(); ; x = finite(x))
        if (accept("*")) x = times(x, signed()); else if (accept("/")) x = over(x, divisor(signed()))
        else if (accept("%")) x %= divisor(signed()); else return x
    }
    function signed(  x) {
      if (accept("-")) return -signed()
      if (accept("+")) return signed()
      x = finite(atom())
      return accept("^") ? finite(power(x, signed())) : x
    }
    function atom(  word, n, list) {
      word = token[at]
      if (word ~ /^\.?[0-9]/) { at++; return word + 0 }
      if (word ~ /^[A-Za-z_]/) at++; else word = ""
      if (!accept("(")) {
        if (word == "") unexpected()
        if (!(word in known)) fail("unknown name " word)
        return known[word]
      }
      do { list[n + 1] = sum(); n++ } while (word != "" && accept(","))
      if (!accept(")")) unexpected()
      if (word == "") return list[1]
      if (word != "min" && word != "max") return call(word "/" n, list[1], list[2])
      for (; n > 1; n--) if (word == "min" ? list[n] < list[1] : list[n] > list[1]) list[1] = list[n]
      return list[1]
    }
    function call(name, x, y) {
      if (name == "abs/1") return x < 0 ? -x : x
      if (name == "floor/1") return x - x % 1 - (x % 1 < 0)
      if (name == "ceil/1") return x - x % 1 + (x % 1 > 0)
      if (name == "int/1") return x - x % 1
      if (name == "round/1") return rounded(x, 0)
      if (name == "round/2") return rounded(x, y)
      if (name == "pow/2") return power(x, y)
      if (name == "sqrt/1") return root(x, 2)
      if (name == "root/2") return root(x, y)
      if (name == "exp/1") return fits(x) ? exp(x) : 0
      if (name == "log/1") return ln(x)
      if (name == "log/2") return ln(x) / divisor(ln(y))
      if (name == "sin/1") return sin(x)
      if (name == "cos/1") return cos(x)
      if (name == "tan/1") return sin(x) / cos(x)
      if (name == "asin/1") return atan2(x, root((1 - x) * (1 + x), 2))
      if (name == "acos/1") return atan2(root((1 - x) * (1 + x), 2), x)
      if (name == "atan/1") return atan2(x, 1)
      if (name == "atan2/2") return atan2(x, y)
      sub("/", " with ", name)
      fail("there is no function " name " argument(s)")
    }
    # BSD awk answers 1 when exp or ^ is out of range, so the logarithm of the result is tested first.
    function fits(size) { if (size > 709.78) fail("the result is not a finite number"); return size > -708 }
    function power(x, y) {
      if (x == 0) return y < 0 ? divisor(0) : y == 0
      if (x < 0 && y % 1) fail("the result is not a real number")
      return fits(y * log(x < 0 ? -x : x)) ? cut(x ^ y, y % 1 ? 0 : y * places(x)) : 0
    }
    function ln(x) { if (x <= 0) fail("a logarithm needs a positive number"); return log(x) }
    function root(x, n) {
      if (x >= 0) return n == 2 ? sqrt(x) : power(x, 1 / divisor(n))
      if (n % 2 != 1 && n % 2 != -1) fail("the result is not a real number")
      return -root(-x, n)
    }
    NR == 1 {
      known["pi"] = atan2(0, -1); known["e"] = exp(1)
      for (n = split($0, given, " "); i < n; i += 2) known[given[i + 1]] = given[i + 2] + 0
      next
    }
    { formula = formula " " $0 }
    END {
      for (i = 1; (text = substr(formula, i, 2000)) != ""; i += n) {
        n = 1
        if (match(text, /^[A-Za-z_][A-Za-z0-9_]*/) || match(text, /^[0-9]+\.?[0-9]*/) || match(text, /^\.[0-9]+/)) n = RLENGTH
        if (text ~ /^\.?[0-9]/ && match(substr(text, n + 1, 9), /^[eE][-+]?[0-9]+/)) n += RLENGTH
        if (text !~ /^[ \t]/) token[++count] = substr(text, 1, n)
      }
      at = 1
      x = sum()
      if (at <= count) unexpected()
      if (x == 0) print 0
      else printf(x % 1 == 0 && x <= 2 ^ 53 && x >= -(2 ^ 53) ? "%.0f\n" : "%.15g\n", x)
    }'
}
