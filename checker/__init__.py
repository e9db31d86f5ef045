"""The independent checker for certificates of Upward Planar Drawing Extension.

It implements certificates/format.md and certificates/tables.md with the standard library alone, in
integer arithmetic, and shares no code with the solver. Start reading at `verify`.
"""

from checker.limits import Limits
from checker.verify import Report, check, check_files

__all__ = ["Limits", "Report", "check", "check_files"]
