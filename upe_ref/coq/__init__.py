"""Having Coq prove a verdict. Only ``given`` is trusted: what the other modules write, Coq checks."""
