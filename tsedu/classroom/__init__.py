"""The `tsedu` command. Its modules are not for import: the command is the interface."""
