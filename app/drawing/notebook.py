"""A sentence as a notebook shows it."""

from topline.core.sentence import Sentence
from topline.drawing.contours import contour_svg
from topline.drawing.pages import asset


def sentence_html(sentence: Sentence) -> str:
    """The styles are nested in a class of our own, so that they leave the notebook's alone."""
    rules = asset("drawing", "drawing.css")
    style = f"<style>.topline {{ overflow-x: auto; {rules} }}</style>"
    return f'<div class="topline">{style}{contour_svg([sentence])}</div>'
