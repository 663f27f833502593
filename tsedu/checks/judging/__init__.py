"""Is an answer right? Read it as plain data, and compare it with the right one."""
