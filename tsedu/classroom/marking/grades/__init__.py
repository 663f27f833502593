"""From verdicts to grades: which attempt counts, the roster, lateness and the teacher's marks."""
