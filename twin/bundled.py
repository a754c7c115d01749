"""The scenarios, campaigns and networks that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries them inside the package; a checkout has them at its top level.
_ROOT = _PACKAGE / "bundled_data" if (_PACKAGE / "bundled_data").is_dir() else _PACKAGE.parent


def bundled_scenarios() -> dict[str, Path]:
    """Each bundled scenario's file, by name."""
    return {file.parent.name: file for file in sorted((_ROOT / "scenarios").glob("*/scenario.toml"))}


def bundled_networks() -> dict[str, Path]:
    """Each bundled network's folder of SUMO plain XML, by name."""
    return {file.parent.name: file.parent for file in sorted((_ROOT / "sumo_networks").glob("*/*.edg.xml"))}


def bundled_campaigns() -> dict[str, Path]:
    """Each bundled campaign's file, by name."""
    return {file.stem: file for file in sorted((_ROOT / "scenarios" / "campaigns").glob("*.toml"))}
