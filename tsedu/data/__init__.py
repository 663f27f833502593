"""The series that come with the course, and the reader for people's own files."""

from tsedu.data.reader import read_series
from tsedu.data.shipped import catalogue, example_file, load

__all__ = ["catalogue", "example_file", "load", "read_series"]
