from html.parser import HTMLParser

import nbformat
import presume
from nbclient import NotebookClient


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


def test_a_report_draws_waveforms_and_touches_nothing_around_it():
    name = "<img src=x onerror=alert(1)>"
    spec = presume.parse(f'G(o -> "{name}") & G F o', outputs=["o"])
    for result in (spec.analyse(), spec.explain(), spec.judge(f'G "{name}"')):
        page = Parsed(result._repr_html_())
        assert "svg" in page.tags and name in page.text
        assert not page.tags & {"img", "script", "style"} and not page.attributes & {"id", "name"}


def test_the_example_notebook_runs(root, tmp_path):
    notebook = nbformat.read(root / "python/example.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"]
    assert [shown[0]["text/plain"], shown[-1]["text/plain"]] == ["False", "True"]
    assert shown[1]["text/html"].count("<svg") == 2 and "2a. " in shown[1]["text/html"]
