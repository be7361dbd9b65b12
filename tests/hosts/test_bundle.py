"""`kpension bundle`, on small wheels made here. .ci/check-install tries it on the real ones."""

import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from addin import bundle
from addin.bundle import installer
from addin.bundle.installer import environment_folder
from addin.bundle.own_wheel import write_own_wheel
from addin.bundle.wheels import complete, unmet
from kpension import InputError


def wheel(folder, name, version="1.0", requires=(), tag="py3-none-any"):
    folder.mkdir(exist_ok=True)
    headers = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    headers += [f"Requires-Dist: {requirement}" for requirement in requires]
    with zipfile.ZipFile(folder / f"{name}-{version}-{tag}.whl", "w") as file:
        file.writestr(f"{name}-{version}.dist-info/METADATA", "\n".join(headers))
        file.writestr(f"{name}-{version}.dist-info/WHEEL", f"Wheel-Version: 1.0\nTag: {tag}\n")


@pytest.fixture
def index(tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path / "index"))
    (tmp_path / "index").mkdir()
    return tmp_path / "index"


def test_dependencies_are_followed_as_on_windows(index, tmp_path):
    marked = ['com; platform_system == "Windows"', 'apple; sys_platform == "darwin"']
    marked += ['linux; os_name == "posix"', 'tests; extra == "dev"', "shared<2"]
    wheel(index, "bridge", requires=marked)
    wheel(index, "com", tag="cp312-cp312-win_amd64")
    wheel(index, "com", "2.0", tag="cp312-cp312-manylinux2014_x86_64")
    wheel(index, "shared", "1.0")
    wheel(index, "shared", "2.0")
    wheel(tmp_path / "wheels", "kpension", requires=["bridge", "shared"])
    complete(tmp_path / "wheels", "3.12")
    assert sorted(path.stem for path in (tmp_path / "wheels").iterdir()) == [
        "bridge-1.0-py3-none-any",
        "com-1.0-cp312-cp312-win_amd64",
        "kpension-1.0-py3-none-any",
        "shared-1.0-py3-none-any",
    ]
    next((tmp_path / "wheels").glob("com-*")).unlink()
    assert list(unmet(tmp_path / "wheels", "3.12")) == ["com"]


def test_a_failed_download_leaves_no_folder(index, tmp_path):
    with pytest.raises(InputError, match="could not be downloaded"):
        bundle.make(tmp_path / "offline", "3.12")
    assert not (tmp_path / "offline").exists()


def test_a_folder_in_use_is_refused(index):
    with pytest.raises(InputError, match="not an empty folder"):
        bundle.make(index.parent, "3.12")


def test_our_own_wheel_has_the_templates_the_vba_and_the_command(tmp_path):
    with zipfile.ZipFile(write_own_wheel(tmp_path)) as built:
        names = {Path(name).name for name in built.namelist()}
    assert {"projection.xlsx", "KpCells.bas", "kpension.bas", "entry_points.txt"} <= names
    assert not any(name.endswith(".pyc") for name in names)
    assert "xlwings" in unmet(tmp_path, "3.12")


def test_the_environment_goes_in_an_ascii_folder_of_each_users_own():
    def folder(user):
        variables = {"LOCALAPPDATA": f"C:/Users/{user}/AppData/Local", "PROGRAMDATA": "C:/Data"}
        return environment_folder(variables).as_posix()

    assert folder("kim") == "C:/Users/kim/AppData/Local/kpension"
    assert folder("홍길동").isascii()
    assert folder("홍길동") != folder("김철수")


def test_on_windows_the_user_is_given_the_folder_by_name_before_it_is_filled(tmp_path, monkeypatch):
    def run(command, **_):
        steps.append([*map(str, command)])
        return SimpleNamespace(returncode=0)

    steps = []
    variables = {"LOCALAPPDATA": str(tmp_path), "PROGRAMDATA": str(tmp_path)}
    variables |= {"SYSTEMROOT": "C:/Windows", "USERDOMAIN": "PC", "USERNAME": "홍 길동"}
    monkeypatch.setattr(installer, "os", SimpleNamespace(name="nt", environ=variables))
    monkeypatch.setattr(installer.subprocess, "run", run)
    monkeypatch.setattr(installer.venv, "create", lambda *_, **__: steps.append("filled"))
    assert installer.main([]) == 0
    folder = str(environment_folder(variables))
    grant = [str(Path("C:/Windows/System32/icacls.exe")), folder, "/grant", "PC\\홍 길동:(OI)(CI)F"]
    assert steps[:2] == [grant, "filled"]
