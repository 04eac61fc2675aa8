"""Runs a command as if Debian or Ubuntu had no TeX, or only the basic TeX packages that docs/output.md lists.

python -m tools.limited_tex none make test
python -m tools.limited_tex basic make test
"""

import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

BASIC_PACKAGES = ("texlive-latex-recommended", "texlive-fonts-recommended", "lmodern")
LEVELS = {"none": (), "basic": BASIC_PACKAGES}
LEVEL_VARIABLE = "DSPSOLVE_TEST_TEX"  # tells the tests what is missing on purpose
PACKAGED_TREES = (Path("/usr/share/texmf"), Path("/usr/share/texlive/texmf-dist"))
GENERATED_TREE = "/var/lib/texmf"  # formats and font maps


def dpkg_query(*arguments: str) -> list[str]:
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True, check=True).stdout.splitlines()


def tex_packages() -> dict[str, list[str]]:
    """The installed TeX packages, each with the names that it depends on."""
    rows = dpkg_query("--show", "--showformat=${db:Status-Status};${Section};${Package};${Depends}\n")
    return {
        name: re.findall(r"(?:^|, )([^\s,:]+)", depends)
        for status, section, name, depends in (row.split(";") for row in rows)
        if status == "installed" and (section.endswith("tex") or name.startswith(("texlive", "lmodern", "cm-super")))
    }


def with_dependencies(names: Iterable[str], installed: dict[str, list[str]]) -> set[str]:
    found, waiting = set(), list(names)
    while waiting:
        if (name := waiting.pop()) in installed and name not in found:
            found.add(name)
            waiting += installed[name]
    return found


def files_of(packages: set[str]) -> list[Path]:
    return [Path(line) for line in dpkg_query("--listfiles", *packages) if line.startswith("/")] if packages else []


def mirror_tree(tree: Path, visible: list[Path], mirror: Path) -> str:
    """Link to the tree under an index of the visible files. The `!!` makes TeX search the index and not the disk."""
    mirror.mkdir()
    for folder in filter(Path.is_dir, tree.iterdir()):
        (mirror / folder.name).symlink_to(folder)
    names = defaultdict(list)
    for path in visible:
        if str(path).startswith(f"{tree}/"):
            names[path.parent].append(path.name)
    listings = ("\n".join([f"./{folder.relative_to(tree)}:", *held]) for folder, held in names.items())
    (mirror / "ls-R").write_text("\n\n".join(listings) + "\n", encoding="utf-8")
    return f"!!{mirror}"


def mirror_programs(folder: Path, hidden: set[str], mirror: Path) -> str:
    if not any((folder / name).exists() for name in hidden):
        return str(folder)
    mirror.mkdir()
    for program in folder.iterdir():
        if program.name not in hidden:
            (mirror / program.name).symlink_to(program)
    return str(mirror)


def environment(level: str, scratch: Path) -> dict[str, str]:
    """The variables that hide the other TeX packages. They refer to files that are made in `scratch`."""
    installed = tex_packages()
    kept = with_dependencies(LEVELS[level], installed)
    hidden = {path.name for path in files_of(set(installed) - kept) if path.parent.name == "bin"}
    folders = [mirror_programs(Path(name), hidden, scratch / f"bin-{at}") for at, name in enumerate(os.get_exec_path())]
    visible = files_of(kept)
    trees = [mirror_tree(tree, visible, scratch / tree.name) for tree in PACKAGED_TREES if tree.is_dir()]
    indexed = ",".join([f"!!{GENERATED_TREE}", *trees])
    return {
        LEVEL_VARIABLE: level,
        "PATH": os.pathsep.join(folders),
        "TEXMFVAR": str(scratch / "var"),
        "TEXMF": f"{{{scratch / 'var'},{indexed}}}",
        "TEXMFDBS": f"{{{indexed}}}",
    }


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in LEVELS:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(prefix="dspsolve-") as name:
        sys.exit(subprocess.run(sys.argv[2:], env=os.environ | environment(sys.argv[1], Path(name))).returncode)
