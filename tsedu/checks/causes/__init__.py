"""Why is an answer wrong? Search for what gives that very answer."""
