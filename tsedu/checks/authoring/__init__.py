"""Write, load and audit questions."""
