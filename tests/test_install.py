import tomllib

from support import ROOT


def test_the_light_install_has_the_settings_of_the_clone():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    light = tomllib.loads((ROOT / "pipeline" / "light.toml").read_text())
    for setting in ("dependency-metadata", "prerelease"):
        assert light[setting] == project["tool"]["uv"][setting]
