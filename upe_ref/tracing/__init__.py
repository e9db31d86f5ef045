"""``upe trace``: a run of the paper's algorithm as JSON, and its comparison with another program's run.

Someone who implements the paper can write their tables in our format, and learn the first place at which
their program and ours differ. certificates/trace.md specifies the format, and docs/trace.md is the manual.
Throughout, *their* trace is the other program's.

A trace consists of *problems*, each of which is one run of the dynamic program. Tables are large, so none is
kept for long. A first run finds the verdict and the list of problems. Each problem is then built and run
again when it is to be written, compared or explained.

The modules, in reading order:

================  ===========================================================================
``tracer``        The public function ``trace``, its options and its result.
``names``         Names for vertices and strips that do not depend on a program's free choices.
``problems``      Building a problem from its description, and the first run.
``writer``        From a problem to its entry in a trace.
``reader``        From JSON to values that can be compared, with ``json_values`` as its toolkit.
``comparison``    Finding the first difference.
``errata``        Finding the erratum that explains a difference.
``definitions``   Why a strip has its kind, and a region its lists.
``explanations``  Why a table has or lacks a record, and what leaving out a repair does.
``limits``        The bounds on memory that follow from ``--max-size``.
================  ===========================================================================
"""
