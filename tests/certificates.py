"""Certificates for runs over many instances, where the looks of a drawing do not matter."""

from upe_ref.witness import realize


def quick_certificate(result, compact=False):
    """``result.certificate()``, but a drawing is left unpolished."""
    if not result.extendable:
        return result.certificate(compact=compact)
    drawing = realize(result.instance, result.plan)
    return {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing.to_json()}
