"""Abbreviations, titles and initials. An abbreviation's token includes its full stop."""

from topline.frontend.normalise.addresses import SAINTS
from topline.frontend.normalise.context import (
    END,
    Pattern,
    either,
    is_name,
    is_opener,
    table,
    word_after,
    word_before,
)
from topline.frontend.normalise.letters import (
    among_capitals,
    is_among_letters,
    say_with_letters,
    spell,
)
from topline.frontend.normalise.tokens import Token, word
from topline.frontend.normalise.yes_or_no import is_answer

# Keys are in lower case. Capitals in a reading are spelt out.
_ALWAYS_TITLES = table(
    """mr=mister; mrs=misses; messrs=messieurs; mme=madame; mlle=mademoiselle; prof=professor
    sgt=sergeant; capt=captain; cpl=corporal; cmdr=commander; lieut=lieutenant; supt=superintendent
    dr=doctor; drs=doctors; msgr=monsignor; insp=inspector"""
)
_BEFORE_NAMES = table(
    """ms=miz; mx=mix; st=saint; ste=sainte; mt=mount; ft=fort; rev revd=reverend; fr=father
    gen=general; col=colonel; maj=major; lt=lieutenant; pvt pte=private; adm=admiral
    cdr=commander; brig=brigadier; gov=governor; sen=senator; sens=senators; rep=representative
    reps=representatives; pres=president; hon=honorable; det=detective; atty=attorney; rt=right
    amb=ambassador; sec=secretary; wm=William; geo=George; chas=Charles; thos=Thomas"""
)
_NEED_NO_STOP = frozenset("ms st mt ft rev revd fr lt sen maj pvt cdr".split())
_BEFORE_NUMBERS = table(
    """no=number; nos=numbers; nr=number; p pg=page; pp=pages; vol=volume; vols=volumes; fig=figure
    figs=figures; ch chap=chapter; sec sect=section; para=paragraph; art=article; eq=equation
    ed=edition; op=opus; pt=part; ver=version; rev=revision; ref=reference; ext=extension
    apt=apartment; ste=suite; rm=room; fl=floor; rte rt=route; tel=telephone; ph=phone; mk=mark
    c ca=circa; b=born; d=died; est=established; pop=population; ex=example; ep=episode
    max=maximum; min=minimum; tab=table; v=verse"""
)
_NUMBERS_NEED_NO_STOP = frozenset("pp pg vol vols fig ch ext apt ste rm rte tel mk".split())
_ANYWHERE = table(
    """etc=et cetera; vs=versus; jr jnr=junior; sr snr=senior; inc=incorporated; ltd=limited
    corp=corporation; bros=brothers; dept=department; govt=government; approx=approximately
    assn=association; asst=assistant; bldg=building; esq=esquire; misc=miscellaneous; mgr=manager
    mgmt=management; mfg=manufacturing; intl=international; natl=national; attn=attention
    avg=average; acct=account; appt=appointment; qty=quantity; amt=amount; pkg=package; viz=namely
    cf=compare; ave=avenue; mtn=mountain; pls plz=please; thx tks=thanks; ppl=people; rgds=regards
    btwn=between; hrs=hours; mins=minutes; yrs=years; yr=year; wks=weeks; lbs=pounds; oz=ounces
    km=kilometers; kg=kilograms; mph=miles per hour; tbsp=tablespoon; tsp=teaspoon; phd=PHD
    aka=AKA; ok=okay; eg=for example; ie=that is; asap=ASAP; xmas=Christmas; mt=mount
    json=Jason; jpeg jpg=J peg; mpeg=M peg; wwi=World War one; wwii=World War two
    fwd=forward; ctrl=control; cmd=command; utd=United; hosp=hospital; ect=et cetera
    ftse=Footsie"""
)
_OF_CHAT = table(
    """tmrw tmr tmrrw tmw tmoro tomo tomoz tomorow 2moro 2morrow=tomorrow; tdy 2day=today
    yday ystrdy=yesterday; tonite tnite tngt 2nite 2night=tonight; wknd wkend=weekend; wk=week
    msg=message; msgs=messages; mtg=meeting; mtgs=meetings; bday=birthday; bdays=birthdays
    appts=appointments; abt=about; bc bcoz bcuz bcos bcs=because; sry srry soz=sorry
    rly rlly=really; srsly=seriously; prolly prbly=probably; nvm=never mind
    thnx thanx thnks thks=thanks; nxt=next; ur=your; nite=night; jst=just; frm=from
    txt=text; txts=texts; pwd=password; smth sth smthg=something; nthg=nothing; wht=what
    shld=should; wld=would; cld=could; gd=good; gr8=great; l8=late; l8r=later; b4=before
    m8=mate; w8=wait; wkly=weekly; mth=month; mths=months; hw=homework; pkgs=packages
    mgrs=managers; depts=departments; accts=accounts; recd rcvd=received; reqd=required
    obvs obv=obviously; defo=definitely; ofc=of course; plse=please; precip=precipitation
    tstorm=thunderstorm; tstorms=thunderstorms; addl=additional; addr=address; bkfst=breakfast"""
)
"""Shortened words. Initials such as "btw" and "idk" are spelt out, as people say them."""
_ANYWHERE |= _OF_CHAT
_ONLY_IN_LOWER_CASE = frozenset("ect tomo ur jst gd sth smth mth hw soz txt".split())
_ALSO_IN_CAPITALS = frozenset(
    """etc vs jr inc ltd corp bros dept govt approx esq misc attn ok xmas wwi wwii phd asap json
    jpeg jpg mpeg ctrl utd tmrw bday ftse""".split()
)
_WITH_STOP = table(
    """co=company; univ=university; assoc=association; esp=especially
    incl=including; excl=excluding; orig=originally; ibid=ibid; anon=anonymous; al=al; ft=feet
    eds=editors; cont contd=continued; abbr=abbreviation; lb=pound; hr=hour; sq=square
    calif=California; fla=Florida; ariz=Arizona; colo=Colorado; conn=Connecticut; okla=Oklahoma
    mich=Michigan; minn=Minnesota; tenn=Tennessee; wis=Wisconsin; nev=Nevada; wyo=Wyoming"""
)
_STATES_AFTER_TOWN = table(
    """ala=Alabama; ark=Arkansas; del=Delaware; ga=Georgia; ill=Illinois; ind=Indiana; kan=Kansas
    ky=Kentucky; la=Louisiana; md=Maryland; mass=Massachusetts; mo=Missouri; neb=Nebraska
    ore=Oregon; pa=Pennsylvania; tex=Texas; va=Virginia; vt=Vermont; wash=Washington"""
)
_WITH_MARKS = table(
    """e.g=for example; i.e=that is; ph.d=PHD; b.sc=BSC; m.sc=MSC; o.k=okay; w/o=without; w/=with
    b/c=because; c/o=care of; n/a=not applicable; a/c=AC; i/o=IO; y/o=years old; &c.=et cetera
    ll.d=LLD; ll.b=LLB; ll.m=LLM; ed.d=EDD; w/out=without; b/w=between; s/he=she or he
    w.r.t=with respect to; gov't=government; int'l=international; cont'd=continued; d.phil=D phil
    y.o=year old; d/b/a=D B A; a/k/a=A K A; f/k/a=F K A; b'day=birthday; w/e=weekend"""
)
_NO_STOP_OF_THEIR_OWN = frozenset(
    """ok km kg mph pls plz thx tks ppl rgds xmas wwi wwii asap phd json jpeg jpg mpeg ctrl
    cmd ftse""".split()
) | frozenset(_OF_CHAT)

TITLES = frozenset(_ALWAYS_TITLES) | frozenset(_BEFORE_NAMES)
LEAD_INS = frozenset(
    "e.g i.e eg ie vs v cf viz approx esp incl excl attn aka a.k.a p.s n.b".split()
)
"""Abbreviations that always have more of their sentence after them."""
ABBREVIATIONS = frozenset({*_ALWAYS_TITLES, *_ANYWHERE, *_NEED_NO_STOP, *_NUMBERS_NEED_NO_STOP})
ABBREVIATIONS_WITH_STOP = frozenset(
    {*_BEFORE_NAMES, *_BEFORE_NUMBERS, *_WITH_STOP, *_STATES_AFTER_TOWN}
)
LETTER_LABELS = frozenset(
    """plan vitamin type grade class option exhibit appendix section part group team point figure
    table letter model series size row block hepatitis schedule annex unit level an""".split()
)
"""Words that a letter names one of."""

_MARKED = Pattern(rf"(?i:{either(_WITH_MARKS)})(?:(?<=[/.])|{END}(?!/))")
_NUMBER_FOLLOWS = Pattern(r":? ?[#(+]?[0-9]| [IVX]{2,6}\b| [A-Z]?[0-9]")
_NUMBER_IS_MEANT = Pattern(r" (?:of|is|was) ")
_YEAR_FOLLOWS = Pattern(r" ?[0-9]{3,4}\b| [0-9]{1,2} [A-Z]")
_NAME_FOLLOWS = Pattern(r" ?(?:[A-Z]\.|(?:de|van|von|la|le) [A-Z]|([^\W\d_]{2,30}|O'))")
_DOTTED = Pattern(rf"(?:[A-Za-z]\.){{1,11}}[A-Za-z](?:{END}\.?|(?P<plural>s){END})(?P<owns>'s\b)?")
_LETTERS_AND_DIGIT = Pattern(r"[a-z]{0,2}[248][a-z]{0,6}(?![\w-]|\.\w)")
_DEGREE_SUFFIX = Pattern(r"'?s\b")
_SPACED_INITIALS = Pattern(r"[A-Z]\.(?: [A-Z]\.(?![A-Za-z]\.)){1,5}")


def _precedes_name(text: str, stop: int) -> bool:
    match = _NAME_FOLLOWS.match(text, stop)
    return bool(match and (not match[1] or (match[1][0].isupper() and not is_opener(match[1]))))


def _precedes_number(text: str, start: int, stop: int, key: str) -> bool:
    if key in ("b", "c", "ca", "d", "est"):
        return (text[start].islower() or key == "est") and bool(_YEAR_FOLLOWS.match(text, stop))
    if key == "no" and is_answer(text, start):
        return False
    if key == "no" and _NUMBER_IS_MEANT.match(text, stop):
        return True
    if key in ("no", "art", "pop", "ed", "ex", "tab", "max") and text[start].islower():
        # These are also words that end sentences: "He said no. 5 others agreed."
        before = word_before(text, start).lower()
        if before in ("said", "say", "says", "was", "or", "modern", "of"):
            return False
    return (len(key) > 1 or text[start].islower()) and bool(_NUMBER_FOLLOWS.match(text, stop))


def _reading(text: str, start: int, end: int, stop: int) -> str | None:
    written = text[start:end]
    key, has_stop = written.lower(), stop > end
    may_be_initialism = written.isupper() and len(written) > 1
    if key in _BEFORE_NUMBERS and (has_stop or key in _NUMBERS_NEED_NO_STOP):
        is_clear = has_stop or not may_be_initialism
        if is_clear and _precedes_number(text, start, stop, key):
            return _BEFORE_NUMBERS[key]
    if key in _ALWAYS_TITLES:
        is_clear = not may_be_initialism or key in ("mrs", "messrs", "sgt", "capt")
        if is_clear or (
            (has_stop or among_capitals(text, start, end)) and _precedes_name(text, stop)
        ):
            return _ALWAYS_TITLES[key]
    if key in _BEFORE_NAMES and (has_stop or key in _NEED_NO_STOP) and _precedes_name(text, stop):
        is_clear = word_after(text, stop).isupper() and has_stop if may_be_initialism else True
        if is_clear and (written[0].isupper() or key in ("st", "ms")):
            return _BEFORE_NAMES[key]
    if written == "v" and is_name(word_before(text, start)) and is_name(word_after(text, stop)):
        return "versus"
    if key in _ONLY_IN_LOWER_CASE and not written.islower():
        return None
    if key == "bc" and (written != "bc" or word_before(text, start)[-1:].isdecimal()):
        return None
    if key in _ANYWHERE and (not may_be_initialism or key in _ALSO_IN_CAPITALS):
        return _ANYWHERE[key] if key != "ave" or has_stop else None
    if key == "st" and word_after(text, stop).partition("'")[0].capitalize() in SAINTS:
        return "saint"
    if written == "St" or (written == "Ms" and has_stop):
        return "Street" if key == "st" else "miz"
    if has_stop and key in _WITH_STOP and (not may_be_initialism or key == "co"):
        is_name_al = key == "al" and word_before(text, start) != "et"
        return None if is_name_al else _WITH_STOP[key]
    if has_stop and key in _STATES_AFTER_TOWN and written.istitle():
        before = word_before(text, start)
        is_placed = before.endswith(",") and is_name(before[:-1]) and key != "pa"
        return _STATES_AFTER_TOWN[key] if is_placed or text[stop : stop + 1] == "," else None
    return None


def read_abbreviation(text: str, start: int, end: int) -> list[Token] | None:
    key = text[start:end].lower()
    has_stop = text[end : end + 1] == "." and text[end + 1 : end + 3] != ".."
    stop = end + (has_stop and key not in _NO_STOP_OF_THEIR_OWN)
    if not (reading := _reading(text, start, end, stop)):
        return None
    if key in ("km", "kg", "lbs", "oz") and word_before(text, start).lower() in (
        "per",
        "a",
        "one",
        "each",
    ):
        reading = reading.removesuffix("s")
    if text[stop : stop + 2] == "'s" and not reading.isupper():
        reading, stop = reading + "'s", stop + 2
    return [word(start, stop, say_with_letters(reading))]


def read_with_digits(text: str, start: int) -> list[Token] | None:
    """Words of chat in which a digit stands for its sound: "gr8", "2nite"."""
    match = _LETTERS_AND_DIGIT.match(text, start)
    if not match or match[0] not in _OF_CHAT or (match[0] == "b4" and _is_chess(text, start)):
        return None
    return [word(start, match.end(), _OF_CHAT[match[0]])]


def _is_chess(text: str, start: int) -> bool:
    before = word_before(text, start)
    return before in ("to", "on") or before.rstrip(".")[-1:].isdecimal()


def read_dotted(text: str, start: int) -> list[Token] | None:
    """Abbreviations with marks inside them: "e.g.", "w/o", "U.S.A.", "C. S."."""
    if match := _MARKED.match(text, start):
        key, end = match[0].lower(), match.end()
        if key in _WITH_MARKS:
            end += "." in key[:-1] and text[end : end + 1] == "."
            reading = _WITH_MARKS[key]
            if reading.isupper() and (ending := _DEGREE_SUFFIX.match(text, end)):
                return [word(start, ending.end(), spell(reading, ending[0]))]
            return [word(start, end, say_with_letters(reading))]
    if match := _DOTTED.match(text, start):
        suffix = match["owns"] or match["plural"] or ""
        letters = match[0].removesuffix(match["owns"] or "").removesuffix(match["plural"] or "")
        return [word(start, match.end(), spell(letters.replace(".", "").upper(), suffix))]
    if match := _SPACED_INITIALS.match(text, start):
        return [word(start, match.end(), spell(match[0][::3]))]
    return None


def is_initial(text: str, start: int) -> bool:
    """Whether the capital at `start` owns the full stop after it, as in "John F. Kennedy"."""
    before, following = word_before(text, start), word_after(text, start + 2)
    if text[start + 1 : start + 2] != "." or text[start + 2 : start + 3] == ".":
        return False
    if len(before) == 1 and before.isupper() and is_among_letters(text, start):
        return False  # The end of a word that is spelt out.
    if text[start] == "I":
        return (is_name(before) or before[:-1].lower() in TITLES) and is_name(following)
    return before.lower() not in LETTER_LABELS or following.islower()
