"""The series that come with the course, and the reader for people's own files."""

from tsedu.data.reader import read_series
from tsedu.data.shipped import catalogue, load

__all__ = ["catalogue", "load", "read_series"]
