import pytest


@pytest.fixture
def saved(tmp_path):
    """Save lines of text as a file."""

    def saved(*lines):
        path = tmp_path / "input"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return saved
