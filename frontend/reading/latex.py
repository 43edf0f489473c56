"""LaTeX's maths as a person reads it aloud. Nothing is refused: an unknown command is its name."""

import re
import unicodedata

from topline.frontend.normalise import Spoken, tokenize
from topline.frontend.normalise.context import table
from topline.frontend.normalise.letters import spelt
from topline.frontend.normalise.number_names import NUMBER, cardinal, number, ordinal
from topline.frontend.normalise.tokens import Words, say
from topline.frontend.reading.cleaning import clean

_DEEPEST = 40
_PAUSE = Spoken("", pause=True)

_NAMES = table(
    r"""+=plus; - −=minus; < \lt=less than; > \gt=greater than; /=over; * \times \cdot \ast=times
    !=factorial; ' \prime=prime; % \%=percent; \&=and; \#=number; \div=divided by
    \pm=plus or minus; \mp=minus or plus; \le \leq \leqslant ≤=less than or equal to
    \ge \geq \geqslant ≥=greater than or equal to; \ne \neq ≠=is not equal to
    \approx \simeq ≈=is approximately; \sim=is similar to; \cong=is congruent to
    \equiv=is equivalent to; \propto=is proportional to; \ll=much less than
    \gg=much greater than; \infty ∞=infinity; \in=in; \notin=not in; \subset \subseteq=subset of
    \supset \supseteq=superset of; \cup=union; \cap=intersection; \setminus=minus
    \emptyset \varnothing=the empty set; \forall=for all; \exists=there exists; \neg \lnot=not
    \land \wedge=and; \lor \vee=or; \to \rightarrow \longrightarrow=to; \mapsto=maps to
    \Rightarrow \implies \Longrightarrow=implies; \iff \Leftrightarrow=if and only if
    \leftarrow \gets=gets; \mid=given; \partial=partial; \nabla=del; \hbar=H bar; \ell=L
    \ldots \dots \cdots=and so on; \circ=composed with; \degree °=degrees; \angle=angle
    \perp=is perpendicular to; \parallel=is parallel to; \top=transpose; \bmod \mod \pmod=mod
    \therefore=therefore; \varepsilon=epsilon; \varphi=phi; \vartheta=theta; \varrho=rho"""
) | {"=": "equals"}
_FUNCTIONS = table(
    """sin=sine; cos=cosine; tan=tangent; cot=cotangent; sec=secant; csc=cosecant
    arcsin=arc sine; arccos=arc cosine; arctan=arc tangent; sinh=hyperbolic sine
    cosh=hyperbolic cosine; tanh=hyperbolic tangent; log=log; ln=the natural log
    exp=the exponential; det=the determinant; max=the maximum; min=the minimum
    gcd=the greatest common divisor; Pr=the probability"""
)
_OPERATORS = table(
    r"""\sum ∑=the sum; \prod ∏=the product; \int \oint ∫=the integral; \iint=the double integral
    \lim=the limit; \bigcup=the union; \bigcap=the intersection"""
)
_ACCENTS = table(
    r"\hat \widehat=hat; \bar \overline=bar; \tilde \widetilde=tilde; \dot=dot; \ddot=double dot"
)
_TEXTS = frozenset(r"\text \textrm \textbf \textit \mbox \mathrm \operatorname".split())
_FRACTIONS = frozenset(r"\frac \dfrac \tfrac \cfrac".split())
_WITH_SILENT_ARGUMENT = frozenset(r"\begin \end \label \tag \color \hspace \phantom".split())
_SILENT = re.compile(
    r"\\(?:left|right|middle|[Bb]igg?[lr]?|(?:display|text|script)style|limits|nonumber|notag|hline"
    r"|math[a-z]+|boldsymbol|bm|boxed|underline|(?:under|over)brace|[lr](?:angle|floor|ceil)"
    r"|[^A-Za-z])|[&~.\]\)}^_$]"
)
_PAUSES = frozenset(r"\\ \quad \qquad , ;".split())
_BARS = frozenset(r"| \| \lvert \rvert \vert".split())
_UNIT_POWER = re.compile(r"\^\{?([23])\}?")
_NTH = re.compile(r"([A-Za-z]|[0-9]{1,6})\^\{(?:\\text\{(?:th|st|nd|rd)\}|th)\}")
_PARTS = {"2": ("half", "halves"), "4": ("quarter", "quarters")}
_TOKEN = re.compile(rf"\\[A-Za-z]++|\\.|{NUMBER}|[<>!]=|\s++|.", re.DOTALL)
_SYNONYMS = {"<=": r"\le", ">=": r"\ge", r"\lbrace": r"\{", r"\colon": ":"}


def read_latex(latex: str) -> Words:
    """The words for what stands between a formula's delimiters."""
    latex = "".join(clean(latex).replace("{,}", ",").replace(r"\not=", r"\ne ").split("\u2061"))
    if nth := _NTH.fullmatch(latex):
        if nth[1].isdigit():
            return say(ordinal(cardinal(int(nth[1]))))
        return (Spoken(nth[1] + "th", (*(spelt(nth[1]).phones or ()), "TH")),)
    words: list[Spoken] = []
    for word in _Formula(_TOKEN.findall(latex), 0).read():
        if word is not _PAUSE:
            words.append(word)
        elif words:
            words[-1] = words[-1]._replace(pause=True)
    return (*words[:-1], *(last._replace(pause=False) for last in words[-1:]))


def _said(phrase: str) -> list[Spoken]:
    return [spelt(part) if part.isupper() else say(part)[0] for part in phrase.split()]


def _is_number(token: str) -> bool:
    return token.isascii() and token[-1:].isdigit() and token[0] != "\\"


def _as_text(text: str) -> list[Spoken]:
    return [word for token in tokenize(text) for word in token.words]


class _Formula:
    """Reads tokens from left to right. Each group in braces is a formula of its own."""

    def __init__(self, tokens: list[str], depth: int) -> None:
        self._tokens = [_SYNONYMS.get(token, token) for token in reversed(tokens)]
        self._depth = depth
        self._last = ""
        """What came last: "number", "name", "value", or "" after an operator."""

    def read(self) -> list[Spoken]:
        words: list[Spoken] = []
        while self._peek():
            words += self._next()
        return words

    def _peek(self) -> str:
        while self._tokens and (
            self._tokens[-1].isspace() or self._tokens[-1] in (r"\left", r"\right")
        ):
            self._tokens.pop()
        return self._tokens[-1] if self._tokens else ""

    def _group(self, openers: str, closers: str) -> list[str]:
        """The tokens up to the closer of the group that has just been opened."""
        depth, inside = 1, []
        while self._tokens:
            token = self._tokens.pop()
            depth += (token in tuple(openers)) - (token in tuple(closers))
            if not depth:
                break
            inside.append(token)
        return inside

    def _argument(self) -> list[str]:
        if not (token := self._peek()):
            return []
        self._tokens.pop()
        if token.isdigit() and token[1:]:  # \frac12
            self._tokens.append(token[1:])
            return [token[0]]
        return self._group("{", "}") if token == "{" else [token]

    def _inner(self, tokens: list[str]) -> list[Spoken]:
        if self._depth >= _DEEPEST:
            return _as_text(" ".join(token.lstrip("\\") for token in tokens if token[-1].isalnum()))
        return _Formula(tokens, self._depth + 1).read()

    def _closed(self, tokens: list[str]) -> list[Spoken]:
        """A pause shows where a part with a sum in it ends."""
        return self._inner(tokens) + [_PAUSE] * ("+" in tokens[1:] or "-" in tokens[1:])

    def _next(self) -> list[Spoken]:
        token, last, self._last = self._tokens.pop(), self._last, "value"
        if _is_number(token):
            self._last = "number"
            return self._amount(token)
        if token.isascii() and token.isalpha():
            return self._letters(token)
        if token in ("^", "_"):
            self._last = last
            return self._script(token, self._argument())
        if token in ("(", "["):
            return self._bracketed(last)
        if token == "{":
            return self._inner(self._group("{", "}"))
        if token in _BARS:
            return self._barred()
        if token in _PAUSES:
            self._last = ""
            return [_PAUSE]
        if token == ":" and self._peek() != "=":
            return _said("to" if last == "number" else "such that")
        if token == "!=":
            return _said("factorial equals" if last == "number" else "is not equal to")
        if token == r"\$" and _is_number(self._peek()):
            return _as_text("$" + self._tokens.pop())
        if token in _NAMES:
            self._last = "name" if token == "'" else "value" if token in "!%" else ""
            return _said(_NAMES[token])
        return self._command(token, last)

    def _amount(self, digits: str) -> list[Spoken]:
        """A number, with the unit that follows it in text: 9.8\\,\\mathrm{m/s^2}."""
        rest = self._tokens[::-1] if len(self._tokens) < 40 else self._tokens[:-40:-1]
        unit = re.match(
            r"(?:\s|\\[,; ]|~)*+\\(?:text|mathrm)\{([^{}\\]++)\}(?:\^\{?[23]\}?)?", "".join(rest)
        )
        if not unit:
            return _said(number(digits))
        length = 0
        while length < unit.end() and self._tokens:
            length += len(self._tokens.pop())
        written = unit[1].strip() + unit[0][unit.end(1) + 1 :]
        return _as_text(f"{digits} " + _UNIT_POWER.sub(lambda m: "²³"[int(m[1]) - 2], written))

    def _letters(self, first: str) -> list[Spoken]:
        """Letters are variables, unless they spell a function or a long word."""
        letters = first
        while self._tokens and self._tokens[-1].isascii() and self._tokens[-1].isalpha():
            letters += self._tokens.pop()
        if letters in _FUNCTIONS:
            return self._function(_FUNCTIONS[letters])
        self._last = "name" if len(letters) == 1 else "value"
        if len(letters) > 3 and letters[1:].islower() and re.search("[eiou]", letters):
            return _as_text(letters)
        self._last += " f" * (letters in "fghpuvyFGHPEOQTV")
        return [spelt(letter) for letter in letters]

    def _script(self, sign: str, tokens: list[str]) -> list[Spoken]:
        written = "".join(tokens).replace(" ", "")
        if sign == "_":
            return _said("sub" * (not written.isdigit())) + self._closed(tokens)
        named = {"2": "squared", "3": "cubed", r"\circ": "degrees", "T": "transpose", "*": "star"}
        if written in (r"\prime", r"\top"):
            return self._inner(tokens)
        if written in named:
            return _said(named[written])
        return _said("to the power of") + self._closed(tokens)

    def _bracketed(self, last: str) -> list[Spoken]:
        inside = self._group("([", ")]")
        is_sum = "+" in inside[1:] or "-" in inside[1:]
        if last == "name f" or (last == "name" and not is_sum):
            return _said("of") + self._closed(inside)
        words = _said("times" * bool(last)) + _said("the quantity" * is_sum) + self._closed(inside)
        is_factor = self._peek().isalnum()
        self._last = "" if is_factor else "value"
        return words + _said("times" * is_factor)

    def _barred(self) -> list[Spoken]:
        closers = [at for at, token in enumerate(self._tokens) if token in _BARS]
        if not closers:
            self._last = ""
            return _said("given")
        inside = self._tokens[: closers[-1] : -1]
        del self._tokens[closers[-1] :]
        return _said("the absolute value of") + self._closed(inside)

    def _scripts(self) -> dict[str, list[str]]:
        scripts: dict[str, list[str]] = {}
        while (sign := self._peek()) in ("_", "^", r"\limits") and sign not in scripts:
            self._tokens.pop()
            scripts[sign] = [] if sign == r"\limits" else self._argument()
        return scripts

    def _function(self, name: str) -> list[Spoken]:
        words, scripts = _said(name), self._scripts()
        if "_" in scripts:
            words += _said("base" if name == "log" else "over") + self._inner(scripts["_"])
        if "".join(scripts.get("^", ())) == "-1":
            words = _said("inverse") + words
        elif "^" in scripts:
            words += self._script("^", scripts["^"])
        self._last = "name f" if self._peek() in ("(", "[") else ""
        return words + _said("of" * bool(self._peek() and not self._last))

    def _operator(self, token: str) -> list[Spoken]:
        words, scripts = _said(_OPERATORS[token]), self._scripts()
        if token == r"\lim" and "_" in scripts:
            arrows = (r"\to", r"\rightarrow", "→")
            tokens = [r"\approaches" if each in arrows else each for each in scripts["_"]]
            words += _said("as") + self._inner(tokens)
        elif "_" in scripts:
            words += _said("from" if "^" in scripts else "over") + self._inner(scripts["_"])
        if "^" in scripts:
            words += _said("to") + self._inner(scripts["^"])
        self._last = ""
        return words + _said("of" * bool(self._peek()))

    def _fraction(self, last: str) -> list[Spoken]:
        top, bottom = self._argument(), self._argument()
        above, below = "".join(top).strip(), "".join(bottom).strip()
        if re.fullmatch("[1-9]", above) and re.fullmatch("[2-9]|10", below):
            one = ordinal(cardinal(int(below)))
            part = _PARTS.get(below, (one, one + "s"))[above != "1"]
            return _said(f"{'and' * (last == 'number')} {cardinal(int(above))} {part}")
        return self._closed(top) + _said("over") + self._closed(bottom)

    def _command(self, token: str, last: str) -> list[Spoken]:
        name = token.removeprefix("\\")
        if token in _FRACTIONS:
            return self._fraction(last)
        if token == r"\sqrt":
            degree = self._group("[", "]") if self._peek() == "[" and self._tokens.pop() else ["2"]
            return self._root("".join(degree).strip()) + self._closed(self._argument())
        if token in (r"\binom", r"\dbinom"):
            return self._inner(self._argument()) + _said("choose") + self._inner(self._argument())
        if token in _OPERATORS:
            return self._operator(token)
        if name in _FUNCTIONS:
            return self._function(_FUNCTIONS[name])
        if token in _ACCENTS:
            return self._inner(self._argument()) + _said(_ACCENTS[token])
        if token == r"\vec":
            return _said("vector") + self._inner(self._argument())
        if token in _TEXTS:
            return self._text(token, self._argument())
        if token in _WITH_SILENT_ARGUMENT:
            self._last = ""
            if "".join(self._argument()) == "array" and token == r"\begin":
                self._argument()
            return []
        if _SILENT.fullmatch(token):
            self._last = last
            return []
        if "GREEK" in unicodedata.name(token[0], ""):
            name = unicodedata.name(token).split()[-1].replace("LAMDA", "LAMBDA")
        if name.isascii() and name.isalpha():
            self._last = "name" if name != "pi" else "value"
            return _said(name.lower())
        self._last = ""
        return _as_text(name)

    def _root(self, degree: str) -> list[Spoken]:
        named = {"2": "square", "3": "cube", "n": "nth"}
        if degree in named:
            return _said(f"the {named[degree]} root of")
        if re.fullmatch("[0-9]{1,3}", degree):
            return _said(f"the {ordinal(cardinal(int(degree)))} root of")
        return _said("the root of degree") + self._inner(_TOKEN.findall(degree)) + _said("of")

    def _text(self, command: str, tokens: list[str]) -> list[Spoken]:
        text = "".join(tokens).strip()
        if text in _FUNCTIONS and command in (r"\operatorname", r"\mathrm"):
            return self._function(_FUNCTIONS[text])
        if len(text) == 1 or re.search(r"[\\^_]", text):
            return self._inner(tokens)
        self._last = "name f" if command == r"\operatorname" else ""
        return _as_text(text)
