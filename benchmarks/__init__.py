"""Measurements of speed. docs/performance.md has the results, and the commands that give them.

Targets are ratios of CPU times within one run, so that they depend little on the machine. ``measuring`` times
one task, and ``probe`` does so in a process of its own. ``run`` checks every target, in the sections
``small_cases``, ``families``, ``large_parts`` and ``north``. The others are separate scripts: ``paper``,
``polishing``, ``proving`` and ``tidiness``.
"""
