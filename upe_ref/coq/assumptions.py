"""What a proof may rest on: the axioms of Coq's standard library for the reals and for classical logic."""

import re

ALLOWED = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)


def assumptions(printed: str) -> tuple[str, ...]:
    """The axioms in the answer to one ``Print Assumptions``. It raises an error unless all are allowed."""
    if printed.strip() == "Closed under the global context":
        return ()
    heading, *names = re.findall(r"(?m)^\S+", printed) or [""]
    if heading != "Axioms:" or not names:
        raise AssertionError(f"Coq did not list the theorem's assumptions: it said {printed[:200]!r}")
    if others := [name for name in names if name not in ALLOWED]:
        raise AssertionError(f"the theorem rests on {', '.join(others)}")
    return tuple(sorted(names))
