"""What each kind of token is read as. A word with set phones is shown <so>; a pause is a comma."""

import re
from pathlib import Path

import pytest

from topline.frontend.normalise import tokenize

NUMBERS = """
0 ~ zero
1,204,017 ~ one million two hundred four thousand seventeen
1,00,000 ~ one hundred thousand
2 500 000 ~ two million five hundred thousand
007 ~ zero zero seven
-3.50 ~ minus three point five zero
.5 ~ point five
4155550123 ~ four one five, five five five, zero one two three
5000000000 ~ five billion
22nd and 103rd ~ twenty second and one hundred third
12st ~ twelve <st>
5/8 ~ five eighths
3 1/8 ~ three and an eighth
1½ ~ one and a half
open 24/7 ~ open twenty four seven
rated 4.5/5 ~ rated four point five out of five
pages 5-10 ~ pages five to ten
won 3-2 ~ won three to two
part 52-1 ~ part fifty two one
10%–15% ~ ten percent to fifteen percent
6.02e23 ~ six point zero two times ten to the power of twenty three
room 214 ~ room two fourteen
Flight UA 2314 ~ Flight <UA> twenty three fourteen
5×10⁻³ ~ five times ten to the power of minus three
1920x1080 ~ nineteen twenty by ten eighty
1 1 / 2 ~ one and a half
a 401(k) plan ~ a four oh one <k> plan
٣٤ and ４２ ~ thirty four and forty two
"""
DATES_AND_TIMES = """
in 1905 ~ in nineteen oh five
1234 soldiers ~ one thousand two hundred thirty four soldiers
1914-18 ~ nineteen fourteen to eighteen
the 2004/05 season ~ the two thousand four oh five season
the 1880s and '90s ~ the eighteen eighties and nineties
class of '08 ~ class of oh eight
753 BC ~ seven fifty three <BC>
3 May 2020 ~ the third of May twenty twenty
the 3rd of May ~ the third of May
Sept. 4, 1999 ~ September fourth nineteen ninety nine
Nov.28 ~ November twenty eighth
15 Jan 20 ~ the fifteenth of January twenty
May 05 2020 ~ May fifth twenty twenty
all 5 may leave ~ all five may leave
Jan sat in the sun. ~ Jan sat in the sun
Mon-Fri ~ Monday to Friday
APR 5.9% ~ <APR> five point nine percent
12/25/1999 ~ December twenty fifth nineteen ninety nine
25/12/1999 ~ the twenty fifth of December nineteen ninety nine
1999-12-25 ~ December twenty fifth nineteen ninety nine
Mar/02/2011 ~ March second twenty eleven
2011-Mar-02 ~ March second twenty eleven
due 3/14 ~ due March fourteenth
reply by 3/14 ~ reply by March fourteenth
from 3/4 of the way ~ from three quarters of the way
6/10-6/21 ~ June tenth to June twenty first
the 2019 results ~ the twenty nineteen results
2020 calories ~ two thousand twenty calories
on 1/2 acre ~ on one half acre
Q3 2020 ~ the third quarter of twenty twenty
9:00 ~ nine o'clock
9:05 p.m. PST ~ nine oh five <PM> <PST>
9am-5pm ~ nine <AM> to five <PM>
2:01:30 ~ two hours one <minute> and thirty seconds
at 0600 hours ~ at oh six hundred hours
a 16:9 screen ~ a sixteen to nine screen
John 3:16 ~ John three sixteen
"""
AMOUNTS = """
$6.40 ~ six dollars forty cents
£1.01 ~ one pound one penny
€5,50, please ~ five euros fifty cents please
20 € ~ twenty euros
£5 10s. in all ~ five pounds ten shillings in all
2 c. flour, 1 T sugar ~ two cups flour one tablespoon sugar
at 180°c ~ at one hundred eighty degrees Celsius
US$5-$10 million ~ five to ten million <US> dollars
$3bn ~ three billion dollars
$7 m ~ seven million dollars
$4 billion dollars ~ four billion dollars
a $5 bill ~ a five dollar bill
$9/month ~ nine dollars per month
99¢ or 50p ~ ninety nine cents or fifty pence
1 kg and 2.5 kg ~ one kilogram and two point five kilograms
8 OZ ~ eight ounces
a 5 km run ~ a five kilometer run
9.8 m/s² ~ nine point eight meters per second squared
900 sq. ft. of it ~ nine hundred square feet of it
2003 cut in taxes ~ two thousand three cut in taxes
-40°F ~ minus forty degrees Fahrenheit
3/4 in. wide ~ three quarters of an inch wide
5 in the box ~ five in the box
6'2" ~ six feet two inches
a 27" screen ~ a twenty seven inch screen
"take 27" he said ~ take twenty seven he said
50m people ~ fifty million people
40 calls/day ~ forty calls per day
7/kg ~ seven per kilogram
2x4 ~ two by four
ICD-9-CM ~ <ICD> nine <CM>
5 mm x 3 mm ~ five millimeters by three millimeters
5 ft 10 in tall ~ five feet ten inches tall
3/4THS ~ three quarters
1,000/3 ~ one thousand thirds
"""
CONTACTS = """
(415) 555-0123 x12 ~ four one five, five five five, zero one two three extension one two
+44 20 7946 0958 ~ plus four four, two zero, seven nine four six, zero nine five eight
555-0123 ~ five five five, zero one two three
500-1000 ~ five hundred to one thousand
call 911 ~ call nine one one
call 300 people ~ call three hundred people
10.0.0.1 ~ one zero dot zero dot zero dot one
1600 N Elm Ave. NW ~ sixteen hundred North Elm Avenue Northwest
Austin, TX 78701 ~ Austin Texas seven eight seven zero one
Ann Lee, MD ~ Ann Lee <MD>
St. Paul's on Main St. ~ saint Paul's on Main Street
Dr. Lee of Elm Dr. ~ doctor Lee of Elm Drive
jo_b@example.org ~ <jo> underscore <b> at example dot org
see www.example.com/help. ~ see <www> dot example dot com slash help
PO Box 1234 ~ <PO> Box one two three four
1-413-te-b ~ one four hundred thirteen te <b>
notes.txt ~ notes dot <txt>
/usr/bin ~ slash <usr> slash bin
v3.11.7 ~ version three point eleven point seven
MP3s, B2B, A380 ~ <MP> threes <B> two <B> <A> three eighty
"""
WORDS = """
Fwd: press Ctrl ~ forward press control
Ames (D-OR) ~ Ames <D> Oregon
her user id and ip address ~ her user <id> and <ip> address
two Ph.D.s ~ two <PHDs>
a 3 y.o. boy ~ a three year old boy
Mr Doe Jr. ~ mister Doe junior
Lt. Col. Hay vs. Ms. Fox ~ lieutenant colonel Hay versus <miz> Fox
e.g. No. 5, pp. 3-7, etc. ~ for example number five pages three to seven et cetera
J. R. R. Tolkien ~ <JRR> Tolkien
the U.S.A.'s ~ the <USA's>
Chapter IV ~ Chapter four
Henry VIII's ~ Henry the eighth's
Queen Elizabeth I ~ Queen Elizabeth the first
World War I began ~ World War one began
John Smith III ~ John Smith the third
MCMXCIV ~ nineteen ninety four
I told Charles I would ~ I told Charles I would
No. I won't ~ No I won't
the part I like ~ the part I like
Malcolm X had an IV drip ~ Malcolm <X> had an <IV> drip
THE CAT SAT ~ THE CAT SAT
GIVE US A MIX ~ GIVE US A MIX
the US and the FBI ~ the <US> and the <FBI>
NASA's CDs ~ NASA's <CDs>
DRINK IT ~ DRINK IT
the IT department ~ the <IT> department
AT&T ~ <AT> and <T>
the DRS rule ~ the <DRS> rule
A cat ate vitamin A ~ A cat ate vitamin <A>
a pdf, hmm ~ a <pdf> hmm
mRNA ~ <m> <RNA>
McDonald's cut-out ~ McDonald's cut out
I. M. Pei ~ <IM> Pei
st. louis ~ saint louis
the XIXth century ~ the nineteenth century
rock 'n' roll ~ rock and roll
she`s ~ she's
café Straße ﬁne ɓaba ~ café Straße fine baba
"""
SYMBOLS = """
2+2=4 ~ two plus two equals four
5 - 3 = 2 ~ five minus three equals two
x² ≤ 2^8 ~ <x> squared less than or equal to two to the power of eight
2π ~ two pi
C++ and C# ~ <C> plus plus and <C> sharp
#1 ~ number one
my order # is lost ~ my order number is lost
go # a comment ~ go a comment
let a = b ~ let <a> equals <b>
points a and b ~ points <a> and <b>
§5 ~ section five
** > so * ~ so
and/or ~ and or
"""


def shown(words):
    return " ".join((f"<{w.text}>" if w.phones else w.text) + "," * w.pause for w in words)


ROWS = (NUMBERS + DATES_AND_TIMES + AMOUNTS + CONTACTS + WORDS + SYMBOLS).splitlines()


@pytest.mark.parametrize(("written", "spoken"), [row.split(" ~ ") for row in ROWS if row])
def test_reading(written, spoken):
    assert shown(word for token in tokenize(written) for word in token.words) == spoken


def test_most_public_pairs_are_read_as_given(shared_data):
    from benchmarks.normalisation import misread

    total, misses = misread(shared_data / "normalization" / "pairs.txt")
    assert len(misses) <= 0.08 * total


def test_the_manuals_readings_are_true():
    manual = (Path(__file__).parents[3] / "docs" / "normalisation.md").read_text(encoding="utf-8")
    table = manual.partition("## Readings")[2].partition("##")[0]
    rows = re.findall(r"\| `(.+)` \| (.+) \|", table)
    assert len(rows) > 20
    for written, spoken in rows:
        assert " ".join(w.text for token in tokenize(written) for w in token.words) == spoken
