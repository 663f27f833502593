"""Where the course is."""

from pathlib import Path


def course_folder() -> Path:
    """What holds course.toml and the notebooks: the wheel's copy, or the checkout."""
    package = Path(__file__).parents[1]
    return package / "course" if (package / "course").is_dir() else package.parent
