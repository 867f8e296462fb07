"""Charts as SVG and Mermaid, and the HTML report, the last in a real browser."""

import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from browser import Browser, find_chromium

ROOT = Path(__file__).resolve().parent.parent
NSPK = ROOT / "stdlib/nspk.hlpsl"
SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = "</style></title><script>injected=1</script>\"'&lt; ]]> %%{init: {}}%%;\x1b[2J\uffff"

# A label that crosses a lifeline, a message to oneself, and a name too long for a line.
AWKWARD = f"""Protocol Awkward;
Identifiers A, B, C: role; {"N" * 150}, M: nonce; K: symmetric_key;
Knowledge A: B, C, K; B: A, C; C: A, B, K;
Messages
  1. A -> B: M
  2. B -> C: M
  3. C -> A: {{{"N" * 150}, {", ".join(["M"] * 90)}}}K
  4. A -> A: M
Session_instances [A: a; B: b; C: c; K: k];
Intruder_knowledge k;
Goal A weak_authenticates C on {"N" * 150};
"""

# Text against text, the page's edge, lifelines, arrows, and any box that is not its own.
OVERLAPS = """[...document.querySelectorAll("svg")].flatMap(svg => {
  const boxes = query => [...svg.querySelectorAll(query)].map(e => [e, e.getBoundingClientRect()]);
  const meet = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const holds = (a, b) =>
    a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
  const shapes = boxes("text, path, .box");
  return boxes("text, .box").filter(([element, box]) =>
    !holds(svg.getBoundingClientRect(), box) || shapes.some(([other, its]) =>
      other !== element && meet(box, its) &&
      !(other.parentNode === element.parentNode && (holds(its, box) || holds(box, its))))
  ).map(([element]) => element.outerHTML);
})"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program = find_chromium()
    if not program:
        assert os.environ.get("CI") != "true", "CI needs Chromium"
        pytest.skip("Chromium is not installed")
    started = Browser(program, tmp_path_factory.mktemp("profile"))
    yield started
    started.close()


@pytest.fixture
def show(hlpsl, browser, tmp_path):
    def opened(command, form, source, scheme="light", stdin=""):
        path = tmp_path / f"{command}.{form}"
        done = hlpsl.run(command, "--format", form, "-o", path, source, stdin=stdin)
        assert done.returncode in (0, 1), done.stderr
        browser.open(path, scheme)
        assert browser.reported("Runtime.exceptionThrown") == []
        return browser

    return opened


def groups(svg, kind):
    """The class and the lines of each lane or arrow."""
    found = ElementTree.fromstring(svg).iter(f"{SVG}g")
    return [
        (group.get("class"), [text.text for text in group.iter(f"{SVG}text")])
        for group in found
        if group.get("class", "").startswith(kind)
    ]


def library(name):
    return ROOT / f"stdlib/{name}.hlpsl"


def test_svg_has_the_runs_and_messages_of_the_trace(hlpsl):
    goal = hlpsl.check("--goal", 2, NSPK)["goals"][0]
    svg = hlpsl.run("check", "--goal", 2, "--format", "svg", NSPK).stdout
    assert [lines[0] for _, lines in groups(svg, "lane")] == ["a as A", "i", "b as B"]
    arrows = groups(svg, "arrow")
    assert [(kind, lines[-1]) for kind, lines in arrows] == [
        (f"arrow {event['kind']}", event["message"]) for event in goal["trace"]
    ]
    assert arrows[1] == ("arrow forged", ["1. i(a) -> b (forged)", "{Na1,a}kb"])


def test_svg_names_the_other_attacks_and_a_verdict_without_attack(hlpsl):
    assert "--goal 2 shows the attack" in hlpsl.run("check", "--format", "svg", NSPK).stdout
    done = hlpsl.run("check", "--format", "svg", library("nsl"))
    assert done.returncode == 0
    assert "Verdict: safe (" in done.stdout
    assert len(groups(done.stdout, "arrow")) == 3


def test_wrapping_loses_nothing(hlpsl):
    lines = groups(hlpsl.run("draw", "-", stdin=AWKWARD).stdout, "arrow")[2][1]
    assert len(lines) > 4
    assert "".join(lines[1:]) == f"{{{'N' * 150}{',M' * 90}}}K"


def test_draw_follows_the_narration(hlpsl):
    assert hlpsl.run("draw", "--format", "mermaid", NSPK).stdout.splitlines() == [
        "sequenceDiagram",
        "  participant p0 as A",
        "  participant p1 as B",
        "  Note over p0,p1: NSPK#58; the intended run",
        "  p0->>p1: 1. A -#62; B<br/>{Na,A}Kb",
        "  p1->>p0: 2. B -#62; A<br/>{Na,Nb}Ka",
        "  p0->>p1: 3. A -#62; B<br/>{Nb}Kb",
    ]


def test_draw_runs_a_role_based_file(hlpsl):
    arrows = [lines for _, lines in groups(hlpsl.run("draw", library("nspk-ks")).stdout, "arrow")]
    assert len(arrows) == 7
    assert arrows[-1] == ["7. a -> b", "{Nb1}_kb"]


def test_draw_refuses_a_run_without_messages(hlpsl):
    stuck = library("nspk-ks").read_text().replace("init State := 0", "init State := 9")
    done = hlpsl.run("draw", "-", stdin=stuck)
    assert (done.returncode, done.stdout) == (2, "")
    assert "the honest run sends no message" in done.stderr


def test_mermaid_marks_forged_messages(hlpsl):
    chart = hlpsl.run("check", "--format", "mermaid", NSPK).stdout
    assert re.search(r"rect .*\n +p1-->>p2: 1\. i\(a\) -#62; b \(forged\)<br/>.*\n +end", chart)


def test_readme_picture_is_current(hlpsl):
    picture = hlpsl.run("check", "--format", "svg", "--goal", 1, NSPK).stdout
    assert picture == (ROOT / "docs/nspk-attack.svg").read_text(), "run `make library-docs`"


@pytest.fixture
def hostile_file(hlpsl, tmp_path):
    """IF with no name of its own, so that the file's name becomes the title."""
    lines = hlpsl.run("compile", NSPK).stdout.splitlines()
    path = tmp_path / (HOSTILE.replace("/", "|") + "\nend")
    path.write_text("\n".join([f"% {HOSTILE}", *(x for x in lines if "NSPK" not in x)]))
    return path


def test_user_text_stays_text_in_charts(hlpsl, hostile_file):
    svg = ElementTree.fromstring(hlpsl.run("draw", hostile_file).stdout)
    assert "<script>injected=1<|script>\"'&lt;" in svg.find(f"{SVG}title").text
    assert not [element for element in svg.iter() if "script" in element.tag]
    chart = hlpsl.run("draw", "--format", "mermaid", hostile_file).stdout
    assert "injected" in chart
    for line in chart.splitlines()[1:]:
        label = re.fullmatch(r"  (?:participant p\d as|Note over p0,p1:|p\d->>p\d:) (.*)", line)[1]
        assert not re.search(r"[<>%;#&\"\x1b]", re.sub(r"#\d+;|<br/>", "", label))


def test_user_text_stays_text_in_html(show, hostile_file):
    page = show("check", "html", hostile_file)
    assert page.evaluate("[window.injected ?? 0, document.scripts.length]") == [0, 1]
    shown = HOSTILE.replace("\x1b", "\u241b").replace("\uffff", "\ufffd")
    assert page.texts("#source li")[0] == f"% {shown}"


@pytest.mark.parametrize("command", ["check", "draw"])
@pytest.mark.parametrize("name", ["nspk", "h530", "nspk-ks", "kao-chow-3", "ike", "awkward"])
def test_nothing_overlaps(show, command, name):
    source = AWKWARD if name == "awkward" else library(name).read_text()
    page = show(command, "svg", "-", stdin=source)
    assert len(page.texts(".message")) >= 3
    assert page.evaluate(OVERLAPS) == []


def test_page_is_self_contained_and_complete(show):
    page = show("check", "html", NSPK)
    assert len(page.reported("Network.requestWillBeSent")) == 1
    assert page.texts("#goals .verdict") == ["attack", "attack", "safe"]
    assert "untyped" in page.texts("header p")[0]
    assert page.texts("#source li") == [line.strip() for line in NSPK.read_text().splitlines()]
    assert "Messages" in page.texts("#source .keyword")
    intended, attack = page.evaluate(
        "['#intended', '.trace']"
        ".map(s => document.querySelector(s).getBoundingClientRect().toJSON())"
    )
    assert intended["top"] == attack["top"]
    assert intended["right"] <= attack["left"]


def test_keyboard_steps_through_the_attack(show):
    page = show("check", "html", NSPK)
    assert page.texts(".current") == []
    page.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft")
    assert page.texts("#position") == ["Step 2 of 6"]
    assert page.texts(".trace .current .heading") == ["1. i(a) -> b (forged)"]
    assert page.texts("#intended .current .message") == ["{Na,A}Kb"]
    assert page.texts("#source .current") == ["1. A -> B: {Na, A}Kb"]
    assert page.texts("#now tr") == [
        "(1)kbThe intruder knows it from the start.",
        "(2){Na1,a}kiThe intruder hears it from a in step 1.",
        "(3)ki'The intruder knows it from the start.",
        "(4)Na1,aThe intruder decrypts (2) with (3).",
        "(5){Na1,a}kbThe intruder encrypts (4) with (1).",
    ]
    page.press("End", "ArrowRight")
    assert page.texts("#now p")[0].startswith("The intruder learns Nb1")
    page.press("Home")
    assert page.texts("#position") == ["Step 1 of 6"]
    page.press("n")
    assert page.evaluate("document.querySelector('.trace:not([hidden])').id") == "attack-2"
    assert len(page.texts(".trace")) == len(page.texts(".story")) == 1
    page.press("End", "Escape")
    assert page.texts(".current") == []
    assert page.reported("Runtime.exceptionThrown") == []


def test_every_forged_message_is_derived(show):
    page = show("check", "html", library("h530"))
    forged = page.texts(".steps .forged > p")
    derived = page.texts(".steps .forged tr:last-child code")
    assert len(forged) >= 2
    # A derivation may write the exponents of a key in the other order.
    assert [sorted(line.partition(": ")[2]) for line in forged] == list(map(sorted, derived))


def luminance(colour):
    channels = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_all_text_has_contrast(show, scheme):
    page = show("check", "html", NSPK, scheme)
    paper = luminance(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert (paper > 0.5) == (scheme == "light")
    inks = page.evaluate(
        "[...document.querySelectorAll('main :is(p, a, td, span, text)')]"
        ".map(e => getComputedStyle(e)[e.tagName === 'text' ? 'fill' : 'color'])"
    )
    for ink in set(inks):
        darker, lighter = sorted((luminance(ink), paper))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, ink


def test_page_without_an_attack(show):
    page = show("check", "html", library("nsl"))
    assert page.texts("#goals .verdict") == ["safe"] * 3
    assert len(page.texts("#intended .arrow")) == 3
    assert page.texts("footer") == []
