"""Pieces of HTML for a notebook.

They have no script, style sheet or id, so any number can share a page. All text is escaped.
"""

from collections.abc import Iterable
from html import escape

from ._values import Requirement, Trace

_ROW, _LETTER, _TOP = 30, 8, 20


def whole(headline: str, parts: Iterable[str]) -> str:
    # The classes keep MathJax from reading a dollar sign as the start of a formula.
    opening = '<div class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<p><strong>{escape(headline)}</strong></p>{''.join(parts)}</div>"


def paragraphs(texts: Iterable[str | None]) -> str:
    return "".join(
        f'<p style="white-space:pre-wrap;text-align:left">{escape(text)}</p>'
        for text in texts
        if text
    )


def code(text: str) -> str:
    return f'<code style="white-space:pre-wrap">{escape(text)}</code>'


def lines(requirements: Iterable[Requirement]) -> str:
    distinct = dict.fromkeys(requirements)
    items = (f"<li>line {one.line}: {code(one.text)}</li>" for one in distinct)
    return f"<ul>{''.join(items)}</ul>"


def folded(summary: str, body: str, is_open: bool) -> str:
    opening = "<details open>" if is_open else "<details>"
    return f'{opening}<summary style="display:list-item">{summary}</summary>{body}</details>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="currentColor">{escape(text)}</text>'


def _wave(values: list[bool | int | str], left: int, top: int, width: int) -> str:
    high, low, path, labels = top + 7, top + _ROW - 7, "", ""
    for step, value in enumerate(values):
        x = left + step * width
        if isinstance(value, bool):
            path += f"{'L' if step else 'M'}{x} {high if value else low}h{width}"
        else:
            path += f"M{x + 1} {high}h{width - 2}V{low}H{x + 1}Z"
            labels += _text(x + width / 2, low - 4, str(value))
    return f'<path d="{path}" fill="none" stroke="currentColor"/>{labels}'


def waveform(trace: Trace) -> str:
    if trace.end is not None:
        trace = Trace(trace.steps[: trace.end + 1], None, trace.variables)
    rows = {name: [row[name] for row in trace if name in row] for name in trace.variables}
    words = [str(one) for row in rows.values() for one in row if not isinstance(one, bool)]
    width = _LETTER * (max(map(len, words), default=0) + 4)
    left = _LETTER * (max(map(len, [*rows, "step"])) + 2)
    right, bottom = left + width * len(trace), _TOP + _ROW * len(rows)
    drawn, caption = [_text(0, 13, "step", "start")], None
    if trace.loop_start is not None:
        x = left + width * trace.loop_start
        drawn.append(f'<path d="M{x} 0H{right}V{bottom}H{x}Z" fill="#888" opacity="0.18"/>')
        caption = "The shaded steps repeat for ever."
    drawn += [_text(left + width * (step + 0.5), 13, str(step)) for step in range(len(trace))]
    for index, (name, values) in enumerate(rows.items()):
        top = _TOP + _ROW * index
        drawn += [_text(0, top + 19, name, "start"), _wave(values, left, top, width)]
    size = f'width="{right + 1}" height="{bottom}" style="font:12px monospace;max-width:none"'
    picture = f'<svg role="img" aria-label="waveforms" {size}>{"".join(drawn)}</svg>'
    return f'<div style="overflow-x:auto">{picture}</div>{paragraphs([caption])}'
