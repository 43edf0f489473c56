"""Amounts of money: "$6.40", "£5m", "US$3 billion", "20 €", "EUR 15", "$20/mo"."""

from topline.frontend.normalise.context import END, Pattern, either, modifies_noun, table
from topline.frontend.normalise.letters import say_with_letters
from topline.frontend.normalise.number_names import NUMBER, cardinal, number
from topline.frontend.normalise.tokens import Token, word
from topline.frontend.normalise.units import inflect, read_per

# A reading is singular, with "*" on the word that takes the plural, if any does.
SIGNS = table(
    """$=dollar*; £=pound*; €=euro*; ¥=yen; ₩=won; ₹ ₨=rupee*; ₽=ruble*; ₺=lira; ₪=shekel*
    ₫=dong; ₱=peso*; ฿=baht; ₦=naira; ₴=hryvnia*; ₿=bitcoin*; ¢=cent*"""
)
_CODES = table(
    """US$ $US USD=US dollar*; A$ AU$ $A AUD=Australian dollar*; C$ CA$ CAD=Canadian dollar*
    NZ$ $NZ NZD=New Zealand dollar*; HK$ HKD=Hong Kong dollar*; S$ SGD=Singapore dollar*
    R$ BRL=Brazilian real*; GBP=pound*; EUR=euro*; JPY=yen; CNY RMB=yuan; KRW=won
    INR Rs Rs.=rupee*; CHF=Swiss franc*; MXN=Mexican peso*; RUB=ruble*; ZAR=rand; BTC=bitcoin*
    SEK=Swedish kronor; NOK=Norwegian kroner; DKK=Danish kroner"""
)
_CURRENCIES = SIGNS | _CODES
_HUNDREDTHS = {
    "dollar*": ("cent", "cents"),
    "euro*": ("cent", "cents"),
    "pound*": ("penny", "pence"),
    "rupee*": ("paisa", "paise"),
}
_SCALES = table(
    """k K thousand=thousand; m M mm MM mn mln mil million=million; b B bn Bn bln billion=billion
    t T tn trn trillion=trillion; lakh=lakh; crore=crore"""
)
_SCALE = (
    r"(?:[ -]?(?P<scale>(?i:thousand|million|billion|trillion)|lakh|crore|[Bb]n|bln|mn|mln|mil"
    rf"|trn|tn|MM|mm|(?<=[0-9])[kKmMbBtT]|[kKmMbB](?![-/&']|\.\w|\. [A-Z]\.)){END})?"
)
_CURRENCY = either(_CURRENCIES)
_AMOUNT = rf"(?:[0-9]{{1,3}}(?:\.[0-9]{{3}}){{0,4}},[0-9]{{2}}(?!,?[0-9])|{NUMBER})"
_BEFORE = Pattern(
    rf"(?P<currency>{_CURRENCY}) ?(?P<minus>-)?(?P<amount>{_AMOUNT})"
    rf"(?:(?:[-–]|(?: to | ?[-–] ?)(?P<again>(?P=currency)|\$))(?P<upper>{NUMBER}))?{_SCALE}"
    rf"(?P<named> (?:dollars?|pounds|euros|USD){END})?"
)
_AFTER = Pattern(
    rf"(?P<amount>{_AMOUNT}){_SCALE} ?(?P<currency>{_CURRENCY})(?<!\.){END}(?! ?\.?[0-9])"
)
_PENCE = Pattern(rf"([1-9][0-9]?)p{END}")
_OLD_PENCE = Pattern(r"([0-9]{1,2})s\.? ?([0-9]{1,2})d\b(?:\.(?=[,;]| [a-z]))?")
_SHILLINGS = Pattern(r"(1?[0-9])s\b(?:\.(?=[,;]| [a-z]))?")
_AFTER_POUNDS = Pattern(r"£ ?[0-9,]{1,9},? |[0-9] pounds,? ")
_DECIMAL_COMMA = Pattern(r"[0-9.]+,[0-9]{2}")


def _amount(written: str, currency: str, scale: str | None, *, attributive: bool) -> str:
    if _DECIMAL_COMMA.fullmatch(written):
        written = written.replace(".", "").replace(",", ".")
    whole, _, decimals = written.partition(".")
    whole = whole.lstrip("0,")
    hundredths = _HUNDREDTHS.get(currency.rpartition(" ")[2])
    unit = inflect(currency, plural=not attributive)
    if scale:
        return f"{number(written)} {_SCALES.get(scale) or scale.lower()} {unit}"
    decimals = decimals.rstrip("0")
    if len(decimals) > 2 or (decimals and not hundredths):
        return f"{number(written)} {unit}"
    major = f"{number(whole or '0')} {inflect(currency, plural=False) if whole == '1' else unit}"
    if not decimals or not hundredths:
        return major
    cents = int(decimals.ljust(2, "0"))
    is_singular = cents == 1 or (attributive and "cent" in hundredths)
    minor = f"{cardinal(cents)} {hundredths[0 if is_singular else 1]}"
    return f"{major} {minor}" if whole else minor


def _tokens(text: str, start: int, end: int, name: str) -> list[Token]:
    return [word(start, end, say_with_letters(name)), *read_per(text, end)]


def read_price(text: str, start: int) -> list[Token] | None:
    """An amount with its currency before it."""
    if not (match := _BEFORE.match(text, start)):
        return None
    currency, written, end = _CURRENCIES[match["currency"]], match["amount"], match.end()
    attributive, scale, lead = modifies_noun(text, start, end), match["scale"], ""
    if match["upper"] and match["again"] and not scale:
        end = match.end("amount")  # Each end of "$5-$10" is an amount of its own.
    elif match["upper"]:
        lead, written = f"{number(written)} to ", match["upper"]
    name = lead + _amount(written, currency, scale, attributive=attributive)
    return _tokens(text, start, end, f"minus {name}" if match["minus"] else name)


def _shillings(count: str) -> str:
    return f"{number(count)} {inflect('shilling*', plural=count != '1')}"


def read_amount(text: str, start: int) -> list[Token] | None:
    """An amount with its currency after it."""
    if match := _AFTER.match(text, start):
        attributive = modifies_noun(text, start, match.end())
        currency = _CURRENCIES[match["currency"]]
        name = _amount(match["amount"], currency, match["scale"], attributive=attributive)
    elif match := _PENCE.match(text, start):
        name = f"{number(match[1])} {'penny' if match[1] == '1' else 'pence'}"
    elif match := _OLD_PENCE.match(text, start):
        name = f"{_shillings(match[1])} and {number(match[2])} pence"
    elif (match := _SHILLINGS.match(text, start)) and _AFTER_POUNDS.ending(text, start):
        name = _shillings(match[1])
    else:
        return None
    return _tokens(text, start, match.end(), name)
