"""The docs' `sh` and `python` examples run, and the README's output is real."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted((ROOT / "docs").glob("*.md"))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def shell(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command, environment = ["sh", "-ec", script], os.environ | {"PATH": path}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_the_links_lead_somewhere(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    done = shell("\n".join([*blocks(page, "sh"), "python page.py"]), tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()


def test_the_readme_shows_the_real_output(tmp_path):
    ((source,), (session,)) = (blocks(ROOT / "README.md", kind) for kind in ("python", "console"))
    command, _, output = session.removeprefix("$ ").partition("\n")
    (tmp_path / "mine.py").write_text(source)
    assert shell(command, tmp_path).stdout == output
    (tmp_path / "mine.py").write_text(source.replace("not covers(fz, fy)]", "not covers(fy, fz)] "))
    assert shell(f"{command} --allow shift-zero --budget 12000", tmp_path).stdout.startswith(
        "conforms"
    )
