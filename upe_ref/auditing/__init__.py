"""Judging another program's drawing as it is. Nothing here repairs one."""
