"""Inline SVG of contours and metrical trees, and the self-contained pages that hold them.

The pictures take their colours and fonts from `data/drawing.css`.
"""
