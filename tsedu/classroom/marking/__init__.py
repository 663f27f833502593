"""`tsedu grade`. `host` and `kernel` run beside the student's code; all the rest runs outside."""
