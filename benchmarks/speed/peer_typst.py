"""The matplotlib and Typst peer; run in the folder that `write_peers` made."""

import json
from pathlib import Path

import matplotlib
import typst
from matplotlib import font_manager
from matplotlib.figure import Figure


def draw(file: Path) -> None:
    data = json.loads(file.read_text())
    figure = Figure((6.5, data["height"]))
    axes = figure.add_axes((0.09, 0.18, 0.89, 0.7), xlim=(0, 1), ylim=(0, 1))
    axes.set_xticks(data["x"]["at"], data["x"]["labels"])
    axes.set_yticks(data["y"]["at"], data["y"]["labels"])
    axes.set(xlabel=data["x"]["title"], ylabel=data["y"]["title"])
    for shape in data["shapes"]:
        if shape["kind"] == "area":
            axes.fill(shape["x"], shape["y"], "lightblue")
        elif shape["kind"] == "text":
            axes.text(shape["x"][0], shape["y"][0], shape["text"])
        else:
            axes.plot(shape["x"], shape["y"], "o" if shape["kind"] == "points" else "-", color="navy")
    if labels := data["legend"]:
        figure.legend([axes.plot([], [])[0] for _ in labels], labels, loc="upper center", ncols=len(labels))
    figure.savefig(file.with_suffix(".svg"))


if __name__ == "__main__":
    for font in ("SourceSansPro-Regular", "NanumGothic"):
        font_manager.fontManager.addfont(f"fonts/{font}.ttf")
    matplotlib.rc("font", family=["Source Sans Pro", "NanumGothic"], size=8.5)
    matplotlib.rc("svg", fonttype="none")
    for source in Path().glob("e*.json"):
        draw(source)
    typst.compile("peer.typ", output="typst.pdf", font_paths=["fonts"], ignore_system_fonts=True)
