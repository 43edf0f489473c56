"""The pronoun that usually stands for a common first name, or for a noun such as "aunt"."""

_HE = """
    man boy father dad son brother uncle nephew husband boyfriend grandfather grandpa king prince
    lord sir gentleman waiter actor monk policeman postman fireman mister groom aaron adam adrian
    ahmed alan albert alexander alfred ali andrew andy anthony arthur barry ben benjamin bernard
    bert bill billy bob bobby brad brandon brian bruce carl carlos charles charlie chuck colin craig
    dan daniel danny dave david dennis derek dick don donald doug douglas duncan dylan ed eddie
    edward eric ethan evan felix frank fred gary gavin geoff george gerald gordon graham greg
    gregory hank hans harold harry henry howard hugh hugo ian isaac ivan jack jacob jake james jason
    jeff jeremy jerry jim jimmy joe joel john johnny jon jonathan jose joseph josh joshua juan
    justin karl keith ken kenneth kevin kurt kyle larry leo leonard liam louis lucas luis luke marco
    marcus mario mark martin marvin matt matthew max michael mike mohammed nathan ned neil nicholas
    nick nigel noah norman oliver omar oscar owen pablo patrick paul pedro pete peter phil philip
    pierre raj ralph randy ray raymond richard rick rob robert roger ron ronald ross roy russell
    ryan samuel scott sean seth simon stan stanley stephen steve steven stuart ted theo thomas tim
    timothy toby todd tom tommy tony travis trevor tyler victor vincent walter warren wayne will
    william zach
    """
_SHE = """
    woman girl mother mum mom daughter sister aunt niece wife girlfriend grandmother grandma queen
    princess lady madam waitress actress nun miss misses missus bride widow abby abigail agnes alice
    alison allison amanda amelia amy ana andrea angela ann anna anne annie ashley audrey barbara
    becky bella beth betty brenda bridget carla carmen carol caroline catherine cathy charlotte
    chloe christina christine cindy claire clara claudia daisy dawn debbie deborah denise diana
    diane donna dora doris dorothy edith elaine eleanor elena eliza elizabeth ella ellen emily emma
    erica erin esther eva eve fatima fiona florence frances gail gemma gina gloria grace gwen hannah
    harriet heather heidi helen hilary holly irene iris isabel isabella jackie jane janet janice
    jasmine jean jen jennifer jenny jessica jill joan joanna josie joy joyce judith judy julia julie
    karen kate katherine kathy katie kim kristen laura lauren leah lena lily linda lisa liz lois
    louise lucy lydia lynn maggie mandy margaret maria marie marilyn martha mary maya meg megan
    melanie melissa mia michelle molly monica nancy naomi natalie nicole nina nora olga olivia pam
    pamela patricia patty paula peggy penny polly priya rachel rebecca rita rosa rose ruby ruth
    sally samantha sandra sara sarah sharon sheila shirley sofia sophia sophie stella stephanie sue
    susan suzy sylvia tanya tara teresa tess tina tracy valerie vanessa vera veronica vicky victoria
    violet wendy yvonne zoe
    """
_PRONOUNS = dict.fromkeys(_HE.split(), "he") | dict.fromkeys(_SHE.split(), "she")


def gender_of(key: str) -> str | None:
    """ "he" or "she" for a word in lower case, or None if it is not listed."""
    return _PRONOUNS.get(key)
