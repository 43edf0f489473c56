"""Units of measure after a number: "5 kg", "3 m/s", "20°C", "12 sq ft", "50%"."""

from topline.frontend.normalise.context import END, Pattern, either, table, word_after, word_before
from topline.frontend.normalise.letters import say_with_letters
from topline.frontend.normalise.tokens import Token, word
from topline.frontend.normalise.unit_senses import sense_of

# A reading is singular, with "*" on the word that takes the plural, if any does.
_METRIC = table(
    """m=meter*; km Km KM kms=kilometer*; cm=centimeter*; mm=millimeter*; nm=nanometer*
    µm μm um=micrometer*; dm=decimeter*; Å=angstrom*; ha=hectare*; cc=CC; au AU=astronomical unit*
    g gm=gram*; kg Kg KG kgs=kilogram*; mg=milligram*; µg μg mcg ug=microgram*; ng=nanogram*
    t=ton*; l L=liter*; ml mL=milliliter*; dl dL=deciliter*; cl cL=centiliter*; µl μl μL=microliter*
    s=second*; ms=millisecond*; µs μs=microsecond*; ns=nanosecond*; h=hour*
    Hz hz=hertz; kHz khz KHz=kilohertz; MHz mhz Mhz MHZ=megahertz; GHz ghz Ghz GHZ=gigahertz
    THz=terahertz; kDa=kilodalton*; mya=million years ago; cfs=cubic foot* per second
    W=watt*; kW kw KW=kilowatt*; MW=megawatt*; mW=milliwatt*; GW=gigawatt*; TW=terawatt*
    Wh=watt hour*; kWh kwh KWh=kilowatt hour*; MWh=megawatt hour*; GWh=gigawatt hour*
    TWh=terawatt hour*; V v=volt*; kV=kilovolt*; mV=millivolt*; A=amp*; mA=milliamp*; Ah=amp hour*
    mAh=milliamp hour*; Ω=ohm*; kΩ=kilo ohm*; MΩ=mega ohm*; µF μF uF=microfarad*; pF=picofarad*
    J=joule*; kJ=kilojoule*; MJ=megajoule*; cal=calorie*; kcal=kilocalorie*; eV=electron volt*
    keV=kilo electron volt*; MeV=mega electron volt*; GeV=giga electron volt*; N=newton*
    kN=kilonewton*; Nm=newton meter*; Pa=pascal*; kPa=kilopascal*; hPa=hectopascal*
    MPa=megapascal*; GPa=gigapascal*; mbar=millibar*; atm=atmosphere*; mmHg=millimeter* of mercury
    psi=PSI; mol=mole*; mmol=millimole*; dB db=decibel*; lm=lumen*; mSv=millisievert*
    kB KB kb Kb=kilobyte*; MB mb=megabyte*; GB gb=gigabyte*; TB tb=terabyte*; PB=petabyte*
    Mb Mbit=megabit*; Gb Gbit=gigabit*; kbit=kilobit*; KiB=kibibyte*; MiB=mebibyte*; GiB=gibibyte*
    bp=basis point*; HRs=home run*; TiB=tebibyte*
    bps=bit* per second; kbps Kbps=kilobit* per second; px=pixel*; MP=megapixel*
    mbps Mbps=megabit* per second; gbps Gbps=gigabit* per second; MBps=megabyte* per second
    mph MPH=mile* per hour; kph kmh kmph=kilometer* per hour; mpg MPG=mile* per gallon; kn kt=knot*
    rpm RPM=revolution* per minute; bpm BPM=beat* per minute; fps FPS=frame* per second
    wpm=word* per minute; dpi=dot* per inch; ppm=part* per million; ppb=part* per billion
    hp bhp=horsepower; % ％ pct=percent; ‰=per mille; ° º ˚ deg=degree*; rad=radian*
    °C ºC ˚C °c ºc ˚c ℃=degree* Celsius; °F ºF ˚F °f ºf ˚f ℉=degree* Fahrenheit; °K=degree* Kelvin
    °N=degree* north; °S=degree* south; °E=degree* east; °W=degree* west
    bn bln=billion; mn mln=million; tn=trillion"""
)
_CUSTOMARY = table(
    """in=inch*; ft=foot*; yd yds=yard*; mi=mile*; nmi=nautical mile*; lb lbs Lbs LBS=pound*
    oz=ounce*; floz=fluid ounce*; cwt=hundredweight; gal=gallon*; qt=quart*; pt pts=point*
    tsp=teaspoon*; tbsp Tbsp tbs=tablespoon*; doz=dozen; bbl=barrel*; sec secs=second*
    min mins=minute*; hr hrs=hour*; wk wks=week*; mo mos mth mths=month*; yr yrs=year*
    sqft=square foot*; sqm=square meter*; pcs=piece*"""
)
"""Abbreviations that may end in a full stop, which the symbols above never do."""
_IN_CAPITALS = "CM MM MG ML KGS LB OZ FT MIN MINS HR HRS SEC KWH MBPS".split()
_UNITS = _METRIC | _CUSTOMARY
_UNITS |= {
    name.upper(): reading
    for name, reading in _UNITS.items()
    if name.upper() in _IN_CAPITALS and name.islower()
}
_OF_PHYSICS = table(
    """A=amp*; C=coulomb*; F=farad*; J=joule*; K=kelvin; N=newton*; T=tesla*; V=volt*; W=watt*
    s=second*"""
)
"""Letters that are surely units after a power of ten."""
_ONLY_AFTER_PER = table("d=day; y=year; ea=each; pp=person")
_PLURALS = {"foot*": "feet", "inch*": "inches"}
_POWERS = {"2": "square", "²": "square", "3": "cubic", "³": "cubic"}
_PREFIXES = {"sq": "square", "cu": "cubic", "fl": "fluid"}
_LENGTHS = frozenset("m km cm mm nm dm in ft yd mi".split())

_NAME = (
    rf"(?:[°º˚](?: ?[CF]|[cf]){END}|°[KNSEW]{END}|[%％‰°º˚℃℉]|{either(_UNITS)}(?![^\W\d²³]|'[a-z]))"
)
_UNIT = Pattern(
    rf"(?:(?P<prefix>sq|cu|fl)(?:\. ?| ))?(?P<name>{_NAME})(?P<power>\^?[23](?![0-9])|[²³])?"
)
_PER = Pattern(
    rf" ?(/) ?(?:(?P<name>{_NAME})(?P<power>\^?[23]|[²³])?|(?P<word>[a-z]{{1,12}})){END}"
)
_PHYSICAL = Pattern(rf" ({either(_OF_PHYSICS)}){END}(?![-'])")
_AFTER_INCHES = Pattern(
    r"\.?\Z|\.(?: [a-z(]|,)| [x×] ?[0-9]| (?:long|wide|tall|thick|deep)\b|[²³)]"
)
_FEET = Pattern(r"(?:ft\.?|feet) [0-9.]{1,4} in")
_COUNTED = Pattern(
    r" (?:people|users|viewers|customers|copies|units|years|tons|tonnes|barrels|shares|votes|jobs"
    r"|homes|views|followers|downloads|fans|passengers|records|rows|tokens|parameters"
    r"|dollars|pounds|euros|visitors|subscribers|children|workers|residents)\b"
)
_SCALES = {"K": "thousand", "M": "million", "B": "billion"}
_SCALE = Pattern(
    rf"([kKMB])\+?(?:{_COUNTED.source}| (?:likes|stars|reviews|members|miles|steps)\b)"
)
_PERIODS = "second minute hour day night week month year annum".split()
_CLAUSE_GOES_ON = Pattern(r"\.(?:[,;:)]| [a-z0-9(])")


def inflect(reading: str, *, plural: bool) -> str:
    """A reading in which "*" marks the word that takes the plural."""
    if not plural:
        return reading.replace("*", "")
    return " ".join(_PLURALS.get(part, part.replace("*", "s")) for part in reading.split())


def _reading(name: str, prefix: str | None, power: str | None) -> str | None:
    reading = _UNITS.get(name.replace(" ", ""))
    if reading and power:
        if name in _LENGTHS:
            return f"{_POWERS[power[-1]]} {reading}"
        return f"{reading} squared" if name == "s" and power[-1] in "2²" else None
    return f"{_PREFIXES[prefix]} {reading}" if reading and prefix else reading


def _is_unit_here(text: str, name: str, end: int, *, amount: str, attached: bool) -> bool:
    """Whether a unit that is also a word, a letter or a label is a unit in this place."""
    following = text[end : end + 1]
    if following.isdecimal() and name.isalpha():
        return False
    if name == "in":
        return attached or bool(_AFTER_INCHES.match(text, end) or _FEET.ending(text, end))
    if len(name) > 1 or not name.isascii() or name == "%":
        return name not in ("um", "Ah", "au", "AU", "MP", "mo") or attached or name.isupper()
    if following == "-" and text[end + 1 : end + 2].isalpha() and not attached:
        return False
    if name == "s" and not attached and len(amount) == 2 and amount.endswith("0"):
        return False  # As likely a decade as a number of seconds.
    if name in "AJN":
        return following == "/" or ("." in amount and following != ".")
    if name in "WVL":
        is_initial = following == "." and not attached and text[end + 2 : end + 3].isupper()
        return not is_initial and (attached or not word_after(text, end)[:1].isupper())
    return attached or name not in "vt"


def read_per(text: str, at: int) -> list[Token]:
    """What an amount is divided by: "/h", "/m²", "/person"."""
    tokens: list[Token] = []
    while len(tokens) < 6 and (match := _PER.match(text, at)):
        if match["name"]:
            reading, start = _reading(match["name"], None, match["power"]), match.start("name")
        else:
            reading, start = _ONLY_AFTER_PER.get(match["word"], match["word"]), match.start("word")
        if reading is None or len(reading) == 1:
            break
        at = match.end()
        words = say_with_letters(inflect(reading, plural=False))
        tokens += [word(*match.span(1), "per"), word(start, at, words)]
    return tokens


def find_scale(text: str, at: int) -> tuple[int, int, str] | None:
    """The span and reading of the letter in "1.2K users" or "10M+ downloads"."""
    match = _SCALE.match(text, at)
    return (at, at + 1, _SCALES[match[1].upper()]) if match else None


def find_unit(text: str, at: int, amount: str) -> tuple[int, int, str] | None:
    """The span and reading of a unit after a number, written `amount`, that ends at `at`."""
    start = at + (text[at : at + 1] in (" ", "-"))
    match = _UNIT.match(text, start)
    if not match:
        return None
    name, end = match["name"], match.end()
    reading = _reading(name, match["prefix"], match["power"])
    if reading is None:
        end = match.end("name")
        reading = _reading(name, match["prefix"], None)
    if reading is None or (text[at] == "-" and (name == "in" or name in _IN_CAPITALS)):
        return None
    sure = match["prefix"] or match["power"] == "²"
    if not sure and not _is_unit_here(text, name, end, amount=amount, attached=start == at):
        return None
    if name == "m" and start == at and _COUNTED.match(text, end):
        reading = "million"
    reading = sense_of(name, reading, text, start, end, amount)
    if name in _CUSTOMARY and _CLAUSE_GOES_ON.match(text, end):
        end += 1
    return start, end, reading


def read_unit_of_power(text: str, at: int) -> list[Token]:
    """The unit after a power of ten that ends at `at`: "3e8 m/s", "10⁻¹⁹ C"."""
    if letter := _PHYSICAL.match(text, at):
        found: tuple[int, int, str] | None = (*letter.span(1), _OF_PHYSICS[letter[1]])
    else:
        found = find_unit(text, at, "1.0") if text[at : at + 1] == " " else None
    if not found:
        return []
    start, end, reading = found
    return [word(start, end, say_with_letters(inflect(reading, plural=True))), *read_per(text, end)]


def read_compound_unit(text: str, start: int) -> list[Token] | None:
    """A unit that needs no number to be known: "km/h", "kg/m³", "km²", "°C"."""
    match = _UNIT.match(text, start)
    reading = match and _reading(match["name"], match["prefix"], match["power"])
    if not match or not reading or (match["name"] == "in" and not match["prefix"]):
        return None
    per = _PER.match(text, match.end())
    is_rate = per and per["name"] and len(match["name"] + per["name"]) > 2 and " " not in per[0]
    is_area = (match["prefix"] or match["power"] in ("²", "³")) and match["name"] in _LENGTHS
    if not (is_rate or is_area or match["name"][0] in "°º˚℃℉"):
        return None
    words = say_with_letters(inflect(reading, plural=True))
    return [word(start, match.end(), words), *read_per(text, match.end())]


def read_rate(text: str, start: int) -> list[Token] | None:
    """A slash that means "per" although no unit stands before it: "12/kg", "calls/day"."""
    match, before = _PER.match(text, start), word_before(text, start)
    if not match or not before or before.lower() in _PERIODS or " " in match[0]:
        return None
    name = match["name"] or ""
    is_unit = len(name) > 1 and name not in ("in", "um", "Ah", "ha", "pt", "cc", "MP", "AU", "mi")
    return read_per(text, start) if is_unit or match["word"] in _PERIODS else None
