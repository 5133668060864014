"""The manual against the product: its examples run, its links resolve, and it names what exists and nothing else."""

import ast
import doctest
import re
import shlex
import shutil
import tomllib
from collections import defaultdict

import click
import pytest
from click.testing import CliRunner
from inspection import ROOT, SAMPLES

import rcdraft
from rcdraft.aci318.slabs import OCCUPANCIES
from rcdraft.cli import main
from rcdraft.pipeline.result import FORMATS
from rcdraft.project.model.file import ProjectFile
from rcdraft.project.styles.style import Style

README, DOCS = ROOT / "README.md", ROOT / "docs"
REFERENCE = DOCS / "reference"
PAGES = [README, *sorted(DOCS.rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.M | re.S)
SOURCES = [ast.parse(path.read_text("utf-8")) for path in (ROOT / "rcdraft").rglob("*.py")]


def blocks(page, language=None):
    return [text for kind, text in FENCED.findall(page.read_text("utf-8")) if language in (None, kind)]


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def sections(page):
    return re.findall(r"^#+ (.*)\n((?:(?!#+ ).*\n)*)", prose(page), re.M)


def quoted(text):
    return re.findall("`([^`]+)`", text)


def listed(text, heading):
    """What is quoted in the first column of each table that has this heading."""
    tables = re.findall(rf"^\| {heading} \|.*\n((?:\|.*\n)+)", text, re.M | re.I)
    return [name for table in tables for row in table.splitlines() for name in quoted(row.split("|")[1])]


def keys_of(model):
    """The dotted path of every key that takes a value."""
    schema = model.model_json_schema()

    def paths(node, path):
        if "$ref" in node:
            node = schema["$defs"][node["$ref"].rpartition("/")[2]]
        inner = [*node.get("anyOf", ()), *node.get("allOf", ()), *([node["items"]] if "items" in node else ())]
        found = {key for one in inner for key in paths(one, path)}
        found |= {key for name, one in node.get("properties", {}).items() for key in paths(one, (*path, name))}
        return found or {".".join(path)}

    return leaves(paths(schema, ()))


def leaves(paths):
    return {path for path in paths if not any(other.startswith(f"{path}.") for other in paths)}


def documented_keys(page):
    """A section's keys belong to each table that its heading quotes."""
    found = defaultdict(list)
    for heading, text in sections(page):
        for table in [name.strip("[]") for name in quoted(heading)] or [""]:
            found[table] += listed(text, "key")
    return found


def dotted(tables):
    return sorted(f"{table}.{key}".lstrip(".") for table, keys in tables.items() for key in keys)


def test_the_project_file_reference_has_each_key_once_and_no_other():
    tables = documented_keys(REFERENCE / "project-file.md")
    for key in ("supports", "ends"):
        inner = tables.pop(key)
        for kind in ("beam", "slab", *["stair"] * (key == "supports")):
            tables[kind].remove(key)
            tables[f"{kind}.{key}"] = inner
    assert dotted(tables) == sorted(keys_of(ProjectFile))


def test_the_style_reference_has_each_key_once_and_no_other():
    tables = documented_keys(REFERENCE / "styles.md")
    own = tables.pop("layers")
    tables |= {f"layers.{kind}": own for kind in listed(prose(REFERENCE / "styles.md"), "kinds")}
    # `extend` is taken out before a style is validated.
    assert dotted(tables) == sorted({*keys_of(Style), "extend"})


def test_the_templates_occupancies_and_formats_are_listed():
    templates = quoted(re.search(r"\| for \| templates \|\n(\|.*\n)+", prose(REFERENCE / "commands.md"))[0])
    assert sorted(templates) == sorted([*(path.stem for path in SAMPLES), "tables"])
    rows = re.search(r"\| occupancy .*\n.*\n((?:\|.*\n)+)", prose(REFERENCE / "loads.md"))[1].splitlines()
    assert {name.strip() for row in rows for name in row.split("|")[1].split(",")} == set(OCCUPANCIES)
    assert listed(prose(REFERENCE / "outputs.md"), "format") == list(FORMATS)


def test_every_command_and_option_is_listed():
    text = prose(REFERENCE / "commands.md")
    assert {name.split()[1] for name in listed(text, "command")} == set(main.commands)
    options = (one for command in main.commands.values() for one in command.params if isinstance(one, click.Option))
    assert set(listed(text, "option")) == {flag for one in options for flag in (*one.opts, *one.secondary_opts)}


def arguments(name, index):
    """The texts that the source passes to this class in that place; a field in one is a face of the member."""
    calls = (node for tree in SOURCES for node in ast.walk(tree) if isinstance(node, ast.Call))
    for given in (call.args[index] for call in calls if ast.unparse(call.func) == name and len(call.args) > index):
        if isinstance(given, ast.Constant):
            yield given.value
        elif isinstance(given, ast.JoinedStr):
            yield from (ast.unparse(given)[2:-1].format(face=face) for face in ("bottom", "top"))


def test_every_check_and_warning_is_listed_and_no_other():
    before, after = prose(REFERENCE / "checks.md").split("\n## Warnings")
    # One rule is a renamed copy of another.
    assert set(listed(before, "`id`")) == {*arguments("Rule", 0), "shrinkage-spacing"}
    assert set(listed(after, "`id`")) == set(arguments("Notice", 0))


def test_the_clause_of_every_check_is_cited():
    text = prose(REFERENCE / "checks.md") + prose(REFERENCE / "method.md")
    cited = set(re.findall(r"R?\d+(?:\.\d+)+", text))
    for stem, first, last in re.findall(r"([\d.]+\.)(\d+) to \1(\d+)", text):
        cited |= {f"{stem}{number}" for number in range(int(first), int(last))}
    assert set(arguments("Rule", 1)) - cited == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_resolve(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h, _ in sections(target)], link
    for path in re.findall(r"[` ]((?:tests|samples|rcdraft|docs|benchmarks)/[\w./-]*\w)", prose(page)):
        assert (ROOT / path).exists(), path


def test_every_page_is_in_the_index_and_every_picture_on_a_page():
    index = prose(DOCS / "index.md")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(DOCS).as_posix()})" not in index] == ["index.md"]
    everything = "".join(map(prose, PAGES))
    assert [path.name for path in (DOCS / "pictures").iterdir() if f"pictures/{path.name})" not in everything] == []


def save(block, folder):
    """Its first line is `# FILE`, `# add to FILE` or `# change in FILE`."""
    heading, text = block.split("\n", 1)
    path = folder / heading.split()[-1]
    if heading.startswith("# add to"):
        text = path.read_text("utf-8") + text
    elif heading.startswith("# change in"):
        text = re.sub(f"(?m)^{text.split()[0]} = .*\n", text, path.read_text("utf-8"))
    path.write_text(text, "utf-8")


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("tutorial.md", [0, 1, 0, 0, 0, 2]),
        ("how-to/house-from-a-plan.md", [0]),
        ("how-to/existing-beam.md", [0, 1]),
        ("how-to/title-block.md", [0]),
    ],
)
def test_the_worked_examples_print_what_they_show(page, expected, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DOCS / "how-to" / "office-block.dxf", tmp_path)
    statuses = []
    for block in blocks(DOCS / page):
        if not block.startswith("$ rcdraft "):
            save(block, tmp_path)
            continue
        command, shown = block.split("\n", 1)
        run = CliRunner().invoke(main, shlex.split(command)[2:], catch_exceptions=False)
        printed, flags = run.output.replace("\\", "/"), doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, printed, flags), f"{command}\n{printed}"
        statuses.append(run.exit_code)
    assert statuses == expected


def test_the_readmes_project_passes():
    (block,) = blocks(README, "toml")
    assert rcdraft.build(tomllib.loads(block)).ok


@pytest.mark.parametrize("page", [README, REFERENCE / "python.md"], ids=lambda page: page.name)
def test_the_python_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    (block,), names = blocks(page, "python"), {}
    exec(block, names)
    assert names["result"].ok
