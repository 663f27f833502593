"""From a submission to its verdicts. Only `host` and `runner` run beside the student's code."""
