"""The ``upe`` command. docs/commands.md is its manual.

``main`` picks the subcommand and turns errors into exit statuses. Each subcommand is a module of its own name
with two functions: ``configure`` adds its options to a parser, and ``run`` does the work and returns the exit
status. The subcommands share four modules:

- ``options``: common options, the exit statuses, and printing a report as text or JSON.
- ``inputs``: the options that name an instance, and the checks on where output goes.
- ``interrupts``: the alarm behind ``--timeout``, and the signals that end a run.
- ``progress``: the line of progress on a terminal.
"""
